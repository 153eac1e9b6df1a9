//! Sorting the suffixes of one part.

use libsais::SuffixArrayConstruction;
use rayon::prelude::*;

use super::bucket_sort::BucketSorter;
use super::link::{self, Comparer};
use super::text::StoredText;
use crate::dna::packed::{self, BASES};
use crate::dna::set_bits;
use crate::memory::LargeArray;
use crate::{Error, Result};

const CHUNK: usize = 1 << 16;

pub struct SortedSuffixes<'a> {
    /// Every position of the part in sorted order. The first `stops` are no suffixes.
    sorted: LargeArray<u32>,
    stops: usize,
    nodes: LargeArray<u16>,
    comparer: Comparer<'a>,
    /// Whether the sort has left each entry's depth and base.
    is_compared: bool,
}

impl<'a> SortedSuffixes<'a> {
    /// Sorts the positions from `start` to the text's limit. Where that falls to libsais, it
    /// takes one thread, and leaves another for `meanwhile`.
    pub fn new(
        text: StoredText<'a>,
        start: usize,
        meanwhile: impl FnOnce() -> Result<()> + Send,
    ) -> Result<Self> {
        let len = text.limit - start;
        let (mut sorted, mut nodes) = (LargeArray::<u32>::zeroed(len)?, LargeArray::<u16>::zeroed(len)?);
        if let Some((suffixes, comparer)) = (BucketSorter { text, start }).sort(&mut sorted, &mut nodes) {
            return Ok(Self { sorted, stops: len - suffixes, nodes, comparer, is_compared: true });
        }
        drop((sorted, nodes));
        Self::by_libsais(text, start, meanwhile)
    }

    fn by_libsais(
        text: StoredText<'a>,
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
        Ok(Self {
            sorted,
            stops,
            nodes,
            comparer: Comparer::new(text, start, len - stops),
            is_compared: false,
        })
    }

    /// Finishes the entries, while another thread is given the suffixes. It gives the entries and
    /// the prefix table.
    pub fn link(
        mut self,
        take: impl FnOnce(&[u32]) -> Result<()> + Send,
    ) -> Result<(LargeArray<u16>, Vec<u32>)> {
        let suffixes = &self.sorted[self.stops..];
        self.nodes.truncate(suffixes.len());
        let finish = || match self.is_compared {
            true => link::link(&mut self.nodes),
            false => self.comparer.compare_and_link(suffixes, &mut self.nodes),
        };
        rayon::join(|| take(suffixes), finish).0?;
        Ok((self.nodes, self.comparer.into_prefix_table()))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::index::collect::Reference;
    use crate::testing::{fasta, for_seeds, records, stream};

    #[test]
    fn buckets_give_the_trie_that_libsais_does() {
        let sorted_in_buckets = std::sync::atomic::AtomicUsize::new(0);
        for_seeds(150, |rng| {
            let records = [records(rng, 3000), records(rng, 40), records(rng, 40)].concat();
            let reference = Reference::read(&stream(&[fasta(rng, &records)]), |_| Ok(())).unwrap();
            let start = rng.usize(..reference.len.div_ceil(2));
            let text = StoredText { limit: rng.usize(start + 1..=reference.len), ..reference.text() };
            let arrays = |sorted: SortedSuffixes| {
                let suffixes = sorted.sorted[sorted.stops..].to_vec();
                let (entries, table) = sorted.link(|_| Ok(())).unwrap();
                (suffixes, entries.to_vec(), table)
            };
            let found = SortedSuffixes::new(text, start, || Ok(())).unwrap();
            sorted_in_buckets.fetch_add(found.is_compared.into(), std::sync::atomic::Ordering::Relaxed);
            assert!(arrays(found) == arrays(SortedSuffixes::by_libsais(text, start, || Ok(())).unwrap()));
        });
        assert!(sorted_in_buckets.into_inner() > 100);
    }
}
