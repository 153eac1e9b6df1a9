//! 512 stretches of text side by side, one in each bit of a vector. A kernel then does for all of
//! them at once what it would do for one, with plain bit operations.

use super::forms::Forms;
use crate::dna::{packed, set_bits};
use crate::simd::{Backend, WORDS, transpose};

pub const LANES: usize = 64 * WORDS;

/// One bit for each lane.
pub type LaneBits = [u64; WORDS];

/// Vectors that start where a cache line does: one that straddles two takes twice as long to load.
#[derive(Default)]
pub struct AlignedVectors(Vec<u64>);

impl AlignedVectors {
    /// The first `count` vectors. They keep their content while the count stays the same.
    #[inline(always)]
    pub fn first(&mut self, count: usize) -> &mut [LaneBits] {
        self.0.resize(self.0.len().max((count + 1) * WORDS), 0);
        let skipped = self.0.as_ptr().addr().wrapping_neg() / size_of::<u64>() % WORDS;
        &mut self.0[skipped..].as_chunks_mut().0[..count]
    }
}

/// For each class and each offset into the stretches, the lanes whose base there the class accepts.
pub struct LaneColumns<'a> {
    columns: &'a mut [LaneBits],
    /// The classes that have columns, as bits, and the columns of each.
    classes: u16,
    pub width: usize,
}

impl<'a> LaneColumns<'a> {
    /// Lays out at least `width` bases from each of up to [`LANES`] starts. Other lanes match nothing.
    #[inline(always)]
    pub fn new<B: Backend>(
        b: B,
        forms: &Forms,
        classes: u16,
        starts: &[u32],
        width: usize,
        room: &'a mut AlignedVectors,
    ) -> Self {
        let width = width.next_multiple_of(64);
        let columns = room.first(classes.count_ones() as usize * width);
        for (class, of_class) in set_bits(classes.into()).zip(columns.chunks_exact_mut(width)) {
            let plane = forms.plane(class as u8);
            for (index, square) in of_class.as_chunks_mut::<64>().0.iter_mut().enumerate() {
                if starts.len() < LANES {
                    square.fill([0; WORDS]);
                }
                for (word, starts) in starts.chunks(64).enumerate().take(WORDS) {
                    for (row, &start) in square.iter_mut().zip(starts) {
                        row[word] = packed::bits_from(plane, start as usize + 64 * index);
                    }
                }
                transpose(b, square);
            }
        }
        Self { columns, classes, width }
    }

    /// Mirrors every stretch, so that its last base is in the first column.
    pub fn reverse(&mut self) {
        self.columns.chunks_exact_mut(self.width).for_each(<[_]>::reverse);
    }

    /// The columns of all classes, [`LaneColumns::width`] for each, by their [`rank`].
    #[inline(always)]
    pub fn all(&self) -> &[LaneBits] {
        self.columns
    }

    /// Where the columns of a class start.
    #[inline(always)]
    pub fn first_of(&self, class: u8) -> usize {
        rank(self.classes, class) * self.width
    }
}

/// The place of a class in a set of classes.
#[inline(always)]
pub fn rank(classes: u16, class: u8) -> usize {
    (classes & ((1 << class) - 1)).count_ones() as usize
}

/// The places of a vector's set bits, the lowest first.
#[inline(always)]
pub fn set_lanes(bits: LaneBits) -> impl Iterator<Item = usize> {
    let filled = (0..WORDS).fold(0, |filled, word| filled | u64::from(bits[word] != 0) << word);
    set_bits(filled).flat_map(move |word| set_bits(bits[word]).map(move |bit| 64 * word + bit))
}
