//! The stored text: packed bases, and a bit for each position that stops a suffix.

use super::catalog::Catalog;
use crate::dna::Totals;
use crate::dna::packed::{self, BASES};
use crate::simd::prefetch;

/// The positions that share a bit of [`near_stops`].
const NEAR: usize = 2048;

/// A bit for each stretch of positions from which a stop may be within 64. It fits the cache, and
/// spares most random reads of the text a second miss, in the stops.
pub fn near_stops(catalog: &Catalog) -> Vec<u64> {
    let mut bits = vec![0; catalog.end() / NEAR / 64 + 1];
    let ends = (0..catalog.len()).map(|number| catalog.bases(number).end).map(|end| end..end + 1);
    for stops in ends.chain(catalog.runs().map(|(run, _)| run)) {
        (stops.start.saturating_sub(64) / NEAR..=stops.end / NEAR)
            .for_each(|bit| bits[bit / 64] |= 1 << (bit % 64));
    }
    bits
}

#[derive(Clone, Copy)]
pub struct StoredText<'a> {
    pub words: &'a [u64],
    /// Set at ambiguous letters and after each record.
    pub stops: &'a [u64],
    /// What [`near_stops`] made of them.
    pub near_stops: &'a [u64],
    /// Where the text, or the part of it in view, ends.
    pub limit: usize,
}

/// The records of an index, or of inputs that were read into memory.
#[derive(Clone, Copy)]
pub struct PackedReference<'a> {
    pub catalog: Catalog<'a>,
    pub text: StoredText<'a>,
}

impl PackedReference<'_> {
    pub fn totals(&self) -> Totals {
        // One position separates each record from the next.
        let records = self.catalog.len() as u64;
        Totals { records, bases: self.text.limit as u64 - records }
    }

    /// The bytes that it takes.
    pub fn memory(&self) -> u64 {
        let Catalog { records, ids, runs } = self.catalog;
        (size_of_val(records) + ids.len() + size_of_val(runs) + 3 * self.text.limit / 8) as u64
    }
}

/// Plain bases to look up: `len` of them from base `at` of packed `words`.
#[derive(Clone, Copy)]
pub struct PackedWord<'a> {
    pub words: &'a [u64],
    pub at: usize,
    pub len: usize,
}

impl PackedWord<'_> {
    /// The 32 bases from `offset`. Those past the word's end are arbitrary.
    #[inline(always)]
    pub fn window(&self, offset: usize) -> u64 {
        packed::window(self.words, self.at + offset)
    }

    #[inline(always)]
    pub fn base(&self, offset: usize) -> u8 {
        let at = self.at + offset;
        self.words.get(at / BASES).map_or(0, |word| (word >> (2 * (at % BASES))) as u8 & 3)
    }

    /// The word packed from its first base, with nothing after its last.
    pub fn packed(&self) -> impl Iterator<Item = u64> {
        (0..self.len)
            .step_by(BASES)
            .map(|offset| self.window(offset) & packed::mask(BASES.min(self.len - offset)))
    }

    /// Appends the packed reverse complement.
    pub fn reverse_into(&self, words: &mut Vec<u64>) {
        for done in (0..self.len).step_by(BASES) {
            let count = BASES.min(self.len - done);
            words.push(packed::reverse(!self.window(self.len - done - count)) >> (2 * (BASES - count)));
        }
    }
}

impl<'a> StoredText<'a> {
    pub fn is_sound(&self) -> bool {
        self.words.len() == 2 * self.stops.len() && self.stops.len() == self.limit.div_ceil(64)
    }

    /// A lower bound on the plain bases from `start` on: those of the whole words of stops.
    pub fn plain_bases(&self, start: usize) -> usize {
        self.stops
            .iter()
            .take(self.limit / 64)
            .skip(start.div_ceil(64))
            .map(|stops| stops.count_zeros() as usize)
            .sum()
    }

    /// The stored bases from `at`, stops or not.
    #[inline(always)]
    pub fn word(&self, at: usize, len: usize) -> PackedWord<'a> {
        PackedWord { words: self.words, at, len }
    }

    #[inline(always)]
    fn is_near_stop(&self, at: usize) -> bool {
        self.near_stops.get(at / NEAR / 64).is_none_or(|bits| bits >> (at / NEAR % 64) & 1 != 0)
    }

    /// Asks for the start of the suffix at `at`.
    #[inline(always)]
    pub fn prefetch(&self, at: usize) {
        prefetch(self.words, at / BASES);
        prefetch(self.words, at / BASES + 1);
        if self.is_near_stop(at) {
            prefetch(self.stops, at / 64);
        }
    }

    /// The bases from `at` before the next stop, up to `most`.
    #[inline(always)]
    pub fn plain_len(&self, at: usize, most: usize) -> usize {
        let most = most.min(self.limit.saturating_sub(at));
        if most <= NEAR && !self.is_near_stop(at) && !self.is_near_stop(at + most) {
            return most;
        }
        let mut len = 0;
        loop {
            let stops = if self.is_near_stop(at + len) { packed::bits_from(self.stops, at + len) } else { 0 };
            len += stops.trailing_zeros() as usize;
            if stops != 0 || len >= most {
                return len.min(most);
            }
        }
    }

    /// How many of a word's first bases the suffix at `at` shares.
    #[inline(always)]
    pub fn shared(&self, at: usize, word: PackedWord) -> usize {
        if std::ptr::eq(self.words, word.words) && at == word.at {
            return self.plain_len(at, word.len);
        }
        let mut len = 0;
        loop {
            let step = self.plain_len(
                at + len,
                packed::agreement((self.words, at + len), (word.words, word.at + len), word.len - len),
            );
            len += step;
            if step < packed::STRETCH || len >= word.len {
                return len.min(word.len);
            }
        }
    }

    /// The common prefix of two suffixes, up to `most`.
    #[inline(always)]
    pub fn common(&self, first: usize, second: usize, most: usize) -> usize {
        self.plain_len(second, self.shared(first, self.word(second, most)))
    }
}
