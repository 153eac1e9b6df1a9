//! Counting the words, and turning their counts into evidence for each cell of the text.
//!
//! Evidence is in integers, and so is the same in whatever order and in however many passes it is added.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU8, AtomicU32, Ordering::Relaxed};

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use super::background::{Background, HalfCounts};
use super::words::{WordLength, Words};
use crate::index::PackedReference;
use crate::memory::LargeArray;
use crate::pipeline::{self, lock};
use crate::simd::prefetch;
use crate::{Monitor, Progress, Result};

/// The bases of a cell, and the evidence that is one bit.
pub const CELL: usize = 8;
pub const BIT: i32 = 64;
/// The most that one word can say, for a repeat or against.
const MOST: i32 = 12 * BIT;
/// The bases that a thread takes at a time.
const PIECE: usize = 1 << 13;
/// The slots that share a count of what a byte can't hold.
const SLOTS_AN_OVERFLOW: usize = 64;
const AHEAD: usize = 48;

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Cell {
    /// The sum, over its words, of the logarithm of their occurrences over those expected.
    pub evidence: i16,
    /// The most occurrences of any of them.
    pub copies: u16,
}

/// The occurrences of the words in a range of slots.
struct WordCounts<'a> {
    slots: Range<usize>,
    counts: &'a [AtomicU8],
    overflows: Vec<AtomicU32>,
}

impl WordCounts<'_> {
    /// A slot's place in the table, or else the table's length.
    #[inline(always)]
    fn place(&self, slot: u64) -> usize {
        (slot as usize).wrapping_sub(self.slots.start).min(self.counts.len())
    }

    /// Counts the words that are in this range. It uses up their slots.
    fn add(&self, slots: &mut [u64]) {
        let mut own = 0;
        for index in 0..slots.len() {
            let place = self.place(slots[index]);
            slots[own] = place as u64;
            own += usize::from(place < self.counts.len());
        }
        for (index, &place) in slots[..own].iter().enumerate() {
            prefetch(self.counts, *slots.get(index + AHEAD).unwrap_or(&0) as usize);
            if self.counts[place as usize]
                .fetch_update(Relaxed, Relaxed, |count| count.checked_add(1))
                .is_err()
            {
                self.overflows[place as usize / SLOTS_AN_OVERFLOW].fetch_add(1, Relaxed);
            }
        }
    }

    /// The occurrences of a word, if it is in this range.
    #[inline(always)]
    fn count(&self, slot: u64) -> Option<u32> {
        let place = self.place(slot);
        Some(match self.counts.get(place)?.load(Relaxed) {
            u8::MAX => self.overflows[place / SLOTS_AN_OVERFLOW].load(Relaxed).saturating_add(u8::MAX.into()),
            count => count.into(),
        })
    }

    fn weigh(&self, words: &Words, background: &Background, pseudocount: f32, cells: &mut [Cell]) {
        let of_cells = words.slots.as_chunks::<CELL>().0.iter().zip(words.values.as_chunks::<CELL>().0);
        for (index, (cell, (slots, values))) in cells.iter_mut().zip(of_cells).enumerate() {
            let ahead = words.slots.iter().skip(CELL * index + AHEAD).take(CELL);
            ahead.for_each(|&slot| prefetch(self.counts, self.place(slot)));
            let (mut evidence, mut copies) = (0, 0);
            for (&slot, &value) in slots.iter().zip(values) {
                let Some(count) = self.count(slot) else { continue };
                let ratio = (count.saturating_sub(1) as f32 + pseudocount)
                    / (background.expected(value) + pseudocount);
                (evidence, copies) = (evidence + log2(ratio).clamp(-MOST, MOST), copies.max(count));
            }
            *cell = Cell {
                evidence: cell.evidence + evidence as i16,
                copies: cell.copies.max(copies.min(u16::MAX.into()) as u16),
            };
        }
    }
}

/// What is added to a word's other occurrences and to those expected. The more often words occur
/// by chance, the less one more occurrence may say.
fn pseudocount(by_chance: f32) -> f32 {
    (0.5 + 24.0 * by_chance).min(4.0)
}

/// In units of [`BIT`], from the exponent and the first bits of the mantissa, and so the same on any system.
#[inline(always)]
fn log2(number: f32) -> i32 {
    let linear = (number.to_bits() >> 17) as i32 - 127 * BIT;
    let fraction = linear & (BIT - 1);
    // A parabola is within a hundredth of a bit of what the straight line misses.
    linear + ((fraction * (BIT - fraction) * 11 + 1024) >> 11)
}

/// The evidence of every cell. The table of counts takes at most `table_bytes`.
pub fn weigh_text(
    reference: &PackedReference,
    table_bytes: usize,
    monitor: &Monitor,
) -> Result<LargeArray<Cell>> {
    let text = &reference.text;
    let bases = text.plain_bases(0);
    let length = WordLength::for_bases(bases);
    let pseudocount = pseudocount(bases as f32 / length.slots() as f32);
    let passes =
        (length.slots() + length.slots() * size_of::<u32>() / SLOTS_AN_OVERFLOW).div_ceil(table_bytes);
    monitor.detail(&format!("words of {} bases, counted in {passes} passes", length.0));
    monitor.report(Progress::Stage("counting words", Some((2 * passes * text.limit) as u64)));
    let advance = |bases: usize| {
        monitor.report(Progress::Advance(bases as u64));
        monitor.check()
    };
    let (mut cells, mut background) = (LargeArray::<Cell>::zeroed(text.limit.div_ceil(CELL))?, None);
    for slots in pipeline::pieces(
        0..length.slots(),
        length.slots().div_ceil(passes).next_multiple_of(SLOTS_AN_OVERFLOW),
    ) {
        let mut table = LargeArray::<u8>::zeroed(slots.len())?;
        let overflows = (0..slots.len().div_ceil(SLOTS_AN_OVERFLOW)).map(|_| AtomicU32::new(0)).collect();
        let counts = WordCounts { slots, counts: table.as_atomic(), overflows };
        let pieces = Mutex::new(pipeline::pieces(0..text.limit, PIECE));
        let count = |_| {
            let (mut words, mut halves) = (Words::default(), HalfCounts::new(length));
            while let Some(piece) = { lock(&pieces).next() } {
                advance(piece.len())?;
                length.list_distant(reference, piece, &mut words);
                if background.is_none() {
                    halves.add(&words);
                }
                counts.add(&mut words.slots);
            }
            Ok(halves)
        };
        let halves: Vec<HalfCounts> =
            (0..rayon::current_num_threads()).into_par_iter().map(count).collect::<Result<_>>()?;
        let background = &*background.get_or_insert_with(|| {
            halves.into_iter().fold(HalfCounts::new(length), HalfCounts::join).into_background()
        });
        cells.par_chunks_mut(PIECE / CELL).enumerate().try_for_each_init(
            Words::default,
            |words, (piece, cells)| {
                let middles = piece * PIECE..text.limit.min((piece + 1) * PIECE);
                length.list(text, middles.clone(), words);
                counts.weigh(words, background, pseudocount, cells);
                advance(middles.len())
            },
        )?;
    }
    Ok(cells)
}
