//! Karp and Rabin (1987), for many pieces in one pass. The rolling value of up to 32 bases is the
//! packed bases themselves, so it has no modulus, and rolls by a shift. A Bloom filter that fits
//! the cache rejects most positions, a hash table of seeds the rest, and the verifier decides.
//!
//! With seeds from `stride` neighbouring offsets of each piece, only every `stride`-th position
//! needs a look.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::engine::{Engine, Haystack, Occurrences};
use crate::dna::packed::{self, BASES};
use crate::dna::set_bits;
use crate::memory::{LargeArray, out_of_memory};
use crate::pipeline::pieces;
use crate::search::forms::Needs;
use crate::search::matches::Overflow;
use crate::search::piece::Pieces;
use crate::search::seed;
use crate::simd::{Backend, Kernel, Simd, prefetch};

/// How one pass looks at the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pass {
    /// The bases of a seed.
    pub key_len: usize,
    /// 1, 2, 4 or 8.
    pub stride: usize,
}

impl Pass {
    /// The bases of a piece that its seeds for this pass cover together.
    pub fn window(self) -> usize {
        self.key_len + self.stride - 1
    }
}

/// Where the seeds of a piece come from: the starts of its windows, and the errors of each.
#[derive(Clone, Debug)]
pub struct Seeding {
    pub windows: Vec<usize>,
    pub errors: usize,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Seed {
    key: u64,
    piece: u32,
    offset: u32,
}

/// The most that a seed takes while the tables are built.
pub const BYTES_A_SEED: usize = 2 * size_of::<Seed>() + 12;

pub struct RabinKarp {
    pass: Pass,
    /// Each key sets two bits of one word. The length is a power of two.
    filter: LargeArray<u64>,
    /// The seeds of bucket `b` are `seeds[buckets[b]..buckets[b + 1]]`.
    buckets: LargeArray<u32>,
    seeds: LargeArray<Seed>,
    /// The least and the greatest offset of a seed.
    offsets: (usize, usize),
    simd: Simd,
}

/// The high bits of the product depend on every base; those index the tables.
#[inline(always)]
fn hash(key: u64) -> u64 {
    key.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The place of a hash in a table of `len`, a power of two above 1.
#[inline(always)]
fn slot(hash: u64, len: usize) -> usize {
    (hash >> (len.leading_zeros() + 1)) as usize
}

#[inline(always)]
fn filter_bits(hash: u64) -> [u64; 2] {
    [hash >> 32 & 63, hash >> 38 & 63]
}

/// A zeroed table. Running out of memory ends the process, as it does for any `Vec`.
fn table<T: Pod>(len: usize) -> LargeArray<T> {
    LargeArray::zeroed(len).unwrap_or_else(|_| out_of_memory())
}

impl RabinKarp {
    pub fn new(pieces: &Pieces, pass: Pass, groups: &[(Vec<u32>, Seeding)], simd: Simd) -> Self {
        let mut unsorted = Vec::with_capacity(groups.iter().map(|group| group.0.len() * pass.stride).sum());
        let mut offsets = (usize::MAX, 0);
        for (id, seeding) in groups.iter().flat_map(|(ids, seeding)| ids.iter().map(move |&id| (id, seeding)))
        {
            let piece = pieces.get(id);
            for offset in seeding.windows.iter().flat_map(|&window| window..window + pass.stride) {
                offsets = (offsets.0.min(offset), offsets.1.max(offset));
                let classes = &pieces.classes(piece)[offset..offset + pass.key_len];
                let mut add = |key, _| unsorted.push(Seed { key, piece: id, offset: offset as u32 });
                if piece.is_word {
                    add(packed::word(classes), 0);
                } else {
                    seed::each_word(classes, seeding.errors, &mut add);
                }
            }
        }
        Self::from_seeds(unsorted, pass, offsets, simd)
    }

    fn from_seeds(unsorted: Vec<Seed>, pass: Pass, offsets: (usize, usize), simd: Simd) -> Self {
        // 64 bits a key while that fits the L2 cache, and never under 16.
        let words = unsorted.len().clamp(512, 1 << 16).max(unsorted.len() / 4).next_power_of_two();
        let mut filter = table::<u64>(words);
        let bucket_count = unsorted.len().max(2).next_power_of_two();
        let mut buckets = table::<u32>(bucket_count + 1);
        for hash in unsorted.iter().map(|seed| hash(seed.key)) {
            let [first, second] = filter_bits(hash);
            filter[slot(hash, words)] |= 1 << first | 1 << second;
            buckets[slot(hash, bucket_count)] += 1;
        }
        (1..=bucket_count).for_each(|bucket| buckets[bucket] += buckets[bucket - 1]);
        let mut seeds = table(unsorted.len());
        for seed in unsorted.into_iter().rev() {
            let next = &mut buckets[slot(hash(seed.key), bucket_count)];
            *next -= 1;
            seeds[*next as usize] = seed;
        }
        Self { pass, filter, buckets, seeds, offsets, simd }
    }

    /// Marks the positions of each word that the filter lets through. One more word must follow.
    #[inline(always)]
    fn sift<const STRIDE: usize>(&self, words: &[u64], passed: &mut [u64]) {
        let (mask, filter) = (packed::mask(self.pass.key_len), &self.filter[..]);
        // All the hashes of a word come before their look-ups, so that those overlap.
        let mut hashes = [0; BASES];
        for (passed, pair) in passed.iter_mut().zip(words.windows(2)) {
            let hashes = &mut hashes[..BASES / STRIDE];
            for (shift, out) in (0..).step_by(2 * STRIDE).zip(hashes.iter_mut()) {
                *out = hash((pair[0] >> shift | pair[1] << 1 << (63 - shift)) & mask);
            }
            *passed = hashes.iter().rev().fold(0, |passed, &hash| {
                let (word, [first, second]) = (filter[slot(hash, filter.len())], filter_bits(hash));
                passed << STRIDE | (word >> first & word >> second & 1)
            });
        }
    }
}

/// The table alone, to measure it beside other ways of looking words up.
#[cfg(feature = "unstable")]
impl RabinKarp {
    pub fn of_words(words: &[u64], key_len: usize) -> Self {
        let seeds = words.iter().map(|&key| Seed { key, piece: 0, offset: 0 }).collect();
        Self::from_seeds(seeds, Pass { key_len, stride: 1 }, (0, 0), Simd::chosen())
    }

    #[inline]
    pub fn contains(&self, key: u64) -> bool {
        let hash = hash(key);
        let (word, [first, second]) = (self.filter[slot(hash, self.filter.len())], filter_bits(hash));
        let bucket = slot(hash, self.buckets.len() - 1);
        let seeds = || &self.seeds[self.buckets[bucket] as usize..self.buckets[bucket + 1] as usize];
        word >> first & word >> second & 1 != 0 && seeds().iter().any(|seed| seed.key == key)
    }
}

impl Engine for RabinKarp {
    fn needs(&self) -> Needs {
        Needs { classes: 0, packed: true }
    }

    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        self.simd.run(SeedSearch { table: self, text, starts, found })
    }
}

struct SeedSearch<'a> {
    table: &'a RabinKarp,
    text: &'a Haystack<'a>,
    starts: Range<usize>,
    found: &'a mut Occurrences,
}

impl Kernel for SeedSearch<'_> {
    type Output = Result<(), Overflow>;

    #[inline(always)]
    fn run<B: Backend>(self, _: B) -> Self::Output {
        /// The words that each step below takes before the next, so that its cache misses overlap.
        const BATCH: usize = 128;
        let Self { table, text, starts, found } = self;
        let (words, mask) = (&text.forms.packed, packed::mask(table.pass.key_len));
        let last = (starts.end + table.offsets.1).min(text.codes.len());
        let (mut candidates, mut matches) =
            (std::mem::take(&mut found.keys), std::mem::take(&mut found.candidates));
        for batch in pieces((starts.start + table.offsets.0) / BASES..last.div_ceil(BASES), BATCH) {
            let mut passed = [0; BATCH];
            match (table.pass.stride, &words[batch.start..=batch.end]) {
                (1, words) => table.sift::<1>(words, &mut passed),
                (2, words) => table.sift::<2>(words, &mut passed),
                (4, words) => table.sift::<4>(words, &mut passed),
                (_, words) => table.sift::<8>(words, &mut passed),
            }
            candidates.clear();
            for (pair, passed) in passed.as_chunks().0.iter().enumerate() {
                let [low, high] = *passed;
                for at in set_bits(low | high << BASES).map(|bit| BASES * (batch.start + 2 * pair) + bit) {
                    let key = packed::window(words, at) & mask;
                    let bucket = slot(hash(key), table.buckets.len() - 1);
                    prefetch(&table.buckets, bucket);
                    candidates.push((at, key, bucket));
                }
            }
            for &(_, _, bucket) in &candidates {
                prefetch(&table.seeds, table.buckets[bucket] as usize);
            }
            for &(at, key, bucket) in &candidates {
                for seed in &table.seeds[table.buckets[bucket] as usize..table.buckets[bucket + 1] as usize] {
                    let start = at.wrapping_sub(seed.offset as usize);
                    if seed.key == key && starts.contains(&start) {
                        prefetch(&text.pieces.list, seed.piece as usize);
                        matches.push((seed.piece, start));
                    }
                }
                if matches.len() >= 256 {
                    verify(text, &mut matches, found)?;
                }
            }
        }
        verify(text, &mut matches, found)?;
        (found.keys, found.candidates) = (candidates, matches);
        Ok(())
    }
}

#[inline(always)]
fn verify(text: &Haystack, matches: &mut Vec<(u32, usize)>, found: &mut Occurrences) -> Result<(), Overflow> {
    matches.iter().for_each(|&(piece, _)| prefetch(text.pieces.classes(text.pieces.get(piece)), 0));
    matches.drain(..).try_for_each(|(piece, start)| found.verify(text, piece, start))
}
