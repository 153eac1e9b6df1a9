//! From sorted suffixes to the trie. See [`super::part`] for what the arrays mean.

use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

use super::key::{KeyedSuffix, SuffixKey};
use super::part::{DEEP, NodeEntry};
use super::text::StoredText;
use crate::dna::packed::BASES;
use crate::simd::prefetch;

const CHUNK: usize = 1 << 16;
/// The prefix table has at most one entry for this many suffixes.
const SUFFIXES_A_PREFIX: usize = 12;

/// Compares each suffix with the one before, which gives its entry and fills the prefix table.
pub struct Comparer<'a> {
    text: StoredText<'a>,
    start: usize,
    q: usize,
    table: Vec<AtomicU32>,
}

impl<'a> Comparer<'a> {
    pub fn new(text: StoredText<'a>, start: usize, suffixes: usize) -> Self {
        let q = (suffixes / SUFFIXES_A_PREFIX).max(4).ilog2() as usize / 2;
        Self { text, start, q, table: (0..=1 << (2 * q)).map(|_| AtomicU32::new(suffixes as u32)).collect() }
    }

    /// For each word of q bases, the first rank whose suffix, filled up with A, is not before it.
    pub fn into_prefix_table(self) -> Vec<u32> {
        let mut table: Vec<u32> = self.table.into_iter().map(AtomicU32::into_inner).collect();
        // A word that starts no suffix gets the rank of the next that does.
        (1..table.len()).rev().for_each(|key| table[key - 1] = table[key - 1].min(table[key]));
        table
    }

    #[inline(always)]
    fn keyed(&self, position: u32) -> KeyedSuffix {
        KeyedSuffix { key: SuffixKey::at(&self.text, self.start + position as usize), position }
    }

    /// The suffix before a rank.
    fn before(&self, suffixes: &[u32], rank: usize) -> KeyedSuffix {
        rank.checked_sub(1).map_or_else(KeyedSuffix::default, |before| self.keyed(suffixes[before]))
    }

    /// Fills and links all entries, reading each key from the text. Comparing waits for memory and
    /// linking for mispredicted branches, so in one loop each hides some of the other.
    pub fn compare_and_link(&self, suffixes: &[u32], entries: &mut [u16]) {
        const AHEAD: usize = 24;
        entries.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, entries)| {
            let (mut before, mut linker) = (self.before(suffixes, chunk * CHUNK), Linker::new());
            for (index, rank) in (0..entries.len()).zip(chunk * CHUNK..) {
                let ahead = self.start + suffixes[(rank + AHEAD).min(suffixes.len() - 1)] as usize;
                self.text.prefetch(ahead);
                let this = self.keyed(suffixes[rank]);
                let entry = self.compare(rank, std::mem::replace(&mut before, this), this);
                if entry.depth() > 4 * BASES {
                    // Among near-identical genomes the suffixes to come are compared as far.
                    prefetch(self.text.words, (ahead + DEEP) / BASES + 1);
                }
                entries[index] = entry.0;
                linker.add(index, entry.depth(), entries);
            }
        });
    }

    /// The entry of a rank whose suffix is in `suffixes`.
    pub fn entry(&self, suffixes: &[u32], rank: usize) -> NodeEntry {
        self.compare(rank, self.before(suffixes, rank), self.keyed(suffixes[rank]))
    }

    /// The depth and the base at which a suffix leaves the one before. Depths are capped, so
    /// near-identical genomes cost a few more words, not more time in proportion.
    #[inline(always)]
    pub fn compare(&self, rank: usize, before: KeyedSuffix, this: KeyedSuffix) -> NodeEntry {
        let depth = before.key.shared_with(this.key);
        if depth < self.q {
            let first = &self.table[this.key.prefix(self.q)];
            // Only suffixes shorter than q make two ranks claim one entry, and the locked
            // instruction that settles that would stall the prefetches.
            if before.key.len().min(this.key.len()) >= self.q {
                first.store(rank as u32, Ordering::Relaxed);
            } else {
                first.fetch_min(rank as u32, Ordering::Relaxed);
            }
        }
        if depth < SuffixKey::BASES {
            return NodeEntry::new(depth, this.key.base(depth));
        }
        let at = self.start + this.position as usize;
        let word = self.text.word(at, DEEP);
        let depth = self.text.shared(self.start + before.position as usize, word);
        NodeEntry::new(depth, if self.text.plain_len(at + depth, 1) == 1 { word.base(depth) } else { 0 })
    }
}

/// Links entries that have their depths.
pub fn link(entries: &mut [u16]) {
    entries.par_chunks_mut(CHUNK).for_each(|entries| {
        let mut linker = Linker::new();
        (0..entries.len()).for_each(|index| linker.add(index, NodeEntry(entries[index]).depth(), entries));
    });
}

/// Links the splits of a chunk: a Cartesian tree of the depths, with the last of equals on top.
/// A node that reaches out of the chunk gets no link.
struct Linker {
    /// From 1 to `top`, the splits whose right side is still open. Their depths rise strictly.
    open: [(usize, usize); DEEP + 2],
    top: usize,
}

impl Linker {
    fn new() -> Self {
        Self { open: [(0, 0); DEEP + 2], top: 0 }
    }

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
