//! From sorted suffixes to the trie. See [`super::part`] for what the arrays mean.

use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

use super::part::{DEEP, NodeEntry, prefix_key};
use super::text::{PackedWord, StoredText};
use crate::dna::packed::{self, BASES};
use crate::simd::prefetch;

const CHUNK: usize = 1 << 16;
/// The prefix table has at most one entry for this many suffixes.
const SUFFIXES_A_PREFIX: usize = 12;

/// Fills the entries, and gives the prefix table: for each word of q bases, the first rank whose
/// suffix, filled up with A, is not before it.
pub fn link_all(text: StoredText, start: usize, suffixes: &[u32], entries: &mut [u16]) -> Vec<u32> {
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
    table
}

struct Comparer<'a> {
    text: StoredText<'a>,
    start: usize,
    suffixes: &'a [u32],
    q: usize,
    table: &'a [AtomicU32],
}

/// A suffix's place, its first 32 bases, and how many of them come before a stop.
type Head = (usize, u64, usize);

impl Comparer<'_> {
    /// Fills the entries from rank `first` on. Comparing waits for memory and linking for
    /// mispredicted branches, so in one loop each hides some of the other.
    fn run(&self, first: usize, entries: &mut [u16]) {
        const AHEAD: usize = 24;
        let place = |rank: usize| self.start + self.suffixes[rank.min(self.suffixes.len() - 1)] as usize;
        let head = |at: usize| (at, packed::window(self.text.words, at), self.text.plain_len(at, BASES));
        let mut before = first.checked_sub(1).map_or((0, 0, 0), |before| head(place(before)));
        let mut linker = Linker { open: [(0, 0); DEEP + 2], top: 0 };
        for (index, rank) in (0..entries.len()).zip(first..) {
            self.text.prefetch(place(rank + AHEAD));
            let this = head(place(rank));
            let entry = self.compare(rank, std::mem::replace(&mut before, this), this);
            if entry.depth() > 4 * BASES {
                // Among near-identical genomes the suffixes to come are compared as far.
                prefetch(self.text.words, (place(rank + AHEAD) + DEEP) / BASES + 1);
            }
            entries[index] = entry.0;
            linker.add(index, entry.depth(), entries);
        }
    }

    /// The depth and the base at which a suffix leaves the one before. Depths are capped, so
    /// near-identical genomes cost a few more words, not more time in proportion.
    #[inline(always)]
    fn compare(
        &self,
        rank: usize,
        (before_at, before, before_len): Head,
        (at, bases, len): Head,
    ) -> NodeEntry {
        // A stop sorts first, so where the two agree, the earlier suffix is the first to stop.
        let depth = before_len.min((before ^ bases).trailing_zeros() as usize / 2);
        if depth < self.q {
            let first = &self.table[prefix_key(PackedWord { words: &[bases], at: 0, len }, self.q)];
            // Only suffixes shorter than q make two ranks claim one entry, and the locked
            // instruction that settles that would stall the prefetches.
            if before_len.min(len) >= self.q {
                first.store(rank as u32, Ordering::Relaxed);
            } else {
                first.fetch_min(rank as u32, Ordering::Relaxed);
            }
        }
        if depth < BASES {
            return NodeEntry::new(depth, if depth < len { (bases >> (2 * depth)) as u8 & 3 } else { 0 });
        }
        let word = self.text.word(at, DEEP);
        let depth = self.text.shared(before_at, word);
        NodeEntry::new(depth, if self.text.plain_len(at + depth, 1) == 1 { word.base(depth) } else { 0 })
    }
}

/// Links the splits of a chunk: a Cartesian tree of the depths, with the last of equals on top.
/// A node that reaches out of the chunk gets no link.
struct Linker {
    /// From 1 to `top`, the splits whose right side is still open. Their depths rise strictly.
    open: [(usize, usize); DEEP + 2],
    top: usize,
}

impl Linker {
    #[inline(always)]
    fn add(&mut self, index: usize, depth: usize, entries: &mut [u16]) {
        let mut closed = None;
        while self.top > 0 && self.open[self.top].1 >= depth {
            let split = self.open[self.top].0;
            if let Some(right) = closed.replace(split) {
                entries[split] = NodeEntry(entries[split]).with_link(right - split).0;
            }
            self.top -= 1;
        }
        if let Some(left) = closed.filter(|_| self.top > 0) {
            entries[index - 1] = NodeEntry(entries[index - 1]).with_link(index - left).0;
        }
        self.top += 1;
        self.open[self.top] = (index, depth);
    }
}
