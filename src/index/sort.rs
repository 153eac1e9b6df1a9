//! Building the arrays of one part. See [`super::part`] for what they mean.

use std::sync::atomic::{AtomicU32, Ordering};

use libsais::SuffixArrayConstruction;
use rayon::prelude::*;

use super::part::{DEEP, Entry, prefix_key};
use super::text::{Text, Word};
use crate::dna::packed::{self, BASES};
use crate::dna::set_bits;
use crate::memory::LargeArray;
use crate::simd::prefetch;

use crate::{Error, Result};

const CHUNK: usize = 1 << 16;
/// The prefix table has at most one entry for this many suffixes.
const SUFFIXES_A_PREFIX: usize = 12;

pub struct Trie {
    /// Every position of the part in sorted order. The first `stops` are no suffixes.
    sorted: LargeArray<u32>,
    stops: usize,
    nodes: LargeArray<u16>,
    /// For each word of q bases, the first rank whose suffix, filled up with A, is not before it.
    pub table: Vec<u32>,
}

impl Trie {
    /// The trie of the positions from `start` to the text's limit. Sorting takes one thread, and
    /// leaves another for `meanwhile`.
    pub fn build(
        text: Text,
        start: usize,
        stage: impl Fn(&str),
        meanwhile: impl FnOnce() -> Result<()> + Send,
    ) -> Result<Self> {
        stage("sorting suffixes");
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

        stage("linking the trie");
        let suffixes = &sorted[stops..];
        let entries = &mut nodes[..suffixes.len()];
        let q = (suffixes.len() / SUFFIXES_A_PREFIX).max(4).ilog2() as usize / 2;
        let table: Vec<_> = (0..=1 << (2 * q)).map(|_| AtomicU32::new(suffixes.len() as u32)).collect();
        let comparer = Comparer { text, start, suffixes, q, table: &table };
        entries
            .par_chunks_mut(CHUNK)
            .enumerate()
            .for_each(|(chunk, entries)| comparer.run(chunk * CHUNK, entries));
        let mut table: Vec<u32> = table.into_iter().map(AtomicU32::into_inner).collect();
        // A word that starts no suffix gets the rank of the next that does.
        (1..table.len()).rev().for_each(|key| table[key - 1] = table[key - 1].min(table[key]));
        // Subtrees below depth 3 are independent. The few nodes above them get no links.
        entries.par_chunk_by_mut(|_, &next| Entry(next).depth() >= 3).for_each(link);
        Ok(Self { sorted, stops, nodes, table })
    }

    pub fn suffixes(&self) -> &[u32] {
        &self.sorted[self.stops..]
    }

    pub fn nodes(&self) -> &[u16] {
        &self.nodes[..self.suffixes().len()]
    }
}

/// Writes 1 to 4 for each base from `start`, and 0 for each stop. Gives the number of stops.
fn spell(text: Text, start: usize, letters: &mut [u8]) -> usize {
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

struct Comparer<'a> {
    text: Text<'a>,
    start: usize,
    suffixes: &'a [u32],
    q: usize,
    table: &'a [AtomicU32],
}

impl Comparer<'_> {
    /// Gives each suffix from rank `first` on the depth and the base at which it leaves the one before.
    /// Depths are capped, so near-identical genomes cost a few more words, not more time in proportion.
    fn run(&self, first: usize, entries: &mut [u16]) {
        let &Self { text, start, suffixes, q, table } = self;
        const BATCH: usize = 64;
        let place = |rank: usize| start + suffixes[rank] as usize;
        // A suffix's first 32 bases, and how many of them come before a stop.
        let head = |at: usize| (packed::window(text.words, at), text.plain_len(at, BASES));
        let mut heads = [(0, 0); BATCH + 1];
        heads[BATCH] = first.checked_sub(1).map_or((0, 0), |before| head(place(before)));
        for (first, entries) in (first..).step_by(BATCH).zip(entries.chunks_mut(BATCH)) {
            heads[0] = heads[BATCH];
            // Gathering has no branch that depends on the text, so its cache misses overlap.
            for (rank, out) in (first..first + entries.len()).zip(&mut heads[1..]) {
                text.prefetch(place((rank + BATCH).min(suffixes.len() - 1)));
                *out = head(place(rank));
            }
            for (rank, _) in
                (first..first + entries.len()).zip(heads.windows(2)).filter(|(_, pair)| pair[0] == pair[1])
            {
                prefetch(text.words, (place(rank) + DEEP) / BASES + 1);
                prefetch(text.words, (place(rank.saturating_sub(1)) + DEEP) / BASES + 1);
            }
            for ((rank, entry), pair) in (first..).zip(entries).zip(heads.windows(2)) {
                let ((before, before_len), (bases, len)) = (pair[0], pair[1]);
                // A stop sorts first, so where the two agree, the earlier suffix is the first to stop.
                let depth = before_len.min((before ^ bases).trailing_zeros() as usize / 2);
                if depth < q {
                    table[prefix_key(Word { words: &[bases], at: 0, len }, q)]
                        .fetch_min(rank as u32, Ordering::Relaxed);
                }
                *entry = if depth < BASES {
                    Entry::new(depth, if depth < len { (bases >> (2 * depth)) as u8 & 3 } else { 0 }).0
                } else {
                    let word = text.word(place(rank), DEEP);
                    let depth = text.shared(place(rank - 1), word);
                    Entry::new(
                        depth,
                        if text.plain_len(word.at + depth, 1) == 1 { word.base(depth) } else { 0 },
                    )
                    .0
                };
            }
        }
    }
}

/// Links the splits of one subtree: a Cartesian tree of the depths, with the last of equals on top.
fn link(entries: &mut [u16]) {
    // The splits whose right side is still open. Their depths rise strictly.
    let mut open = [(0, 0); DEEP + 2];
    let mut top = 0;
    for rank in 1..=entries.len() {
        let depth = entries.get(rank).map_or(0, |&entry| Entry(entry).depth());
        let mut closed = None;
        while top > 0 && open[top].1 >= depth {
            let split = open[top].0;
            if let Some(right) = closed.replace(split) {
                entries[split] = Entry(entries[split]).with_link(right - split).0;
            }
            top -= 1;
        }
        if let Some(left) = closed.filter(|_| rank < entries.len()) {
            entries[rank - 1] = Entry(entries[rank - 1]).with_link(rank - left).0;
        }
        top += 1;
        open[top] = (rank, depth);
    }
}

pub fn sorting_failed(error: libsais::LibsaisError) -> Error {
    Error::io("cannot sort suffixes", &std::io::Error::other(error))
}
