//! Sequence files as a source of blocks. Each input is a lane of the pipeline.

use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock};

use super::reader::InputReader;
use super::stitch::{HeldRecord, Stitcher};
use crate::dna::{Block, BlockBuilder, BlockShape, Circles};
use crate::input::decode::{Decoding, SpareBuffers};
use crate::input::formats::{Chunk, FormatInfo};
use crate::input::origin::Input;
use crate::pipeline::{self, BlockWork, Flow, Job, LaneOrder, RawSink, Source, lock};
use crate::{ErrorKind, Monitor, Progress, Result};

pub struct Stream {
    pub inputs: Vec<Input>,
    pub monitor: Monitor,
    sizes: Vec<Option<u64>>,
    order: LaneOrder,
    /// What is learnt of each input as it is read.
    formats: Vec<OnceLock<FormatInfo>>,
    record_counts: Vec<OnceLock<u64>>,
    /// The records before each input, as far as that has been asked.
    running_totals: Mutex<Vec<u64>>,
}

impl Stream {
    /// Checks that every input is there, so that a missing one is reported before work starts.
    pub fn new(inputs: &[Input], monitor: &Monitor) -> Result<Self> {
        let sizes: Vec<_> = inputs.iter().map(Input::probe).collect::<Result<_>>()?;
        // Pipes are opened in order: one program may write them one after the other.
        let has_pipes = sizes.contains(&None);
        Ok(Self {
            inputs: inputs.to_vec(),
            monitor: monitor.clone(),
            sizes,
            order: if has_pipes { LaneOrder::OneByOne } else { LaneOrder::SideBySide },
            formats: vec![OnceLock::new(); inputs.len()],
            record_counts: vec![OnceLock::new(); inputs.len()],
            running_totals: Mutex::new(vec![0]),
        })
    }

    /// Inputs that are read together: the sink says, with [`Flow::SwitchTo`], which it needs next.
    pub fn in_step(inputs: &[Input], monitor: &Monitor) -> Result<Self> {
        let inputs: Vec<_> = inputs.iter().map(Input::drained_in_background).collect::<Result<_>>()?;
        Ok(Self { order: LaneOrder::InStep, ..Self::new(&inputs, monitor)? })
    }

    /// The format of an input that has given a block.
    pub fn format_of(&self, input: u32) -> &FormatInfo {
        self.formats[input as usize].get().expect("an input has a format before it has blocks")
    }

    fn total_size(&self) -> Option<u64> {
        self.sizes.iter().copied().sum()
    }
}

impl Source for Stream {
    fn run(&self, shape: &BlockShape, workers: usize, work: &BlockWork, sink: &mut RawSink) -> Result<()> {
        self.monitor.report(Progress::Reading(self.total_size()));
        let lane = |(index, input)| InputLane {
            reader: Mutex::new(None),
            stitcher: Mutex::new(Stitcher::new(Input::name(input), index, shape)),
        };
        let reading = Reading {
            stream: self,
            shape,
            total_size: self.total_size(),
            lanes: self.inputs.iter().enumerate().map(lane).collect(),
            buffers: (0..workers).map(|_| Mutex::default()).collect(),
            spare: SpareBuffers::default(),
            unseen_circles: Mutex::new(shape.circles.ids.iter().map(String::as_str).collect()),
        };
        let mut stopped_early = false;
        let mut sink = |parcel| sink(parcel).inspect(|&flow| stopped_early |= flow == Flow::Stop);
        pipeline::run_lanes(
            self.inputs.len(),
            self.order,
            workers,
            &|job| reading.run(job, work),
            &mut sink,
        )?;
        if !stopped_early {
            lock(&reading.unseen_circles).iter().for_each(|id| self.monitor.warn(Circles::unknown(id)));
        }
        Ok(())
    }

    fn records_before(&self, input: u32) -> u64 {
        let mut totals = lock(&self.running_totals);
        for earlier in totals.len() - 1..input as usize {
            let total = totals[earlier] + self.record_counts[earlier].get().copied().unwrap_or(0);
            totals.push(total);
        }
        totals[input as usize]
    }
}

struct InputLane<'a> {
    /// `None` before the input is opened, and once it has been read.
    reader: Mutex<Option<InputReader<'a>>>,
    stitcher: Mutex<Stitcher<'a>>,
}

/// A worker's buffers, reused from chunk to chunk.
#[derive(Default)]
struct ReadBuffers {
    block: Block,
    scratch: Vec<u8>,
    /// The block again, with context that wraps round its circular records.
    wrapped: Block,
}

/// One pass over a stream.
struct Reading<'a> {
    stream: &'a Stream,
    shape: &'a BlockShape,
    total_size: Option<u64>,
    lanes: Vec<InputLane<'a>>,
    buffers: Vec<Mutex<ReadBuffers>>,
    spare: SpareBuffers,
    /// The ids that were asked to be circular, and that no record has had yet.
    unseen_circles: Mutex<BTreeSet<&'a str>>,
}

impl Reading<'_> {
    /// Takes one chunk from its file to `work`.
    fn run(&self, job: &Job, work: &BlockWork) -> Result<()> {
        let mut buffers = lock(&self.buffers[job.worker]);
        let ReadBuffers { block, scratch, wrapped } = &mut *buffers;
        self.stream.monitor.check()?;
        let held = self.read_block(job, block, scratch).map_err(|error| match error.kind() {
            ErrorKind::Closed => error,
            _ => match &mut *lock(&self.lanes[job.lane()].reader) {
                Some(reader) => reader.root_cause(error),
                None => error,
            },
        })?;
        self.note_ids(block, held.as_ref());
        // A consumer of whole records needs the file's text, and wraps circles itself.
        if self.shape.whole_records || (held.is_none() && !block.spans.iter().any(|span| span.circular)) {
            return work(job, block);
        }
        let mut builder = BlockBuilder::new(self.shape, wrapped, |block| work(job, block));
        if let Some(mut held) = held {
            let (record, fetch) = held.open();
            builder.push(&record, 0..record.length, fetch)?;
        }
        block.spans.iter().try_for_each(|span| builder.push_span(block, span))?;
        builder.flush()
    }

    fn read_block(&self, job: &Job, block: &mut Block, scratch: &mut Vec<u8>) -> Result<Option<HeldRecord>> {
        let (index, lane) = (job.lane(), &self.lanes[job.lane()]);
        block.letters = None;
        let chunk = self.next_chunk(index, block)?;
        job.release_lane(!chunk.is_last);
        if let Some(unread) = &chunk.unread {
            unread.read(&mut block.text).map_err(|error| self.stream.inputs[index].failure(error))?;
        }
        let parsed = (chunk.parse)(block, scratch);
        job.in_turn(|| {
            let mut stitcher = lock(&lane.stitcher);
            let held = stitcher.stitch(block, &chunk, parsed, scratch)?;
            if chunk.is_last {
                self.stream.record_counts[index].get_or_init(|| stitcher.records);
                lock(&lane.reader).take().map_or(Ok(()), |reader| reader.check_unchanged())?;
            }
            Ok(held)
        })
    }

    fn next_chunk(&self, index: usize, block: &mut Block) -> Result<Chunk> {
        let (stream, lane) = (self.stream, &self.lanes[index]);
        let mut slot = lock(&lane.reader);
        if let Some(reader) = &mut *slot {
            return reader.next_chunk(block);
        }
        let reader = InputReader::open(
            &stream.inputs[index],
            self.shape,
            &stream.monitor,
            self.decoding(index),
            &self.spare,
        )?;
        let mut stitcher = lock(&lane.stitcher);
        stitcher.record_noun = stream.formats[index].get_or_init(|| reader.format()).record_noun;
        stitcher.lines = reader.dropped_lines;
        drop(stitcher);
        slot.insert(reader).next_chunk(block)
    }

    /// An input that is most of the run gets a thread for its decoder. Among several, the workers
    /// each decode one.
    fn decoding(&self, index: usize) -> Decoding {
        let is_most = match (self.stream.sizes[index], self.total_size) {
            (Some(size), Some(total)) => 3 * size > 2 * total,
            _ => self.stream.order == LaneOrder::OneByOne,
        };
        if is_most && self.buffers.len() > 1 { Decoding::OwnThread } else { Decoding::Inline }
    }

    fn note_ids(&self, block: &Block, held: Option<&HeldRecord>) {
        if self.shape.circles.ids.is_empty() {
            return;
        }
        let mut unseen = lock(&self.unseen_circles);
        for span in block.spans.iter().filter(|span| span.circular) {
            unseen.remove(&*block.id(span));
        }
        if let Some(held) = held {
            unseen.remove(held.id());
        }
    }
}
