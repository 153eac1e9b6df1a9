//! Counting within a memory budget, and listing the result.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Mutex;

use super::counter::KmerCounter;
use super::memory_plan::MemoryPlan;
use super::positions::{self, KmerPlace, ListedKmers, Recording};
use super::spill::{self, SortedRun};
use super::store::{self, KmerLayout, Store};
use crate::dna::rolling::KmerValue;
use crate::dna::{Block, BlockShape, Totals};
use crate::input::Stream;
use crate::memory::{default_allowance, spell_size};
use crate::pipeline::{self, MORE, Outbox, lock};
use crate::{Error, Monitor, Progress, Result};

/// For each count, how many distinct k-mers have it.
pub type Spectrum = BTreeMap<u64, u64>;

/// Takes the kept k-mers, each with its count, and leaves their vector empty.
type Flush<'a> = &'a mut dyn FnMut(&mut Vec<(u128, u64)>) -> Result<()>;

/// Counted k-mers of any width.
trait Partitions: Send + Sync {
    /// Visits the k-mers of a partition that a `Sieve` keeps.
    fn sift(&self, partition: usize, sieve: &mut Sieve, flush: Flush) -> Result<()>;
}

enum HeldKmers<W, T> {
    Stores(Vec<Store<W, T>>),
    Runs(Vec<SortedRun>),
}

/// One thread's state while listing.
#[derive(Default)]
struct Sieve {
    min_count: u64,
    max_count: u64,
    chunk: usize,
    tail_bits: usize,
    room: Vec<u128>,
    kept: Vec<(u128, u64)>,
    /// The spectrum: nearly every count is small enough for the array.
    small_counts: Vec<u64>,
    large_counts: Spectrum,
}

impl<W: KmerValue, T: KmerValue> Partitions for HeldKmers<W, T> {
    fn sift(&self, partition: usize, sieve: &mut Sieve, flush: Flush) -> Result<()> {
        let Sieve { min_count, max_count, chunk, tail_bits, room, kept, small_counts, large_counts } = sieve;
        let head = (partition as u128) << *tail_bits;
        let mut singles = 0;
        let visit = |tail: T, count: u64| {
            *small_counts
                .get_mut(count as usize)
                .unwrap_or_else(|| large_counts.entry(count).or_default()) += 1;
            if (*min_count..=*max_count).contains(&count) {
                kept.push((head | tail.widen(), count));
                if kept.len() == *chunk {
                    return flush(kept);
                }
            }
            Ok(())
        };
        match self {
            Self::Stores(stores) => {
                store::each_tail(stores, partition, room, (*min_count > 1).then_some(&mut singles), visit)
            }
            Self::Runs(runs) => spill::merge(runs, partition, visit),
        }?;
        small_counts[1] += singles;
        flush(kept)
    }
}

/// The k-mers of a stream, counted but not yet listed.
pub struct CountedKmers<'a> {
    counter: &'a KmerCounter,
    layout: KmerLayout,
    budget: MemoryPlan,
    partitions: Box<dyn Partitions>,
    recording: Option<Recording>,
    monitor: Monitor,
    pub read: Totals,
}

impl<'a> CountedKmers<'a> {
    /// With `keeps_sequence`, the result can also tell positions.
    pub fn read(counter: &'a KmerCounter, stream: &Stream, keeps_sequence: bool) -> Result<Self> {
        if !(1..=64).contains(&counter.k) {
            return Err(Error::request("k must be 1 to 64"));
        } else if counter.max_count < counter.min_count {
            return Err(Error::request(format_args!(
                "the highest count is below the lowest, {}; lower --min-count",
                counter.min_count
            )));
        }
        let allowance = counter.max_memory.unwrap_or_else(default_allowance);
        let (layout, budget) = (KmerLayout::new(counter.k, counter.canonical), MemoryPlan::new(allowance));
        let (mut read, mut recording) = (Totals::default(), keeps_sequence.then(Recording::new).transpose()?);
        let sink = |(totals, recorded): (Totals, Vec<u8>)| {
            read += totals;
            recording.as_mut().map_or(Ok(()), |recording| recording.append(&recorded))
        };
        let partitions = match (counter.k, layout.tail_bits) {
            (_, ..=32) => gather::<u64, u32>(stream, layout, budget, keeps_sequence, sink),
            (..=32, _) => gather::<u64, u64>(stream, layout, budget, keeps_sequence, sink),
            (_, ..=64) => gather::<u128, u64>(stream, layout, budget, keeps_sequence, sink),
            _ => gather::<u128, u128>(stream, layout, budget, keeps_sequence, sink),
        }?;
        Ok(Self { counter, layout, budget, partitions, recording, monitor: stream.monitor.clone(), read })
    }

    /// Gives `sink` what `convert` makes of the listed k-mers, some at a time and in order. The
    /// spectrum is that of all k-mers, listed or not.
    pub fn list<R: Send + 'static>(
        &self,
        convert: impl Fn(&[(u128, u64)]) -> R + Sync,
        mut sink: impl FnMut(R) -> Result<()> + Send,
    ) -> Result<Spectrum> {
        if self.counter.top.is_none() {
            return self.in_order(convert, sink);
        }
        let (best, spectrum) = self.most_frequent()?;
        best.chunks(self.budget.chunk).try_for_each(|kmers| sink(convert(kmers)))?;
        Ok(spectrum)
    }

    /// As `list`, for the places of the listed k-mers.
    pub fn locate<R: Send + 'static>(
        mut self,
        convert: impl Fn(&[KmerPlace]) -> R + Sync,
        sink: impl FnMut(R) -> Result<()> + Send,
    ) -> Result<Spectrum> {
        let mut listed = ListedKmers::new()?;
        let spectrum = if self.counter.top.is_none() {
            self.in_order(<[_]>::to_vec, |kmers| listed.append(&kmers))?
        } else {
            let (mut best, spectrum) = self.most_frequent()?;
            best.sort_unstable();
            listed.append(&best)?;
            spectrum
        };
        let recording =
            self.recording.take().expect("positions are only asked of counts that kept their sequence");
        let (layout, budget) = (self.layout, self.budget);
        self.monitor.stage("finding positions")?;
        // The second pass needs the memory.
        drop(self);
        positions::replay(recording, listed, layout, budget, convert, sink)?;
        Ok(spectrum)
    }

    fn in_order<R: Send + 'static>(
        &self,
        convert: impl Fn(&[(u128, u64)]) -> R + Sync,
        mut sink: impl FnMut(R) -> Result<()> + Send,
    ) -> Result<Spectrum> {
        let mut sieves: Vec<Sieve> = self.budget.workers();
        for sieve in &mut sieves {
            (sieve.min_count, sieve.chunk, sieve.tail_bits) =
                (self.counter.min_count, self.budget.chunk, self.layout.tail_bits);
            sieve.max_count = self.counter.max_count;
            sieve.small_counts = vec![0; 1024];
        }
        let mut partitions = 0..self.layout.partitions();
        self.monitor.report(Progress::Stage("counting", Some(partitions.len() as u64)));
        let work = |sieve: &mut Sieve, partition, outbox: &Outbox<R>| {
            self.monitor.report(Progress::Advance(1));
            self.monitor.check()?;
            self.partitions
                .sift(partition, sieve, &mut |kept| outbox.send(convert(kept.drain(..).as_slice())))
        };
        pipeline::ordered(&mut sieves, |_| partitions.next(), work, |converted| sink(converted).and(MORE))?;
        let mut spectrum = Spectrum::new();
        for (count, kmers) in
            sieves.into_iter().flat_map(|sieve| (0..).zip(sieve.small_counts).chain(sieve.large_counts))
        {
            if kmers > 0 {
                *spectrum.entry(count).or_default() += kmers;
            }
        }
        Ok(spectrum)
    }

    /// The top k-mers, by falling count and then in order.
    fn most_frequent(&self) -> Result<(Vec<(u128, u64)>, Spectrum)> {
        let top = self.counter.top.unwrap_or(usize::MAX);
        let rank = |&(kmer, count): &(u128, u64)| (Reverse(count), kmer);
        // K-mers come in order, so a later one must beat the count of the last that is kept.
        let (mut best, mut to_beat) = (Vec::new(), 0);
        let spectrum = self.in_order(<[_]>::to_vec, |kmers| {
            for kmer in kmers {
                if kmer.1 > to_beat {
                    best.push(kmer);
                }
                if best.len() > top.saturating_add(top / 4) {
                    let (_, &mut (_, count), _) = best.select_nth_unstable_by_key(top, rank);
                    to_beat = count;
                    best.truncate(top);
                }
            }
            if size_of_val(&best[..]) > (self.budget.bytes / 4).max(1 << 20) {
                return Err(Error::request(format_args!(
                    "the top {top} k-mers need more than {}; raise --max-memory, or use --min-count instead",
                    spell_size(self.budget.bytes as u64 / 4)
                )));
            }
            Ok(())
        })?;
        best.sort_unstable_by_key(rank);
        best.truncate(top);
        Ok((best, spectrum))
    }
}

fn gather<W: KmerValue, T: KmerValue>(
    stream: &Stream,
    layout: KmerLayout,
    budget: MemoryPlan,
    keeps_sequence: bool,
    mut sink: impl FnMut((Totals, Vec<u8>)) -> Result<()> + Send,
) -> Result<Box<dyn Partitions>> {
    // Sorting copies a partition, and one k-mer can fill a partition with everything. With that,
    // and the quarter that `--top` may take, three eighths are left for the stores.
    let capacity = budget.bytes / 8 * 3 / budget.threads;
    let mut stores: Vec<_> = (0..budget.threads).map(|_| Store::<W, T>::new(layout, capacity)).collect();
    let runs = Mutex::new(Vec::new());
    let spill = |store: &mut Store<W, T>| {
        let mut room = Vec::new();
        let run = SortedRun::write(layout.partitions(), |partition, visit| {
            store::each_tail(std::slice::from_ref(store), partition, &mut room, None, visit)
        })?;
        store.clear();
        run.file_under::<T>(&runs)
    };
    let work = |store: &mut Store<W, T>, block: &Block, outbox: &Outbox<_>| {
        // With k - 1 bases of context, a block holds exactly the k-mers that it owns.
        for starts in pipeline::pieces(0..block.len(), store.step()) {
            if store.is_full() {
                spill(store)?;
            }
            store.add(&block.codes, starts)?;
        }
        let recorded = if keeps_sequence { Recording::encode(block) } else { Vec::new() };
        let bytes = recorded.len();
        outbox.send_sized((block.totals(), recorded), bytes)
    };
    pipeline::process_blocks(
        stream,
        &BlockShape::with_context(0, layout.k - 1),
        &mut stores,
        work,
        |item| sink(item).and(MORE),
    )?;
    if lock(&runs).is_empty() {
        return Ok(Box::new(HeldKmers::Stores(stores)));
    }
    stores.iter_mut().filter(|store| !store.is_empty()).try_for_each(spill)?;
    Ok(Box::new(HeldKmers::<W, T>::Runs(std::mem::take(&mut lock(&runs)))))
}
