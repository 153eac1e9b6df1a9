//! Ranges of the stored text as a source of blocks.

use std::ops::Range;
use std::sync::Mutex;

use super::open::Index;
use super::text::PackedReference;
use crate::dna::{Block, BlockBuilder, BlockShape, RecordInfo, packed};
use crate::pipeline::{self, BlockWork, Job, LaneOrder, RawSink, Source, lock};
use crate::{Monitor, Result};

/// A span costs about as much as this many bases.
const SPAN_COST: usize = 64;

/// The positions of an index at which hits are looked for.
pub struct TextRanges<'a> {
    pub(super) reference: PackedReference<'a>,
    /// Sorted and apart.
    pub(super) starts: Vec<Range<usize>>,
    monitor: Monitor,
}

impl<'a> TextRanges<'a> {
    pub(super) fn new(index: &'a Index, starts: Vec<Range<usize>>) -> Self {
        const BASES_A_PAGE: usize = 16 << 10;
        index.expect_reads(starts.iter().map(|range| 1 + range.len() / BASES_A_PAGE).sum());
        Self { reference: index.reference(), starts, monitor: Monitor::new() }
    }

    /// Some regions of each record.
    pub fn of_regions<'b>(index: &'a Index, regions_of: impl Fn(&RecordInfo) -> &'b [Range<u64>]) -> Self {
        let (catalog, mut starts) = (index.catalog(), Vec::new());
        for number in 0..catalog.len() {
            let bases = catalog.bases(number);
            let place = |position: u64| bases.end.min(bases.start.saturating_add(position as usize));
            let regions = regions_of(&catalog.record(number))
                .iter()
                .map(|region| place(region.start)..place(region.end));
            starts.extend(regions.filter(|region| !region.is_empty()));
        }
        Self::new(index, starts)
    }

    /// All of a reference that is in memory.
    pub fn in_memory(reference: PackedReference<'a>) -> Self {
        Self {
            reference,
            starts: std::iter::once(0..reference.text.limit).collect(),
            monitor: Monitor::new(),
        }
    }

    pub fn whole(index: &'a Index) -> Self {
        Self::new(index, std::iter::once(0..index.text().limit).collect())
    }

    /// Lets a monitor end the reading.
    pub fn watched_by(self, monitor: &Monitor) -> Self {
        Self { monitor: monitor.clone(), ..self }
    }

    fn unpack(
        &self,
        range: Range<usize>,
        shape: &BlockShape,
        builder: &mut BlockBuilder<impl FnMut(&Block) -> Result<()>>,
    ) -> Result<()> {
        let PackedReference { catalog, text } = self.reference;
        for number in catalog.number_at(range.start)..catalog.len() {
            let bases = catalog.bases(number);
            if bases.start >= range.end {
                break;
            }
            let mut record = catalog.record(number);
            record.circular = shape.circles.contain(record.id, record.circular);
            let position = |at: usize| (at.clamp(bases.start, bases.end) - bases.start) as u64;
            builder.push(&record, position(range.start)..position(range.end), |wanted, codes| {
                let (first, filled) = (bases.start + wanted.start as usize, codes.len());
                packed::unpack(text.words, first..bases.start + wanted.end as usize, codes);
                catalog.restore(first, &mut codes[filled..]);
                Ok(())
            })?;
        }
        Ok(())
    }
}

impl Source for TextRanges<'_> {
    fn run(&self, shape: &BlockShape, workers: usize, work: &BlockWork, sink: &mut RawSink) -> Result<()> {
        self.reference.catalog.warn_of_unknown_circles(&shape.circles, &self.monitor);
        let pieces =
            Mutex::new(self.starts.iter().flat_map(|range| pipeline::pieces(range.clone(), shape.size)));
        let blocks: Vec<Mutex<Block>> = (0..workers).map(|_| Mutex::default()).collect();
        let run = |job: &Job| {
            let (mut ranges, mut size) = (Vec::new(), 0);
            for piece in lock(&pieces).by_ref() {
                size += shape.before + piece.len() + shape.after + SPAN_COST;
                ranges.push(piece);
                if size >= shape.size {
                    break;
                }
            }
            job.release_lane(size >= shape.size);
            self.monitor.check()?;
            let mut block = lock(&blocks[job.worker]);
            let mut builder = BlockBuilder::new(shape, &mut block, |block| work(job, block));
            ranges.into_iter().try_for_each(|range| self.unpack(range, shape, &mut builder))?;
            builder.flush()
        };
        pipeline::run_lanes(1, LaneOrder::OneByOne, workers, &run, sink)
    }
}
