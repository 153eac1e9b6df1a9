//! Where the listed k-mers are: a second pass over a recording of the blocks, so that a pipe works.
//!
//! If the listed k-mers don't fit in memory, each pass looks for as many as do, and records its
//! finds with each block for the next.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use super::memory_plan::MemoryPlan;
use super::store::KmerLayout;
use crate::dna::{Block, Strand, rolling};
use crate::pipeline::{self, MORE, Outbox};
use crate::simd::prefetch;
use crate::{Error, Result};

/// One occurrence of a listed k-mer.
pub struct KmerPlace<'a> {
    pub id: &'a str,
    pub record: u64,
    pub input: u32,
    pub position: u64,
    pub strand: Strand,
    pub kmer: u128,
    pub count: u64,
}

/// An unnamed temporary file that is written once and then read.
struct Tape(BufWriter<File>);

impl Tape {
    fn new() -> Result<Self> {
        Ok(Self(BufWriter::new(tempfile::tempfile().map_err(Error::scratch)?)))
    }

    fn write<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        self.0.write_all(cast_slice(items)).map_err(Error::scratch)
    }

    fn rewind(self) -> Result<BufReader<File>> {
        let mut file = self.0.into_inner().map_err(|error| Error::scratch(error.into_error()))?;
        file.rewind().map_err(Error::scratch)?;
        Ok(BufReader::new(file))
    }
}

/// The listed k-mers in order, each as its high and low half and its count.
pub struct ListedKmers {
    tape: Tape,
    count: usize,
}

impl ListedKmers {
    pub fn new() -> Result<Self> {
        Ok(Self { tape: Tape::new()?, count: 0 })
    }

    pub fn append(&mut self, kmers: &[(u128, u64)]) -> Result<()> {
        self.count += kmers.len();
        kmers
            .iter()
            .try_for_each(|&(kmer, count)| self.tape.write(&[(kmer >> 64) as u64, kmer as u64, count]))
    }
}

/// Blocks on a tape.
pub struct Recording(Tape);

#[derive(Default)]
struct RecordedBlock {
    codes: Vec<u8>,
    spans: Vec<RecordedSpan>,
    ids: Vec<u8>,
    /// The start and the count of each k-mer found so far.
    finds: Vec<[u64; 2]>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct RecordedSpan {
    /// Where it starts in the codes, and in its record.
    first: u64,
    position: u64,
    record: u64,
    input: u64,
    id_start: u64,
    id_end: u64,
}

impl Recording {
    pub fn new() -> Result<Self> {
        Tape::new().map(Self)
    }

    pub fn encode(block: &Block) -> Vec<u8> {
        let mut recorded = RecordedBlock { codes: block.codes.clone(), ..RecordedBlock::default() };
        for span in &block.spans {
            let id_start = recorded.ids.len() as u64;
            recorded.ids.extend_from_slice(block.id(span).as_bytes());
            recorded.spans.push(RecordedSpan {
                first: span.own.start as u64,
                position: span.position,
                record: span.record,
                input: span.input.into(),
                id_start,
                id_end: recorded.ids.len() as u64,
            });
        }
        recorded.encode()
    }

    pub fn append(&mut self, encoded: &[u8]) -> Result<()> {
        self.0.write(encoded)
    }
}

impl RecordedBlock {
    fn encode(&self) -> Vec<u8> {
        let lengths = [self.codes.len(), self.spans.len(), self.ids.len(), self.finds.len()];
        [cast_slice(&lengths), &self.codes[..], cast_slice(&self.spans), &self.ids, cast_slice(&self.finds)]
            .concat()
    }

    /// Reads the next block, if there is one.
    fn read(&mut self, tape: &mut BufReader<File>) -> io::Result<Option<()>> {
        fn fill<T: Pod>(items: &mut Vec<T>, len: usize, tape: &mut impl Read) -> io::Result<()> {
            items.resize(len, T::zeroed());
            tape.read_exact(cast_slice_mut(items))
        }
        if tape.fill_buf()?.is_empty() {
            return Ok(None);
        }
        let mut lengths = [0_usize; 4];
        tape.read_exact(cast_slice_mut(&mut lengths))?;
        fill(&mut self.codes, lengths[0], tape)?;
        fill(&mut self.spans, lengths[1], tape)?;
        fill(&mut self.ids, lengths[2], tape)?;
        fill(&mut self.finds, lengths[3], tape).map(Some)
    }

    fn site(&self, [at, count]: [u64; 2], layout: KmerLayout) -> KmerPlace<'_> {
        let span = self.spans.partition_point(|span| span.first <= at) - 1;
        let RecordedSpan { first, position, record, input, id_start, id_end } = self.spans[span];
        let id = str::from_utf8(&self.ids[id_start as usize..id_end as usize]).unwrap_or_default();
        let (forward, reverse) = rolling::values(&self.codes[at as usize..][..layout.k]);
        let (kmer, strand) = if layout.canonical && reverse < forward {
            (reverse, Strand::Reverse)
        } else {
            (forward, Strand::Forward)
        };
        KmerPlace { id, record, input: input as u32, position: position + at - first, strand, kmer, count }
    }
}

/// Some listed k-mers, to look up.
struct ListedTable {
    entries: Vec<[u64; 3]>,
    /// Where the entries start whose distance from the first has each value of its leading bits.
    starts: Vec<u32>,
    first: u128,
    shift: u32,
}

fn value(entry: &[u64; 3]) -> u128 {
    u128::from(entry[0]) << 64 | u128::from(entry[1])
}

impl ListedTable {
    fn read(tape: &mut impl Read, count: usize) -> io::Result<Self> {
        let mut entries = vec![[0; 3]; count];
        tape.read_exact(cast_slice_mut(&mut entries))?;
        let (first, last) = (entries.first().map_or(0, value), entries.last().map_or(0, value));
        let shift = (128 - (last - first).leading_zeros()).saturating_sub(count.max(2).ilog2() + 1);
        let mut starts = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            starts.resize(((value(entry) - first) >> shift) as usize + 1, index as u32);
        }
        starts.push(count as u32);
        Ok(Self { entries, starts, first, shift })
    }

    fn bucket(&self, kmer: u128) -> Option<usize> {
        usize::try_from(kmer.checked_sub(self.first)? >> self.shift)
            .ok()
            .filter(|&bucket| bucket < self.starts.len() - 1)
    }

    /// Adds the block's k-mers that are in the table to its finds. Each step of a look-up is taken
    /// for a batch before the next, so that the cache misses overlap.
    fn search(&self, block: &mut RecordedBlock, layout: KmerLayout) {
        const BATCH: usize = 256;
        let mut batch: Vec<(usize, u128, usize)> = Vec::with_capacity(BATCH);
        let mut finish = |batch: &mut Vec<(usize, u128, usize)>| {
            batch.retain(|&(_, _, bucket)| self.starts[bucket] < self.starts[bucket + 1]);
            batch.iter().for_each(|&(_, _, bucket)| prefetch(&self.entries, self.starts[bucket] as usize));
            for (at, kmer, bucket) in batch.drain(..) {
                let entries = &self.entries[self.starts[bucket] as usize..self.starts[bucket + 1] as usize];
                block.finds.extend(
                    entries.binary_search_by_key(&kmer, value).map(|index| [at as u64, entries[index][2]]),
                );
            }
        };
        rolling::each_kmer(&block.codes, layout.k, |at, forward: u128, reverse| {
            let kmer = if layout.canonical { forward.min(reverse) } else { forward };
            let Some(bucket) = self.bucket(kmer) else { return };
            prefetch(&self.starts, bucket);
            batch.push((at, kmer, bucket));
            if batch.len() == BATCH {
                finish(&mut batch);
            }
        });
        finish(&mut batch);
    }
}

/// What a pass makes of a block: the block with its finds, or in the last pass, results.
enum PassResult<R> {
    Recorded(Vec<u8>),
    Converted(R),
}

pub fn replay<R: Send + 'static>(
    mut recording: Recording,
    listed: ListedKmers,
    layout: KmerLayout,
    budget: MemoryPlan,
    convert: impl Fn(&[KmerPlace]) -> R + Sync,
    mut sink: impl FnMut(R) -> Result<()> + Send,
) -> Result<()> {
    // An entry takes 24 bytes and up to 8 of index; half the memory is for the blocks under way.
    let capacity = (budget.bytes / 64).clamp(16, u32::MAX as usize);
    let (mut left, mut kmers) = (listed.count, listed.tape.rewind()?);
    while left > 0 {
        let table = ListedTable::read(&mut kmers, left.min(capacity)).map_err(Error::scratch)?;
        left -= table.entries.len();
        let mut blocks = std::mem::replace(&mut recording, Recording::new()?).0.rewind()?;
        let next = |block: &mut RecordedBlock| block.read(&mut blocks).map_err(Error::scratch).transpose();
        let work = |block: &mut RecordedBlock, read: Result<()>, outbox: &Outbox<PassResult<R>>| {
            read?;
            table.search(block, layout);
            if left > 0 {
                return outbox.send(PassResult::Recorded(block.encode()));
            }
            block.finds.sort_unstable();
            block.finds.chunks(budget.chunk).try_for_each(|finds| {
                let sites: Vec<_> = finds.iter().map(|&find| block.site(find, layout)).collect();
                outbox.send(PassResult::Converted(convert(&sites)))
            })
        };
        pipeline::ordered(&mut budget.workers(), next, work, |outcome| {
            match outcome {
                PassResult::Recorded(block) => recording.append(&block),
                PassResult::Converted(results) => sink(results),
            }
            .and(MORE)
        })?;
    }
    Ok(())
}
