//! The words of the reference, and a slot of a table for each canonical one.

use std::ops::Range;

use crate::dna::packed::{self, BASES};
use crate::index::text::{PackedReference, StoredText};
use crate::simd::Simd;

/// A word this near to its last occurrence is part of a tandem repeat, and no copy elsewhere.
const NEAR: usize = 500;

/// For the two bases in the middle of a word of even length, their place among the ten that are no
/// greater than their reverse complement: four bits each.
const MIDDLE_PAIRS: u64 = 0x0009_0087_0654_3210;
/// The slot of a place that has no word.
pub const NO_SLOT: u64 = u64::MAX;
/// The words that one packed window gives at once.
const STEP: usize = 8;

#[derive(Clone, Copy)]
pub struct WordLength(pub usize);

/// The word whose middle is at each place of a range.
#[derive(Default)]
pub struct Words {
    /// Its bases, the first in the highest bits.
    pub values: Vec<u64>,
    pub slots: Vec<u64>,
}

impl WordLength {
    /// Long enough that a word occurs by chance less than half a time, and in a small reference
    /// hardly ever; and no longer, since diverged copies share few long words.
    pub fn for_bases(bases: usize) -> Self {
        const SMALL_TABLE: usize = 10 << 20;
        let wanted = (bases / 5 * 11).max(SMALL_TABLE.min(50 * bases));
        Self((10..24).find(|&len| Self(len).slots() >= wanted).unwrap_or(24))
    }

    /// The middle of a word picks its strand, so about half of all words need a slot.
    pub fn slots(self) -> usize {
        if self.0 % 2 == 1 { 2 << (2 * (self.0 - 1)) } else { 10 << (2 * (self.0 - 2)) }
    }

    #[inline(always)]
    fn slot(self, forward: u64, reverse: u64) -> u64 {
        let (side_bits, middle_bits) = (2 * ((self.0 - 1) / 2), 4 - 2 * (self.0 % 2));
        // With the middle in the highest bits, the lesser of the two has the lesser middle.
        let turned = |word: u64| {
            (word & !(u64::MAX << (side_bits + middle_bits))) << side_bits | word >> (side_bits + middle_bits)
        };
        let word = turned(forward).min(turned(reverse));
        let middle = MIDDLE_PAIRS >> (4 * (word >> (2 * side_bits) & 15)) & 15;
        middle << (2 * side_bits) | (word & !(u64::MAX << (2 * side_bits)))
    }

    /// Replaces `words` with those of a range of places, and of a few more that have none.
    pub fn list(self, text: &StoredText, middles: Range<usize>, words: &mut Words) {
        Simd::chosen().run_plain(
            #[inline(always)]
            || self.fill(text, middles, words),
        );
    }

    #[inline(always)]
    fn fill(self, text: &StoredText, middles: Range<usize>, Words { values, slots }: &mut Words) {
        let (len, mask) = (self.0, packed::mask(self.0));
        values.resize(middles.len().next_multiple_of(STEP), 0);
        slots.resize(values.len(), 0);
        let steps = values.as_chunks_mut::<STEP>().0.iter_mut().zip(slots.as_chunks_mut::<STEP>().0);
        for (middle, (values, slots)) in middles.clone().step_by(STEP).zip(steps) {
            // The first few words of the text are left out.
            let Some(first) = middle.checked_sub(len / 2) else {
                *slots = [NO_SLOT; STEP];
                continue;
            };
            let window = packed::window(text.words, first);
            let (forward, reverse) = (packed::reverse(window), !window);
            for offset in 0..STEP {
                values[offset] = forward >> (2 * (BASES - len - offset)) & mask;
                slots[offset] = self.slot(values[offset], reverse >> (2 * offset) & mask);
            }
            if text.plain_len(first, BASES) < BASES {
                (0..STEP)
                    .filter(|offset| text.plain_len(first + offset, len) < len)
                    .for_each(|offset| slots[offset] = NO_SLOT);
            }
        }
        slots[middles.len()..].fill(NO_SLOT);
    }

    /// The words of a range, after those of some places before it. These have no slot, nor have
    /// words that have just occurred in their record.
    pub fn list_distant(self, reference: &PackedReference, middles: Range<usize>, words: &mut Words) {
        const REMEMBERED: usize = 2048;
        let first = middles.start.saturating_sub(NEAR);
        self.list(&reference.text, first..middles.end, words);
        let mut last_seen = [(u32::MAX, 0_u32); REMEMBERED];
        let (mut record, mut start, mut at) = (reference.catalog.number_at(first), first, 0);
        while start < middles.end {
            let end = middles.end.min(reference.catalog.bases(record).end + 1);
            // Each record starts too far from the last for their words to be near.
            at += NEAR as u32;
            for slot in &mut words.slots[start - first..end - first] {
                at += 1;
                let tag = *slot as u32;
                let place = (tag.wrapping_mul(0x9e37_79b9) >> (32 - REMEMBERED.ilog2())) as usize;
                let (last_tag, last_at) = std::mem::replace(&mut last_seen[place], (tag, at));
                if last_tag == tag && at - last_at <= NEAR as u32 {
                    *slot = NO_SLOT;
                }
            }
            (record, start) = (record + 1, end);
        }
        words.slots[..middles.start - first].fill(NO_SLOT);
    }
}
