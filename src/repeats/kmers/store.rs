//! K-mers in memory. A k-mer's leading bits are its partition, and only the rest, its *tail*, is
//! stored: four bytes for k up to 21.

use std::ops::Range;

use crate::Result;
use crate::dna::rolling::{self, KmerValue};
use crate::memory::{LargeArray, unrounded};
use crate::simd::prefetch;
use crate::sorting::prefix_sums;

/// The k-mers that are partitioned at a time, within the L2 cache.
const SEGMENT: usize = 1 << 16;
const SLAB_BYTES: usize = 32 << 20;

#[derive(Clone, Copy)]
pub struct KmerLayout {
    pub k: usize,
    pub canonical: bool,
    pub tail_bits: usize,
}

impl KmerLayout {
    pub fn new(k: usize, canonical: bool) -> Self {
        Self { k, canonical, tail_bits: (2 * k).saturating_sub(10) }
    }

    pub fn partitions(self) -> usize {
        1 << (2 * self.k - self.tail_bits)
    }
}

/// The k-mers of one worker: segments, each sorted by partition. `W` holds a k-mer and `T` a tail.
pub struct Store<W, T> {
    layout: KmerLayout,
    /// The most bytes, and those taken.
    capacity: usize,
    taken: usize,
    slabs: Vec<LargeArray<T>>,
    /// The slab being filled, and its used items.
    slab: usize,
    used: usize,
    /// Each segment's slab, and where each partition starts in that slab.
    segments: Vec<(usize, Box<[u32]>)>,
    values: Vec<W>,
}

impl<W: KmerValue, T: KmerValue> Store<W, T> {
    pub fn new(layout: KmerLayout, capacity: usize) -> Self {
        Self {
            layout,
            capacity,
            taken: 0,
            slabs: Vec::new(),
            slab: 0,
            used: 0,
            segments: Vec::new(),
            values: Vec::new(),
        }
    }

    /// The most starts that `add` takes at a time.
    pub fn step(&self) -> usize {
        (self.slab_len() / 4).clamp(1, SEGMENT)
    }

    fn slab_len(&self) -> usize {
        (unrounded(SLAB_BYTES.min(self.capacity / 4)) / size_of::<T>()).max(1)
    }

    pub fn is_full(&self) -> bool {
        !self.is_empty() && self.taken + self.step() * size_of::<T>() > self.capacity
    }

    pub fn is_empty(&self) -> bool {
        self.segments.is_empty()
    }

    pub fn clear(&mut self) {
        (self.taken, self.slab, self.used) = (0, 0, 0);
        self.segments.clear();
    }

    /// Adds the k-mers of `codes` that start in `starts`.
    pub fn add(&mut self, codes: &[u8], starts: Range<usize>) -> Result<()> {
        let KmerLayout { k, canonical, tail_bits } = self.layout;
        let partition = |value: W| (value >> tail_bits).widen() as usize % 1024;
        let (mut next, mut count) = ([0_u32; 1024], 0);
        self.values.resize(self.step(), W::default());
        let values = &mut self.values[..];
        rolling::each_kmer(
            &codes[starts.start..codes.len().min(starts.end + k - 1)],
            k,
            |_, forward: W, reverse| {
                let value = if canonical { forward.min(reverse) } else { forward };
                values[count] = value;
                next[partition(value)] += 1;
                count += 1;
            },
        );
        if count == 0 {
            return Ok(());
        }
        let slab_len = self.slab_len();
        if self.used + count > slab_len {
            self.taken += (slab_len - self.used) * size_of::<T>();
            (self.slab, self.used) = (self.slab + 1, 0);
        }
        if self.slab == self.slabs.len() {
            self.slabs.push(LargeArray::zeroed(slab_len)?);
        }
        prefix_sums(&mut next, self.used as u32);
        self.used += count;
        let starts: Box<[u32]> =
            next[..self.layout.partitions()].iter().copied().chain([self.used as u32]).collect();
        self.taken += count * size_of::<T>() + size_of_val(&*starts);
        self.segments.push((self.slab, starts));
        let (slab, mask) = (&mut self.slabs[self.slab][..], (1 << tail_bits) - 1);
        for &value in &self.values[..count] {
            let next = &mut next[partition(value)];
            slab[*next as usize] = T::narrow(value.widen() & mask);
            *next += 1;
        }
        Ok(())
    }

    fn slices(&self, partition: usize) -> impl Iterator<Item = &[T]> {
        self.segments.iter().map(move |(slab, starts)| {
            &self.slabs[*slab][starts[partition] as usize..starts[partition + 1] as usize]
        })
    }
}

/// Visits each distinct tail of one partition of some stores in order, with its count. `room` is
/// scratch space of the widest alignment. With `singles`, tails that occur once, which most of a
/// genome's do, are only counted there.
pub fn each_tail<W: KmerValue, T: KmerValue>(
    stores: &[Store<W, T>],
    partition: usize,
    room: &mut Vec<u128>,
    singles: Option<&mut u64>,
    mut visit: impl FnMut(T, u64) -> Result<()>,
) -> Result<()> {
    let slices: Vec<&[T]> =
        stores.iter().flat_map(|store| store.slices(partition)).filter(|slice| !slice.is_empty()).collect();
    let count: usize = slices.iter().map(|slice| slice.len()).sum();
    if count == 0 {
        return Ok(());
    }
    let needed = (count * size_of::<T>()).div_ceil(size_of::<u128>());
    if room.len() < needed {
        *room = Vec::new();
        room.resize(needed, 0);
    }
    let tails = &mut bytemuck::cast_slice_mut::<_, T>(room)[..count];
    // One radix pass leaves buckets of a few items, which sorting networks finish.
    let tail_bits = stores[0].layout.tail_bits;
    let bits = (count.ilog2() as usize).saturating_sub(3).min(14).min(tail_bits);
    let shift = (tail_bits - bits).min(8 * size_of::<T>() - 1);
    let bucket = |tail: T| (tail >> shift).widen() as usize & ((1 << bits) - 1);
    let mut next = vec![0_usize; 1 << bits];
    for (index, slice) in slices.iter().enumerate() {
        if let Some(ahead) = slices.get(index + 4) {
            (0..ahead.len().min(256)).step_by(64 / size_of::<T>()).for_each(|at| prefetch(ahead, at));
        }
        slice.iter().for_each(|&tail| next[bucket(tail)] += 1);
    }
    prefix_sums(&mut next, 0);
    for slice in slices {
        for &tail in slice {
            let next = &mut next[bucket(tail)];
            tails[*next] = tail;
            *next += 1;
        }
    }
    let mut start = 0;
    for end in next {
        tails[std::mem::replace(&mut start, end)..end].sort_unstable();
    }
    let mut kept = count;
    if let Some(singles) = singles {
        // Without a branch, which would be mispredicted at every repeat.
        let mut repeats_last = false;
        kept = 0;
        for at in 0..count {
            let (tail, repeats_next) = (tails[at], tails.get(at + 1) == Some(&tails[at]));
            tails[kept] = tail;
            kept += usize::from(repeats_last | repeats_next);
            repeats_last = repeats_next;
        }
        *singles += (count - kept) as u64;
    }
    tails[..kept].chunk_by(|a, b| a == b).try_for_each(|same| visit(same[0], same.len() as u64))
}
