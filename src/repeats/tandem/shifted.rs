//! A sequence compared with itself, shifted by a period. A tandem repeat is then a row of ones.

use std::ops::Range;

use crate::dna::{Planes, packed};
use crate::simd::{Backend, Kernel, Simd, WORDS};

#[derive(Default)]
pub struct SelfComparison {
    planes: Planes,
    len: usize,
    /// The plain bases, and the two bits of each.
    bases: [Vec<u64>; 3],
    /// The bases that equal the one a period later, and those that start enough such in a row.
    equal: Vec<u64>,
    enough: Vec<u64>,
}

impl SelfComparison {
    pub fn start(&mut self, codes: &[u8], longest_period: usize) {
        self.planes.fill(codes, Simd::chosen());
        self.len = codes.len();
        let [plain, low, high] = &mut self.bases;
        for plane in [&mut *plain, low, high, &mut self.equal, &mut self.enough] {
            plane.clear();
        }
        plain.extend(self.planes.iter().map(Planes::plain));
        low.extend(self.planes.iter().map(|[_, c, _, t]| c | t));
        high.extend(self.planes.iter().map(|[_, _, g, t]| g | t));
        for plane in [plain, low, high, &mut self.equal, &mut self.enough] {
            plane.resize(self.planes.words() + longest_period / 64, 0);
        }
    }

    /// Compares at a period. A *run* is then at least `needed` (1 to 64) equal bases in a row.
    pub fn shift_by(&mut self, period: usize, needed: usize) {
        Simd::chosen().run(CompareShifted { words: self.len.div_ceil(64), comparison: self, period, needed });
    }

    /// The first run from a place on, which must not be inside one.
    #[inline]
    pub fn next_run(&self, from: usize) -> Option<Range<usize>> {
        let start = next_bit(&self.enough[..self.len / 64 + 1], from, true);
        (start < self.len).then(|| start..self.next_unequal(start))
    }

    #[inline]
    pub fn next_unequal(&self, from: usize) -> usize {
        next_bit(&self.equal, from, false)
    }

    /// How many bases of a range are equal.
    #[inline(always)]
    pub fn count_equal(&self, range: Range<usize>) -> usize {
        let word = |at: usize| packed::bits_from(&self.equal, at) << (at + 64).saturating_sub(range.end);
        let (mut at, mut count) = (range.start, 0);
        while at < range.end {
            (at, count) = (at + 64, count + word(at).count_ones() as usize);
        }
        count
    }
}

/// The first place from `from` on whose bit has this value, or else the end of the plane.
#[inline]
fn next_bit(plane: &[u64], from: usize, value: bool) -> usize {
    let flip = if value { 0 } else { u64::MAX };
    let first = (plane[from / 64] ^ flip) >> (from % 64);
    if first != 0 {
        return from + first.trailing_zeros() as usize;
    }
    let later = plane.iter().enumerate().skip(from / 64 + 1).find(|(_, word)| **word != flip);
    later.map_or(64 * plane.len(), |(index, word)| 64 * index + (word ^ flip).trailing_zeros() as usize)
}

struct CompareShifted<'a> {
    comparison: &'a mut SelfComparison,
    words: usize,
    period: usize,
    needed: usize,
}

impl Kernel for CompareShifted<'_> {
    type Output = ();

    #[inline(always)]
    fn run<B: Backend>(self, b: B) {
        let SelfComparison { bases: [plain, low, high], equal, enough, .. } = self.comparison;
        let (skip, shift) = (self.period / 64, self.period as u32 % 64);
        for word in (0..self.words).step_by(WORDS) {
            let both_plain = b.and(b.load_words(&plain[word..]), b.load_bits(plain, word + skip, shift));
            let low = b.xor(b.load_words(&low[word..]), b.load_bits(low, word + skip, shift));
            let high = b.xor(b.load_words(&high[word..]), b.load_bits(high, word + skip, shift));
            let same = b.and_not(both_plain, b.or(low, high));
            b.store_words(same, &mut equal[word..]);
            b.store_words(same, &mut enough[word..]);
        }
        // Each pass at most doubles the ones in a row that a set bit stands for.
        let mut have = 1;
        while have < self.needed {
            let step = have.min(self.needed - have);
            for word in (0..self.words).step_by(WORDS) {
                let longer = b.and(b.load_words(&enough[word..]), b.load_bits(enough, word, step as u32));
                b.store_words(longer, &mut enough[word..]);
            }
            have += step;
        }
    }
}
