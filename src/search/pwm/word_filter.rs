//! The portable filter, which is parallel across matrices. For each word of seven bases, a table
//! has a bit for each of 64 probes: whether that word, in the probe's most telling columns, leaves
//! it a chance. A second table does the same for the next seven columns.

use std::ops::Range;

use super::weights::Probe;
use crate::dna::alphabet::{is_plain, two_bit};
use crate::dna::set_bits;
use crate::search::matches::Overflow;

const WORD: usize = 7;

pub struct WordFilter {
    /// For each group of 64 probes and each word: the probes that it allows in their chosen
    /// columns, and those that it allows in the columns after them.
    groups: Vec<Vec<[u64; 2]>>,
    /// For each probe, the first of its chosen columns.
    offsets: Vec<usize>,
}

impl WordFilter {
    pub fn new(probes: &[Probe]) -> Self {
        let mut filter = Self {
            groups: vec![vec![[0; 2]; 1 << (2 * WORD)]; probes.len().div_ceil(64)],
            offsets: Vec::new(),
        };
        for (index, probe) in probes.iter().enumerate() {
            let columns = &probe.weights.columns;
            let weight = |offset: &usize| {
                columns[*offset..]
                    .iter()
                    .take(WORD)
                    .flatten()
                    .map(|&cost| cost.min(probe.allowance))
                    .sum::<i64>()
            };
            let offset = (0..=columns.len().saturating_sub(WORD)).max_by_key(weight).unwrap_or(0);
            filter.offsets.push(offset);
            for half in 0..2 {
                let costs = (0..WORD).fold(vec![0], |costs: Vec<i64>, at| {
                    let column = columns.get(offset + half * WORD + at).unwrap_or(&[0; 4]);
                    costs.iter().flat_map(|cost| column.map(|more| cost + more)).collect()
                });
                for (entry, cost) in filter.groups[index / 64].iter_mut().zip(costs) {
                    entry[half] |= u64::from(cost <= probe.allowance) << (index % 64);
                }
            }
        }
        filter
    }

    /// Calls `survive` with each probe and start that may be a hit.
    pub fn sift(
        &self,
        codes: &[u8],
        starts: Range<usize>,
        mut survive: impl FnMut(usize, usize) -> Result<(), Overflow>,
    ) -> Result<(), Overflow> {
        const MASK: usize = (1 << (2 * WORD)) - 1;
        let furthest = self.offsets.iter().max().unwrap_or(&0);
        let codes = &codes[starts.start..codes.len().min(starts.end + furthest + 2 * WORD)];
        for (group, table) in self.groups.iter().enumerate() {
            // The last 14 bases. An ambiguous one counts as any base, since scoring refuses it.
            let mut words = 0;
            for (end, &code) in codes.iter().enumerate() {
                words = words << 2 | usize::from(two_bit(code));
                let Some(at) = (end + 1).checked_sub(2 * WORD).filter(|&at| is_plain(codes[at])) else {
                    continue;
                };
                let allowed = table[words >> (2 * WORD) & MASK][0] & table[words & MASK][1];
                for probe in set_bits(allowed).map(|bit| 64 * group + bit) {
                    if let Some(start) =
                        at.checked_sub(self.offsets[probe]).filter(|&start| start < starts.len())
                    {
                        survive(probe, starts.start + start)?;
                    }
                }
            }
        }
        Ok(())
    }
}
