//! Building the arrays of one part. See [`super::part`] for what they mean.

use libsais::SuffixArrayConstruction;
use rayon::prelude::*;

use super::part::{DEEP, Entry, prefix_key};
use super::text::Text;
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
    pub table: Vec<u32>,
}

impl Trie {
    /// The trie of the positions from `start` to the text's limit.
    pub fn build(text: Text, start: usize, stage: impl Fn(&str)) -> Result<Self> {
        stage("sorting suffixes");
        let len = text.limit - start;
        let (mut sorted, mut nodes) = (LargeArray::<u32>::zeroed(len)?, LargeArray::<u16>::zeroed(len)?);
        // Memory is slow to touch for the first time, so the letters borrow that of the nodes.
        let letters = &mut bytemuck::cast_slice_mut(&mut nodes)[..len];
        let stops = letters
            .par_chunks_mut(CHUNK)
            .enumerate()
            .map(|(chunk, letters)| spell(text, start + chunk * CHUNK, letters))
            .sum();
        sorted.par_chunks_mut(CHUNK).for_each(|chunk| chunk.fill(0));
        let sorting = SuffixArrayConstruction::for_text(letters)
            .in_borrowed_buffer(bytemuck::cast_slice_mut::<_, i32>(&mut sorted));
        sorting
            .single_threaded()
            .run()
            .map_err(|error| Error::io("cannot sort suffixes", &std::io::Error::other(error)))?;

        stage("linking the trie");
        let suffixes = &sorted[stops..];
        let entries = &mut nodes[..suffixes.len()];
        entries
            .par_chunks_mut(CHUNK)
            .enumerate()
            .for_each(|(chunk, entries)| compare(text, start, suffixes, chunk * CHUNK, entries));
        let table = prefix_table(text, start, suffixes, entries);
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
pub fn spell(text: Text, start: usize, letters: &mut [u8]) -> usize {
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

/// Gives each suffix from rank `first` on the depth and the base at which it leaves the one before.
/// Depths are capped, so near-identical genomes cost a few more words, not more time in proportion.
fn compare(text: Text, start: usize, suffixes: &[u32], first: usize, entries: &mut [u16]) {
    const AHEAD: usize = 16;
    for (rank, entry) in (first..).zip(entries) {
        if let Some(&ahead) = suffixes.get(rank + AHEAD) {
            prefetch(text.words, (start + ahead as usize) / BASES);
            prefetch(text.stops, (start + ahead as usize) / 64);
        }
        let at = start + suffixes[rank] as usize;
        // A stop sorts first, so where the two agree, the earlier suffix is the first to stop.
        let depth = rank
            .checked_sub(1)
            .map_or(0, |before| text.shared(start + suffixes[before] as usize, text.word(at, DEEP)));
        let base = if text.plain_len(at + depth, 1) == 1 { text.word(at, DEEP).base(depth) } else { 0 };
        *entry = Entry::new(depth, base).0;
    }
}

/// For each word of q bases, the first rank whose suffix, filled up with A, does not sort before it.
fn prefix_table(text: Text, start: usize, suffixes: &[u32], entries: &[u16]) -> Vec<u32> {
    let q = (suffixes.len() / SUFFIXES_A_PREFIX).max(4).ilog2() as usize / 2;
    let firsts = |chunk: usize| {
        let ranks = (chunk * CHUNK..suffixes.len().min((chunk + 1) * CHUNK))
            .filter(|&rank| Entry(entries[rank]).depth() < q);
        let places: Vec<_> = ranks.map(|rank| (rank as u32, start + suffixes[rank] as usize)).collect();
        places
            .into_iter()
            .map(|(rank, at)| (rank, prefix_key(text.word(at, text.plain_len(at, q)), q)))
            .collect::<Vec<_>>()
    };
    let mut table = Vec::with_capacity((1 << (2 * q)) + 1);
    for batch in crate::pipeline::pieces(0..suffixes.len().div_ceil(CHUNK), 16) {
        for (rank, key) in batch.into_par_iter().map(firsts).collect::<Vec<_>>().into_iter().flatten() {
            table.resize(table.len().max(key + 1), rank);
        }
    }
    table.resize((1 << (2 * q)) + 1, suffixes.len() as u32);
    table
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
