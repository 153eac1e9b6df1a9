//! Sorted runs of counted k-mers in unnamed temporary files, which the system removes however the
//! process ends. An entry is a tail, then its count in LEB128.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Mutex;

use crate::dna::rolling::KmerValue;
use crate::pipeline::lock;
use crate::{Error, Result};

/// So many runs of one size are merged into one, which bounds open files and read buffers.
const FAN_IN: usize = 24;
const READ_BUFFER: usize = 16 << 10;

pub struct SortedRun {
    file: File,
    /// Where each partition starts, and the last ends.
    starts: Vec<u64>,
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
        let mut out = BufWriter::with_capacity(64 << 10, tempfile::tempfile().map_err(Error::scratch)?);
        let (mut starts, mut length, mut entry) = (vec![0], 0, Vec::new());
        for partition in 0..partitions {
            fill(partition, &mut |tail, mut count| {
                entry.clear();
                entry.extend_from_slice(bytemuck::bytes_of(&tail));
                while count >= 0x80 {
                    entry.push(count as u8 | 0x80);
                    count >>= 7;
                }
                entry.push(count as u8);
                length += entry.len() as u64;
                out.write_all(&entry).map_err(Error::scratch)
            })?;
            starts.push(length);
        }
        let file = out.into_inner().map_err(|error| Error::scratch(error.into_error()))?;
        Ok(Self { file, starts, level: 0 })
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

/// A stretch of a file that other threads read too.
struct SharedFileRange<'a>(&'a File, Range<u64>);

impl Read for SharedFileRange<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min((self.1.end - self.1.start) as usize);
        self.0.read_exact_at(&mut buffer[..count], self.1.start)?;
        self.1.start += count as u64;
        Ok(count)
    }
}

fn next_entry<T: KmerValue>(reader: &mut BufReader<SharedFileRange>) -> io::Result<Option<(T, u64)>> {
    if reader.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let (mut tail, mut count, mut byte) = (T::default(), 0, [0x80]);
    reader.read_exact(bytemuck::bytes_of_mut(&mut tail))?;
    for shift in (0..64).step_by(7) {
        reader.read_exact(&mut byte)?;
        count |= u64::from(byte[0] & 0x7f) << shift;
        if byte[0] < 0x80 {
            break;
        }
    }
    Ok(Some((tail, count)))
}

/// Visits each distinct tail of one partition of some runs in order, with its total count.
pub fn merge<T: KmerValue>(
    runs: &[SortedRun],
    partition: usize,
    mut visit: impl FnMut(T, u64) -> Result<()>,
) -> Result<()> {
    let (mut readers, mut heap) = (Vec::new(), BinaryHeap::new());
    for run in runs {
        let bytes = run.starts[partition]..run.starts[partition + 1];
        let mut reader = BufReader::with_capacity(
            READ_BUFFER.min((bytes.end - bytes.start) as usize),
            SharedFileRange(&run.file, bytes),
        );
        if let Some((tail, count)) = next_entry::<T>(&mut reader).map_err(Error::scratch)? {
            heap.push(Reverse((tail, readers.len() as u32)));
            readers.push((reader, count));
        }
    }
    while let Some(&Reverse((tail, _))) = heap.peek() {
        let mut total = 0;
        while let Some(mut least) = heap.peek_mut().filter(|least| least.0.0 == tail) {
            let (reader, count) = &mut readers[least.0.1 as usize];
            total += *count;
            match next_entry(reader).map_err(Error::scratch)? {
                Some(entry) => (least.0.0, *count) = entry,
                None => drop(PeekMut::pop(least)),
            }
        }
        visit(tail, total)?;
    }
    Ok(())
}
