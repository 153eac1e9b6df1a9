//! Seeds: runs of bases that equal those a period later, among enough others that do.

use std::cmp::Reverse;
use std::ops::Range;

use super::array::{Array, StrandView};
use super::wraparound::{ERROR, MATCH};
use crate::repeats::tandem::shifted::SelfComparison;
use crate::simd::Simd;

/// Of how many bases around a run, or to one side of it, how many must be equal. Two copies of a
/// longer unit have more such stretches, and chance has more periods to try.
fn equal_nearby(period: usize) -> (usize, usize) {
    match period {
        ..=12 => (24, 17),
        13..=30 => (28, 20),
        31..=100 => (40, 28),
        _ => (56, 39),
    }
}

/// The equal bases in a row that a seed needs. A longer period has more room for a longer run.
pub fn run_length(period: usize) -> usize {
    match period {
        ..=32 => 4,
        33..=120 => 5,
        121..=500 => 6,
        501..=2000 => 8,
        _ => 10,
    }
}

pub struct PeriodSeeds<'a> {
    pub comparison: &'a SelfComparison,
    pub forward: StrandView<'a>,
    pub period: usize,
    /// The bases of the shortest array that is wanted.
    pub shortest: usize,
}

impl PeriodSeeds<'_> {
    /// Replaces `seeds` with the bases that each covers, both copies included, the longest first.
    /// Those inside an array that this period would not describe better are left out.
    pub fn list(&self, arrays: &[Array], seeds: &mut Vec<Range<usize>>) {
        Simd::chosen().run_plain(
            #[inline(always)]
            || self.list_in_order(arrays, seeds),
        );
        seeds.sort_by_key(|seed| (Reverse(seed.len()), self.lesser_strand(seed).0));
    }

    #[inline(always)]
    fn list_in_order(&self, arrays: &[Array], seeds: &mut Vec<Range<usize>>) {
        let mut settled = Vec::with_capacity(arrays.len());
        for array in arrays {
            if self.is_settled(array) {
                settled.push(array.range.clone());
            }
        }
        settled.sort_unstable_by_key(|range| Reverse(range.start));
        seeds.clear();
        let mut from = 0;
        while let Some(run) = self.comparison.next_run(from) {
            from = run.end;
            while let Some(range) = settled.pop_if(|range| range.start <= run.start) {
                if range.end >= run.end + self.period {
                    // The run that reaches out of the array is found again from its start.
                    let mut last = range.end - self.period;
                    while last > run.end && self.comparison.next_unequal(last) > last {
                        last -= 1;
                    }
                    from = from.max(last.max(run.end + 1).min(range.end - self.period + 1));
                }
            }
            if from == run.end && self.is_promising(&run) {
                seeds.push(run.start..run.end + self.period);
            }
        }
    }

    /// A seed's first bases, or those of its reverse complement if they are less, and which it is.
    pub fn lesser_strand(&self, seed: &Range<usize>) -> (&[u8], bool) {
        const COMPARED: usize = 64;
        let forward = &self.forward.codes[seed.start..];
        let reverse = &self.forward.opposite[self.forward.mirrored(seed.clone()).start..];
        (&forward[..COMPARED.min(forward.len())], false).min((&reverse[..COMPARED.min(reverse.len())], true))
    }

    #[inline(always)]
    fn is_promising(&self, run: &Range<usize>) -> bool {
        let (nearby, enough) = equal_nearby(self.period);
        let spare = nearby.saturating_sub(run.len());
        let is_whole_array = run.len() >= self.period && run.len() + self.period >= self.shortest;
        let half = spare.div_ceil(2);
        is_whole_array
            || self.comparison.count_equal(run.start..run.end + spare) >= enough
            || self.comparison.count_equal(run.start.saturating_sub(spare)..run.end) >= enough
            || self.comparison.count_equal(run.start.saturating_sub(half)..run.end + half) >= enough
    }

    /// A consensus has about half the errors that two copies have between them.
    #[inline(always)]
    fn is_settled(&self, array: &Array) -> bool {
        let Some(pairs) = array.range.len().checked_sub(self.period).filter(|&pairs| pairs > 0) else {
            return false;
        };
        let unequal = pairs - self.comparison.count_equal(array.range.start..array.range.start + pairs);
        let per_base = MATCH as f64 - (MATCH - ERROR) as f64 * unequal as f64 / (2 * pairs) as f64;
        2 * pairs < self.period
            || array.unit.len() == self.period
            || per_base * (array.range.len() as f64) < 1.1 * array.fit.score as f64
    }
}
