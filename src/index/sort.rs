//! Sorting the suffixes of one part.

use libsais::SuffixArrayConstruction;
use rayon::prelude::*;

use super::text::StoredText;
use crate::dna::packed::{self, BASES};
use crate::dna::set_bits;
use crate::memory::LargeArray;
use crate::{Error, Result};

const CHUNK: usize = 1 << 16;

pub struct SortedSuffixes {
    /// Every position of the part in sorted order. The first `stops` are no suffixes.
    sorted: LargeArray<u32>,
    stops: usize,
    nodes: LargeArray<u16>,
}

impl SortedSuffixes {
    /// Sorts the positions from `start` to the text's limit. Sorting takes one thread, and
    /// leaves another for `meanwhile`.
    pub fn new(
        text: StoredText,
        start: usize,
        meanwhile: impl FnOnce() -> Result<()> + Send,
    ) -> Result<Self> {
        let len = text.limit - start;
        let (mut sorted, mut nodes) = (LargeArray::<u32>::zeroed(len)?, LargeArray::<u16>::zeroed(len)?);
        // Memory is slow to touch for the first time, so the letters borrow that of the nodes.
        let (letters, untouched) = bytemuck::cast_slice_mut(&mut nodes).split_at_mut(len);
        let stops = letters
            .par_chunks_mut(CHUNK)
            .enumerate()
            .map(|(chunk, letters)| spell(text, start + chunk * CHUNK, letters))
            .sum();
        let sort = |sorted: &mut [u32]| {
            let sorting = SuffixArrayConstruction::for_text(letters)
                .in_borrowed_buffer(bytemuck::cast_slice_mut::<_, i32>(sorted));
            sorting.single_threaded().run().map(drop).map_err(sorting_failed)
        };
        let (sorting, other) = sorted.fill_beside(sort, || {
            untouched.iter_mut().step_by(4096).for_each(|byte| *byte = 1);
            meanwhile()
        });
        sorting.and(other)?;

        Ok(Self { sorted, stops, nodes })
    }

    /// The suffixes, and room for an entry for each.
    pub fn arrays(&mut self) -> (&[u32], &mut [u16]) {
        let suffixes = &self.sorted[self.stops..];
        (suffixes, &mut self.nodes[..suffixes.len()])
    }
}

/// Writes 1 to 4 for each base from `start`, and 0 for each stop. Gives the number of stops.
fn spell(text: StoredText, start: usize, letters: &mut [u8]) -> usize {
    let mut stops = 0;
    for (at, letters) in (start..).step_by(BASES).zip(letters.chunks_mut(BASES)) {
        let bases = packed::window(text.words, at);
        letters.iter_mut().enumerate().for_each(|(i, letter)| *letter = (bases >> (2 * i)) as u8 % 4 + 1);
        for stop in set_bits(packed::bits_from(text.stops, at) & ((1 << letters.len()) - 1)) {
            letters[stop] = 0;
            stops += 1;
        }
    }
    stops
}

pub fn sorting_failed(error: libsais::LibsaisError) -> Error {
    Error::io("cannot sort suffixes", std::io::Error::other(error))
}
