//! Sequence files as a stream of blocks.

use std::collections::BTreeSet;
use std::io::{Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, OnceLock};

use super::chunk::{Chunk, Chunker};
use super::sniff::Format;
use super::stitch::{Circle, Stitcher};
use super::translate::Translator;
use super::{Input, Observer, Quiet, Source, fasta, fastq};
use crate::dna::{Block, Circles, Cutter, Record, Shape};
use crate::pipeline::{self, Flow, Outbox, Relay, lock};
use crate::simd::Simd;
use crate::{Error, ErrorKind, Result};

/// Inputs that are read one after another.
pub struct Stream<'a> {
    pub inputs: &'a [Input],
    pub observer: Arc<dyn Observer>,
    size: Option<u64>,
}

/// A worker's buffers, reused from chunk to chunk.
#[derive(Default)]
struct Buffers {
    block: Block,
    letters: Vec<u8>,
    /// The block again, with its circles closed.
    closed: Block,
}

impl<'a> Stream<'a> {
    /// Checks that every input is there, so that a missing one is reported before work starts.
    pub fn new(inputs: &'a [Input], observer: Arc<dyn Observer>) -> Result<Self> {
        let sizes: Vec<_> = inputs.iter().map(Input::probe).collect::<Result<_>>()?;
        Ok(Self { inputs, observer, size: sizes.into_iter().sum() })
    }

    pub fn quiet(inputs: &'a [Input]) -> Result<Self> {
        Self::new(inputs, Arc::new(Quiet))
    }

    /// The first input and the rest, to be read side by side. Each reports the size of both, so
    /// that their progress adds up.
    pub fn halves(&self) -> [Self; 2] {
        <[_; 2]>::from(self.inputs.split_at(1)).map(|inputs| Self {
            inputs,
            observer: self.observer.clone(),
            size: self.size,
        })
    }

    /// Parses a chunk and stitches it to its predecessor.
    fn parse<T>(
        &self,
        shape: &Shape,
        chunk: Chunk,
        buffers: &mut Buffers,
        relay: &Relay<Stitcher>,
        job: &Outbox<T>,
    ) -> Result<Option<Circle>> {
        let Buffers { block, letters, .. } = buffers;
        let skip_lowercase = self.inputs[chunk.input].skip_lowercase;
        let translator = Translator { simd: Simd::chosen(), skip_lowercase };
        if chunk.format == Format::Fastq {
            let mut parse = |block: &mut Block| fastq::parse(block, chunk.is_last, letters, translator);
            let parsed = parse(block);
            relay.visit(job, |stitcher| stitcher.fastq(block, chunk, parsed, parse)).map(|()| None)
        } else {
            let (headroom, bare) = (shape.before + shape.after, chunk.format == Format::Bare);
            let lines = fasta::parse(block, headroom, chunk.mid_line, bare, translator);
            relay.visit(job, |stitcher| stitcher.fasta(block, chunk, lines))
        }
    }
}

impl Source for Stream<'_> {
    fn run<W: Send, T: Send>(
        &self,
        shape: &Shape,
        workers: &mut [W],
        work: impl Fn(&mut W, &Block, &Outbox<T>) -> Result<()> + Sync,
        mut sink: impl FnMut(T) -> Result<Flow> + Send,
    ) -> Result<()> {
        self.observer.stage("reading", self.size);
        let mut chunker = Chunker::new(self.inputs, &self.observer, shape);
        let relay = Relay::new(Stitcher::new(self.inputs, shape));
        let unseen = Unseen::new(&shape.circles);
        let mut workers: Vec<_> = workers.iter_mut().map(|worker| (worker, Buffers::default())).collect();
        let (mut stopped_early, faulty_input) = (false, OnceLock::new());
        let outcome = pipeline::ordered(
            &mut workers,
            |(_, buffers)| chunker.next(&mut buffers.block.text),
            |(worker, buffers), chunk, outbox| {
                let (chunk, deferred) = chunk?;
                if let Some(deferred) = deferred {
                    let read = deferred.read(&mut buffers.block.text);
                    self.observer.advance(read.map_err(|e| self.inputs[chunk.input].failure(&e))?);
                }
                let circle = self.parse(shape, chunk, buffers, &relay, outbox).inspect_err(|error| {
                    if error.kind() == ErrorKind::Input {
                        faulty_input.get_or_init(|| (chunk.input, error.to_string()));
                    }
                })?;
                let Buffers { block, closed, .. } = buffers;
                unseen.strike(block, circle.as_ref());
                // A consumer of whole records needs the file's text, and closes circles itself.
                if shape.circles == Circles::None || shape.whole_records {
                    return work(worker, block, outbox);
                }
                let mut cutter = Cutter::new(shape, closed, |block| work(worker, block, outbox));
                if let Some(circle) = circle {
                    push_circle(&mut cutter, circle, chunk.input as u32)?;
                }
                for span in &block.spans {
                    cutter.push_span(block, span)?;
                }
                cutter.flush()
            },
            |item| sink(item).inspect(|flow| stopped_early |= flow.is_break()),
        );
        outcome.map_err(|error| {
            let faulty = faulty_input.into_inner().filter(|(_, fault)| *fault == error.to_string());
            faulty.and_then(|(input, _)| chunker.underlying_failure(input)).unwrap_or(error)
        })?;
        if !stopped_early {
            lock(&unseen.0).iter().for_each(|id| self.observer.warn(&Circles::unknown(id)));
        }
        Ok(())
    }
}

fn push_circle(
    cutter: &mut Cutter<impl FnMut(&Block) -> Result<()>>,
    circle: Circle,
    input: u32,
) -> Result<()> {
    let Circle { id, number, length, mut codes } = circle;
    cutter.push(&Record { id: &id, number, input, length, continues: false }, 0..length, |range, out| {
        let start = out.len();
        out.resize(start + (range.end - range.start) as usize, 0);
        let sought = codes.seek(SeekFrom::Start(range.start));
        sought.and_then(|_| codes.read_exact(&mut out[start..])).map_err(Error::scratch)
    })
}

/// The ids of circles that no record has had yet.
struct Unseen<'a>(Mutex<BTreeSet<&'a str>>);

impl<'a> Unseen<'a> {
    fn new(circles: &'a Circles) -> Self {
        Self(Mutex::new(circles.ids().collect()))
    }

    fn strike(&self, block: &Block, circle: Option<&Circle>) {
        let mut ids = lock(&self.0);
        if !ids.is_empty() {
            let spans = block.spans.iter().map(|span| block.id(span));
            for id in spans.chain(circle.map(|circle| circle.id.as_str().into())) {
                ids.remove(&*id);
            }
        }
    }
}
