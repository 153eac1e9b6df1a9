//! Sorted runs of counted k-mers in unnamed temporary files, which the system removes however the
//! process ends. Each run has its own code for its [`entries`](super::entries).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::sync::Mutex;

use super::bits::{BitReader, BitWriter};
use super::entries::{EntryCensus, EntryCode};
use crate::dna::rolling::KmerValue;
use crate::pipeline::lock;
use crate::{Error, Result};

/// So many runs of one size are merged into one, which bounds open files and read buffers.
const FAN_IN: usize = 24;
/// One partition in this many is gone through beforehand, for the run's code. It is no power of
/// four, so that the sample has all kinds of first bases.
const SAMPLED: usize = 61;

pub struct SortedRun {
    file: File,
    /// Where each partition starts, and the last ends.
    starts: Vec<u64>,
    /// The entries of each partition.
    sizes: Vec<u64>,
    code: EntryCode,
    /// How many merges deep it is.
    level: usize,
}

/// Takes the tails of a partition in order, each with its count.
pub type Visit<'a, T> = &'a mut dyn FnMut(T, u64) -> Result<()>;

impl SortedRun {
    /// Writes what `fill` gives for each partition.
    pub fn write<T: KmerValue>(
        partitions: usize,
        mut fill: impl FnMut(usize, Visit<T>) -> Result<()>,
    ) -> Result<Self> {
        let mut census = EntryCensus::new();
        for partition in (SAMPLED / 2..partitions).step_by(SAMPLED) {
            let mut last = 0;
            fill(partition, &mut |tail, count| {
                census.add(tail.widen() - std::mem::replace(&mut last, tail.widen()), count);
                Ok(())
            })?;
        }
        let (code, mut out) =
            (census.into_code(), BitWriter::new(tempfile::tempfile().map_err(Error::scratch)?));
        let (mut starts, mut sizes) = (vec![0], Vec::new());
        for partition in 0..partitions {
            let (mut last, mut size) = (0, 0);
            fill(partition, &mut |tail, count| {
                size += 1;
                code.put(tail.widen() - std::mem::replace(&mut last, tail.widen()), count, &mut out)
                    .map_err(Error::scratch)
            })?;
            starts.push(out.align());
            sizes.push(size);
        }
        Ok(Self { file: out.finish().map_err(Error::scratch)?, starts, sizes, code, level: 0 })
    }

    /// Adds this run to the others, merging while there are too many of its level.
    pub fn file_under<T: KmerValue>(mut self, runs: &Mutex<Vec<Self>>) -> Result<()> {
        loop {
            let (level, partitions) = (self.level, self.starts.len() - 1);
            let mut runs = lock(runs);
            runs.push(self);
            if runs.iter().filter(|run| run.level == level).count() < FAN_IN {
                return Ok(());
            }
            let peers: Vec<_> = runs.extract_if(.., |run| run.level == level).collect();
            drop(runs);
            self = Self {
                level: level + 1,
                ..Self::write::<T>(partitions, |partition, visit| merge(&peers, partition, visit))?
            };
        }
    }
}

/// Reads one partition of a run.
struct RunReader<'a> {
    code: &'a EntryCode,
    bits: BitReader<'a>,
    left: u64,
    /// The last entry that was read.
    tail: u128,
    count: u64,
}

impl RunReader<'_> {
    #[inline(always)]
    fn next_tail<T: KmerValue>(&mut self) -> Result<Option<T>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        let (gap, count) = self.code.take(&mut self.bits).map_err(Error::scratch)?;
        (self.left, self.tail, self.count) = (left, self.tail + gap, count);
        Ok(Some(T::narrow(self.tail)))
    }
}

/// Visits each distinct tail of one partition of some runs in order, with its total count.
pub fn merge<T: KmerValue>(
    runs: &[SortedRun],
    partition: usize,
    mut visit: impl FnMut(T, u64) -> Result<()>,
) -> Result<()> {
    let (mut readers, mut heap) = (Vec::new(), BinaryHeap::new());
    for run in runs {
        let bits = BitReader::new(&run.file, run.starts[partition]..run.starts[partition + 1]);
        let mut reader = RunReader { code: &run.code, bits, left: run.sizes[partition], tail: 0, count: 0 };
        if let Some(tail) = reader.next_tail::<T>()? {
            heap.push(Reverse((tail, readers.len() as u32)));
            readers.push(reader);
        }
    }
    while let Some(&Reverse((tail, _))) = heap.peek() {
        let mut total = 0;
        while let Some(mut least) = heap.peek_mut().filter(|least| least.0.0 == tail) {
            let reader = &mut readers[least.0.1 as usize];
            total += reader.count;
            match reader.next_tail()? {
                Some(next) => least.0.0 = next,
                None => drop(PeekMut::pop(least)),
            }
        }
        visit(tail, total)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Writes sorted entries to each partition of a run, reads them back, and gives the bytes an entry.
    fn round_trip(entries: &[(u128, u64)]) -> f64 {
        let run = SortedRun::write::<u128>(64, |_, visit| {
            entries.iter().try_for_each(|&(tail, count)| visit(tail, count))
        })
        .unwrap();
        let (mut read, bytes) = (Vec::new(), run.starts[64]);
        let keep = |tail, count| {
            read.push((tail, count));
            Ok(())
        };
        merge(&[run], 63, keep).unwrap();
        assert_eq!(read, entries);
        bytes as f64 / (64 * entries.len()) as f64
    }

    #[test]
    fn entries_of_every_size_come_back_and_usual_ones_are_small() {
        let extremes: Vec<_> =
            (0..128).map(|bits| (u128::MAX >> (127 - bits) >> 1, u64::MAX >> (bits % 64))).collect();
        round_trip(&extremes);
        let mut rng = fastrand::Rng::with_seed(1);
        let mut usual: Vec<_> =
            (0..6000).map(|_| (u128::from(rng.u32(..)), 1 + u64::from(rng.u8(..9) == 0))).collect();
        usual.sort_unstable();
        assert!(round_trip(&usual) < 3.0, "a whole tail and a count would take 5 bytes");
    }
}
