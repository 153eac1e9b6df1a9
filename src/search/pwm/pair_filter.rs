//! The vector filter. Two neighbouring bases are one of 16 values, so one byte shuffle looks up
//! two columns' shortfall for 64 windows. Shortfalls are rounded down to bytes that add up to at
//! most 254 in a hit, so a window whose sum saturates can't be one.

use std::ops::Range;

use super::weights::Probe;
use crate::dna::alphabet::{is_plain, two_bit};
use crate::dna::set_bits;
use crate::pipeline::pieces;
use crate::search::matches::Overflow;
use crate::simd::{BYTES, Backend, Kernel, Simd};

/// The vectors that share each load of a table.
const UNROLL: usize = 4;
const STEP: usize = UNROLL * BYTES;
/// The starts that every matrix is tried at before the next ones: their pairs stay in the L1 cache.
const TILE: usize = 32 * STEP;
/// Set on a pair whose first base is ambiguous. No hit starts there.
const AMBIGUOUS: u8 = 0x80;
/// Room for a step of the widest matrix past the last start.
const PADDING: usize = STEP + 128;

pub struct PairFilter {
    /// For each probe, the tables of its pairs of columns, with their offsets.
    probes: Vec<Vec<([u8; 16], usize)>>,
    simd: Simd,
}

impl PairFilter {
    pub fn new(probes: &[Probe], simd: Simd) -> Self {
        Self { probes: probes.iter().map(tables).collect(), simd }
    }

    /// Replaces `pairs` with the value of each base and its successor.
    pub fn prepare(&self, codes: &[u8], pairs: &mut Vec<u8>) {
        pairs.resize(codes.len() + PADDING, AMBIGUOUS);
        self.simd.run(MakePairs { codes, pairs });
    }

    /// Calls `survive` with each probe and start that may be a hit.
    pub fn sift(
        &self,
        pairs: &[u8],
        starts: Range<usize>,
        survive: impl FnMut(usize, usize) -> Result<(), Overflow>,
    ) -> Result<(), Overflow> {
        self.simd.run(SiftWindows { filter: self, pairs, starts, survive })
    }
}

/// The tables of a probe, the most telling first. The least telling are left out once a random
/// window is unlikely to get that far, since scoring the few that do is cheaper.
fn tables(probe: &Probe) -> Vec<([u8; 16], usize)> {
    const RARE: f64 = 1.5e-4;
    let scale =
        |shortfall: i64| (i128::from(shortfall) * 255 / i128::from(probe.allowance + 1)).min(255) as u8;
    let table = |(index, columns): (usize, &[[i64; 4]])| {
        let entry =
            |pair: usize| scale(columns[0][pair >> 2] + columns.get(1).map_or(0, |second| second[pair & 3]));
        (std::array::from_fn(entry), 2 * index)
    };
    let mut tables: Vec<([u8; 16], usize)> = probe.weights.columns.chunks(2).enumerate().map(table).collect();
    tables.sort_by_key(|(table, _)| -table.iter().map(|&entry| i32::from(entry)).sum::<i32>());
    // The chance of each sum below 255.
    let mut sums = [0.0; 255];
    sums[0] = 1.0;
    tables.retain(|(table, _)| {
        let needed = sums.iter().sum::<f64>() > RARE;
        let before = |sum: usize| {
            table
                .iter()
                .filter_map(|&entry| sum.checked_sub(entry.into()))
                .map(|less| sums[less])
                .sum::<f64>()
        };
        sums = std::array::from_fn(|sum| before(sum) / 16.0);
        needed
    });
    tables
}

struct MakePairs<'a> {
    codes: &'a [u8],
    pairs: &'a mut [u8],
}

impl Kernel for MakePairs<'_> {
    type Output = ();

    #[inline(always)]
    fn run<B: Backend>(self, b: B) {
        let first = b.table(&std::array::from_fn(|code| {
            if is_plain(code as u8) { two_bit(code as u8) << 2 } else { AMBIGUOUS }
        }));
        let second = b.table(&std::array::from_fn(|code| two_bit(code as u8)));
        // Sealed codes end in a vector of padding, so this covers every base.
        for at in (0..self.codes.len() - BYTES).step_by(BYTES) {
            let (this, next) = (b.load(&self.codes[at..]), b.load(&self.codes[at + 1..]));
            b.store(b.or(b.lookup(first, this), b.lookup(second, next)), &mut self.pairs[at..]);
        }
    }
}

struct SiftWindows<'a, F> {
    filter: &'a PairFilter,
    pairs: &'a [u8],
    starts: Range<usize>,
    survive: F,
}

impl<F: FnMut(usize, usize) -> Result<(), Overflow>> Kernel for SiftWindows<'_, F> {
    type Output = Result<(), Overflow>;

    #[inline(always)]
    fn run<B: Backend>(mut self, b: B) -> Self::Output {
        let mut steps = Vec::new();
        for tile in pieces(self.starts.clone(), TILE) {
            // An ambiguous pair looks up as 0, so every window of a gap would survive.
            let mut plain = [[0; UNROLL]; TILE / STEP];
            steps.clear();
            for (plain, at) in plain.iter_mut().zip(tile.clone().step_by(STEP)) {
                for (vector, plain) in plain.iter_mut().enumerate() {
                    *plain = !b.top_bits(b.load(&self.pairs[at + vector * BYTES..]));
                }
                if *plain != [0; UNROLL] {
                    steps.push((at, *plain));
                }
            }
            for (probe, tables) in self.filter.probes.iter().enumerate() {
                for &(at, plain) in &steps {
                    let Some(survivors) = step(b, tables, &self.pairs[at..]) else { continue };
                    for (vector, survivors) in survivors.into_iter().enumerate() {
                        for start in set_bits(survivors & plain[vector]).map(|bit| at + vector * BYTES + bit)
                        {
                            if start < tile.end {
                                (self.survive)(probe, start)?;
                            }
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// The windows of one step whose sums do not saturate, if there are any. The four vectors are
/// written out because as an array they are kept in memory, at a third of the speed.
#[inline(always)]
fn step<B: Backend>(b: B, tables: &[([u8; 16], usize)], pairs: &[u8]) -> Option<[u64; UNROLL]> {
    let full = b.splat(0xff);
    let (mut w, mut x, mut y, mut z) = (b.splat(0), b.splat(0), b.splat(0), b.splat(0));
    for (table, offset) in tables {
        let (table, pairs) = (b.table(table), &pairs[*offset..][..STEP]);
        w = b.saturating_add(w, b.lookup(table, b.load(pairs)));
        x = b.saturating_add(x, b.lookup(table, b.load(&pairs[BYTES..])));
        y = b.saturating_add(y, b.lookup(table, b.load(&pairs[2 * BYTES..])));
        z = b.saturating_add(z, b.lookup(table, b.load(&pairs[3 * BYTES..])));
    }
    if b.is_zero(b.xor(b.and(b.and(w, x), b.and(y, z)), full)) {
        return None;
    }
    Some([unsaturated(b, w), unsaturated(b, x), unsaturated(b, y), unsaturated(b, z)])
}

#[inline(always)]
fn unsaturated<B: Backend>(b: B, sums: B::Vector) -> u64 {
    // Any room below 255 carries into the top bit.
    b.top_bits(b.saturating_add(b.xor(sums, b.splat(0xff)), b.splat(0x7f)))
}
