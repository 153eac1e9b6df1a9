//! Sorting suffixes on all threads: into buckets by their first bases, and each bucket by packed words.
//!
//! Two suffixes cost as many steps as they share words, so a long exact repeat takes quadratic
//! time. The sort gives up on such text, and libsais takes over. Both give the same order.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::key::{KeyedSuffix, SuffixKey};
use super::link::Comparer;
use super::text::StoredText;
use crate::dna::packed::{self, BASES};
use crate::pipeline::pieces;
use crate::simd::Simd;
use crate::sorting::prefix_sums;

/// The bases that pick a bucket.
const BUCKET_BASES: usize = 6;
const BUCKETS: usize = 1 << (2 * BUCKET_BASES);
/// The bits after a bucket's bases that each of two counting sorts takes.
const DIGIT_BITS: usize = 11;
/// The further keys that may be read for each suffix. Beyond that libsais is faster.
const KEYS_A_SUFFIX: usize = 4;
/// Of the suffixes, one in this many is sorted beforehand, to learn what all would cost.
const SAMPLED: u64 = 512;
/// A bucket takes 32 bytes a suffix while it is sorted, so all threads' together must be a small
/// share of the text.
const SHARE_IN_BUCKETS: usize = 128;
const SMALL: usize = 1 << 12;

#[derive(Clone, Copy)]
pub struct BucketSorter<'a> {
    pub text: StoredText<'a>,
    pub start: usize,
}

/// What one piece of the text has: suffixes for each bucket, and the sampled ones.
struct Census {
    sizes: Vec<u32>,
    sample: Vec<KeyedSuffix>,
}

/// The keys that may still be read.
struct KeyBudget(AtomicUsize);

impl KeyBudget {
    fn spend(&self, keys: usize) -> Option<()> {
        self.0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(keys))
            .ok()
            .map(drop)
    }
}

/// One thread's room for sorting.
#[derive(Default)]
struct SortRoom {
    suffixes: Vec<KeyedSuffix>,
    spare: Vec<KeyedSuffix>,
    /// Runs of suffixes that are not sorted yet, each with the positions that they share.
    ties: Vec<(Range<usize>, usize)>,
}

/// The suffixes that start with the same bases, and their entries.
struct Bucket<'a> {
    first_rank: usize,
    positions: &'a mut [u32],
    entries: &'a mut [u16],
}

impl<'a> BucketSorter<'a> {
    /// Puts the positions that are not stops at the end of `sorted`, in order, and their unlinked
    /// entries at the start of `entries`. It gives their number.
    pub fn sort(self, sorted: &mut [u32], entries: &mut [u16]) -> Option<(usize, Comparer<'a>)> {
        let threads = rayon::current_num_threads();
        let pieces: Vec<_> =
            pieces(self.start..self.text.limit, sorted.len().div_ceil(4 * threads).max(SMALL)).collect();
        let census: Vec<Census> = pieces.par_iter().map(|piece| self.take_census(piece.clone())).collect();
        let size = |bucket: usize| census.iter().map(|piece| piece.sizes[bucket] as usize).sum::<usize>();
        let count: usize = (0..BUCKETS).map(size).sum();
        let room = (count / SHARE_IN_BUCKETS).max(SMALL);
        if (0..BUCKETS).any(|bucket| size(bucket) > room) {
            return None;
        }
        let mut sample: Vec<_> = census.iter().flat_map(|piece| &piece.sample).copied().collect();
        let budget = KeyBudget((KEYS_A_SUFFIX * sample.len() + SMALL).into());
        self.break_ties(&mut sample, 0, &mut Vec::new(), &budget)?;

        let stops = sorted.len() - count;
        let suffixes = &mut sorted[stops..];
        self.distribute(&pieces, &census, suffixes);
        let (mut positions_left, mut entries_left, mut buckets) = (&mut *suffixes, &mut *entries, Vec::new());
        for size in (0..BUCKETS).map(size).filter(|&size| size > 0) {
            let first_rank = count - positions_left.len();
            buckets.push(Bucket {
                first_rank,
                positions: positions_left.split_off_mut(..size)?,
                entries: entries_left.split_off_mut(..size)?,
            });
        }
        let first_ranks: Vec<usize> = buckets.iter().map(|bucket| bucket.first_rank).collect();
        // The budget is wider than the sample's, since much work is lost by giving up now.
        let (budget, comparer) = (
            KeyBudget((2 * KEYS_A_SUFFIX * count + SMALL).into()),
            Comparer::new(self.text, self.start, count),
        );
        let sort = |room: &mut SortRoom, bucket| {
            Simd::chosen().run_plain(
                #[inline(always)]
                || self.sort_bucket(bucket, room, &comparer, &budget),
            )
        };
        let (large, small): (Vec<_>, Vec<_>) =
            buckets.into_iter().partition(|bucket| bucket.positions.len() > room / threads.div_ceil(2));
        large.into_iter().try_for_each(|bucket| sort(&mut SortRoom::default(), bucket))?;
        small.into_par_iter().try_for_each_init(SortRoom::default, sort)?;
        first_ranks.into_iter().for_each(|rank| entries[rank] = comparer.entry(suffixes, rank).0);
        Some((count, comparer))
    }

    #[inline(always)]
    fn key(&self, at: usize) -> SuffixKey {
        SuffixKey::at(&self.text, at)
    }

    /// Visits each position that is no stop, with its first bases in the high bits of a word.
    #[inline(always)]
    fn each_suffix(self, positions: Range<usize>, mut visit: impl FnMut(usize, u64)) {
        const STEP: usize = 16;
        for step in pieces(positions, STEP) {
            if step.len() == STEP && self.text.plain_len(step.start, BASES) == BASES {
                let bases = packed::reverse(packed::window(self.text.words, step.start));
                (0..STEP).for_each(|offset| visit(step.start + offset, bases << (2 * offset)));
            } else {
                step.map(|at| (at, self.key(at)))
                    .filter(|(_, key)| key.len() > 0)
                    .for_each(|(at, key)| visit(at, key.0));
            }
        }
    }

    fn take_census(self, positions: Range<usize>) -> Census {
        let (mut sizes, mut sample) = (vec![0; BUCKETS], Vec::new());
        let most_sampled = 4 * positions.len() / SAMPLED as usize;
        self.each_suffix(positions, |at, bases| {
            sizes[bucket_of(bases)] += 1;
            // The first 16 bases decide, so that all copies of a repeat are sampled at the same places.
            let hash = ((bases >> 32) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            if hash < u64::MAX / SAMPLED && sample.len() < most_sampled {
                sample.push(KeyedSuffix { key: SuffixKey(bases), position: (at - self.start) as u32 });
            }
        });
        Census { sizes, sample }
    }

    /// Each piece of the text fills its own share of each bucket.
    fn distribute(self, pieces: &[Range<usize>], census: &[Census], mut sorted: &mut [u32]) {
        let mut shares: Vec<Vec<_>> = census.iter().map(|_| Vec::with_capacity(BUCKETS)).collect();
        for bucket in 0..BUCKETS {
            for (shares, piece) in shares.iter_mut().zip(census) {
                shares.extend(sorted.split_off_mut(..piece.sizes[bucket] as usize).map(<[u32]>::iter_mut));
            }
        }
        shares.into_par_iter().zip(pieces).for_each(|(mut shares, piece)| {
            self.each_suffix(piece.clone(), |at, bases| {
                *shares[bucket_of(bases)].next().expect("the census counted it") = (at - self.start) as u32;
            });
        });
    }

    /// Sorts a bucket, and fills its entries but the first.
    #[inline(always)]
    fn sort_bucket(
        self,
        bucket: Bucket,
        room: &mut SortRoom,
        comparer: &Comparer,
        budget: &KeyBudget,
    ) -> Option<()> {
        let SortRoom { suffixes, spare, ties } = room;
        self.read_keys(bucket.positions, suffixes);
        sort_by_keys(suffixes, spare);
        self.sort_equal_keys(suffixes, ties, budget)?;
        for ((pair, entry), rank) in
            suffixes.windows(2).zip(&mut bucket.entries[1..]).zip(bucket.first_rank + 1..)
        {
            *entry = comparer.compare(rank, pair[0], pair[1]).0;
        }
        bucket.positions.iter_mut().zip(&*suffixes).for_each(|(place, suffix)| *place = suffix.position);
        Some(())
    }

    #[inline(always)]
    fn read_keys(self, positions: &[u32], suffixes: &mut Vec<KeyedSuffix>) {
        const AHEAD: usize = 32;
        suffixes.resize(positions.len(), KeyedSuffix::default());
        for (index, (suffix, &position)) in suffixes.iter_mut().zip(positions).enumerate() {
            self.text.prefetch(self.start + *positions.get(index + AHEAD).unwrap_or(&position) as usize);
            *suffix = KeyedSuffix { key: self.key(self.start + position as usize), position };
        }
    }

    #[inline(never)]
    fn sort_equal_keys(
        self,
        suffixes: &mut [KeyedSuffix],
        ties: &mut Vec<(Range<usize>, usize)>,
        budget: &KeyBudget,
    ) -> Option<()> {
        let mut runs: Vec<_> =
            suffixes.chunk_by_mut(|a, b| a.key == b.key).filter(|same| same.len() > 1).collect();
        for index in 0..runs.len() {
            let ahead = runs.get(index + 4).into_iter().flat_map(|run| run.iter().take(8));
            ahead.for_each(|suffix| {
                self.text.prefetch(self.start + suffix.position as usize + SuffixKey::BASES)
            });
            let same = &mut *runs[index];
            let key = same[0].key;
            self.break_ties(same, key.covered(), ties, budget)?;
            same.iter_mut().for_each(|suffix| suffix.key = key);
        }
        Some(())
    }

    /// Sorts suffixes that share `depth` positions, one key at a time.
    fn break_ties(
        self,
        suffixes: &mut [KeyedSuffix],
        depth: usize,
        ties: &mut Vec<(Range<usize>, usize)>,
        budget: &KeyBudget,
    ) -> Option<()> {
        /// Threads would contend for the budget if they told it of every key.
        const UNREPORTED: usize = 256;
        const AHEAD: usize = 16;
        let mut keys = 0;
        ties.clear();
        ties.push((0..suffixes.len(), depth));
        while let Some((range, mut depth)) = ties.pop() {
            let (mut first, run) = (range.start, &mut suffixes[range]);
            if let [one, other] = run {
                // A duplication is passed over many words at a time.
                let [one, other] = [one, other].map(|suffix| self.start + suffix.position as usize + depth);
                let shared = self.text.common(one, other, UNREPORTED * packed::STRETCH);
                (depth, keys) = (depth + shared, keys + shared / SuffixKey::BASES);
            }
            let place = |suffix: &KeyedSuffix| self.start + suffix.position as usize + depth;
            for index in 0..run.len() {
                run.get(index + AHEAD).inspect(|suffix| self.text.prefetch(place(suffix)));
                run[index].key = self.key(place(&run[index]));
            }
            keys += run.len();
            if keys > UNREPORTED {
                budget.spend(std::mem::take(&mut keys))?;
            }
            run.sort_unstable_by_key(|suffix| suffix.key);
            for same in run.chunk_by(|a, b| a.key == b.key) {
                if same.len() > 1 {
                    ties.push((first..first + same.len(), depth + same[0].key.covered()));
                }
                first += same.len();
            }
        }
        Some(())
    }
}

#[inline(always)]
fn bucket_of(bases: u64) -> usize {
    SuffixKey(bases).prefix(BUCKET_BASES)
}

/// Two counting sorts, which have no branches to mispredict, leave only repeats to compare.
#[inline(never)]
fn sort_by_keys(suffixes: &mut [KeyedSuffix], spare: &mut Vec<KeyedSuffix>) {
    const DIGITS: usize = 1 << DIGIT_BITS;
    if suffixes.len() < DIGITS / 8 {
        return suffixes.sort_unstable_by_key(|suffix| suffix.key);
    }
    let digits = |suffix: &KeyedSuffix| suffix.key.prefix(BUCKET_BASES + DIGIT_BITS);
    let (mut low, mut high) = ([0_u32; DIGITS], [0_u32; DIGITS]);
    for digits in suffixes.iter().map(digits) {
        low[digits % DIGITS] += 1;
        high[digits / DIGITS % DIGITS] += 1;
    }
    let scatter = |from: &[KeyedSuffix], to: &mut [KeyedSuffix], sizes: &mut [u32; DIGITS], shift: usize| {
        prefix_sums(sizes, 0);
        for suffix in from {
            let next = &mut sizes[(digits(suffix) >> shift) % DIGITS];
            to[*next as usize] = *suffix;
            *next += 1;
        }
    };
    spare.resize(suffixes.len(), KeyedSuffix::default());
    scatter(suffixes, spare, &mut low, 0);
    scatter(spare, suffixes, &mut high, DIGIT_BITS);
    for run in suffixes.chunk_by_mut(|a, b| digits(a) == digits(b)).filter(|run| run.len() > 1) {
        run.sort_unstable_by_key(|suffix| suffix.key);
    }
}
