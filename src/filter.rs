//! Keeping the records that hold a motif, alone or in pairs.

mod paired;

use std::ops::Range;

pub use paired::write_pairs;

use crate::destination::Destination;
use crate::dna::{Block, Circles, Cutter, Shape, Span, Totals};
use crate::input::{Source, Stream};
use crate::output::Run;
use crate::pipeline::{self, Flow, MORE, Outbox};
use crate::search::{Match, Worker};
use crate::{Error, Result, Scanner};

#[derive(Default)]
struct Marker {
    worker: Worker<Scanner>,
    /// A long or circular record, cut to the scanner's shape.
    recut: Block,
    holds_motif: Vec<bool>,
}

/// Gives `sink` what `gather` makes of each block of whole records and their marks.
fn mark<T: Send>(
    scanner: &Scanner,
    stream: &Stream,
    gather: impl Fn(&Block, &[bool]) -> T + Sync,
    sink: impl FnMut(T) -> Result<Flow> + Send,
) -> Result<()> {
    let shape = &scanner.shape;
    let work = |Marker { worker, recut, holds_motif }: &mut Marker, block: &Block, outbox: &Outbox<T>| {
        let Some(first) = block.spans.first() else { return Ok(()) };
        holds_motif.clear();
        holds_motif.resize(block.spans.len(), false);
        let mut search = |block: &Block| {
            worker.search(scanner, block, |span, _: &[Match]| {
                holds_motif[(span.record - first.record) as usize] = true;
                Ok(())
            })
        };
        if shape.circles == Circles::None && block.len() <= 4 * shape.size {
            search(block)?;
        } else {
            let mut cutter = Cutter::new(shape, recut, search);
            block.spans.iter().try_for_each(|span| cutter.push_span(block, span))?;
            cutter.flush()?;
        }
        outbox.send(gather(block, holds_motif))
    };
    stream.run(&Shape { whole_records: true, ..shape.clone() }, &mut pipeline::workers(), work, sink)
}

/// Appends a record as it was read, with a line end. Bare sequence gets a header.
fn copy_record(block: &Block, index: usize, out: &mut Vec<u8>) {
    let header = block.spans[index].header.clone();
    let marker = |span: &Span| span.header.start - 1;
    let text: Range<usize> = if matches!(block.text[header.start - 1], b'>' | b'@') {
        header.start - 1..block.spans.get(index + 1).map_or(block.text.len(), marker)
    } else {
        out.extend([b">", &block.text[header.clone()], b"\n"].concat());
        0..header.start
    };
    out.extend_from_slice(&block.text[text]);
    if !matches!(out.last(), Some(b'\n' | b'\r')) {
        out.push(b'\n');
    }
}

fn run_of(read: Totals, kept: u64) -> Run {
    Run { read, figures: vec![("records_kept", kept)], ..Run::default() }
}

/// Writes the records that hold a motif, or with `invert` the others.
pub fn write(scanner: &Scanner, stream: &Stream, invert: bool, out: &mut Destination) -> Result<Run> {
    let gather = |block: &Block, holds_motif: &[bool]| {
        let (mut text, mut kept) = (Vec::new(), 0);
        for index in (0..holds_motif.len()).filter(|&index| holds_motif[index] != invert) {
            if kept == 1 {
                text.reserve(block.text.len() / 2);
            }
            copy_record(block, index, &mut text);
            kept += 1;
        }
        (text, kept, block.totals(), block.spans[0].input)
    };
    let (mut all_read, mut all_kept, mut marker) = (Totals::default(), 0, None);
    mark(scanner, stream, gather, |(text, kept, read, input)| {
        if text.first().is_some_and(|&first| *marker.get_or_insert(first) != first) {
            let cause = "one output can't hold both FASTA and FASTQ; filter this file on its own";
            return Err(Error::input(stream.inputs[input as usize].name(), cause));
        }
        all_read += read;
        all_kept += kept;
        out.write(&text).and(MORE)
    })?;
    Ok(run_of(all_read, all_kept))
}
