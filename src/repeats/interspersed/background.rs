//! How often a word would occur if its two halves were independent, given the bases that they share.
//! That allows for a genome's composition, such as its share of A and T or its lack of CG.

use super::words::{NO_SLOT, WordLength, Words};
use crate::dna::packed;

/// The occurrences of the words' first halves.
pub struct HalfCounts {
    length: WordLength,
    counts: Vec<u32>,
}

pub struct Background {
    halves: Vec<f32>,
    /// One over the occurrences of the shared bases.
    per_overlap: Vec<f32>,
    /// The bits of a word that each half lacks.
    shift: usize,
}

fn half_of(length: WordLength) -> usize {
    (length.0 + 5) / 2
}

impl HalfCounts {
    pub fn new(length: WordLength) -> Self {
        Self { length, counts: vec![0; 1 << (2 * half_of(length))] }
    }

    pub fn add(&mut self, words: &Words) {
        let shift = 2 * (self.length.0 - half_of(self.length));
        for (value, &slot) in words.values.iter().zip(&words.slots) {
            self.counts[(value >> shift) as usize] += u32::from(slot != NO_SLOT);
        }
    }

    pub fn join(mut self, other: Self) -> Self {
        self.counts
            .iter_mut()
            .zip(other.counts)
            .for_each(|(count, other)| *count = count.saturating_add(other));
        self
    }

    /// Both strands count.
    pub fn into_background(self) -> Background {
        let half = half_of(self.length);
        let opposite = |value: usize| (packed::reverse(!value as u64) >> (64 - 2 * half)) as usize;
        let both: Vec<u64> = (0..self.counts.len())
            .map(|value| u64::from(self.counts[value]) + u64::from(self.counts[opposite(value)]))
            .collect();
        let shift = 2 * (self.length.0 - half);
        let per_overlap = both
            .chunks(1 << shift)
            .map(|same_start| 1.0 / (same_start.iter().sum::<u64>() + 1) as f32)
            .collect();
        Background { halves: both.into_iter().map(|count| count as f32).collect(), per_overlap, shift }
    }
}

impl Background {
    /// The occurrences to expect, on both strands.
    #[inline(always)]
    pub fn expected(&self, word: u64) -> f32 {
        let (first, second) = ((word >> self.shift) as usize, word as usize & (self.halves.len() - 1));
        self.halves[first] * self.halves[second] * self.per_overlap[second >> self.shift]
    }
}
