//! Whole records, each marked with whether it holds a motif.

use crate::dna::{Block, BlockBuilder, BlockShape, Totals};
use crate::input::Stream;
use crate::pipeline::{Flow, Outbox};
use crate::search::{BlockSearcher, search_blocks};
use crate::{Result, Scanner};

/// Some records of one block, as they were read.
pub struct MarkedRecords {
    pub input: u32,
    /// Of the whole block.
    pub read: Totals,
    text: Vec<u8>,
    /// Where each record ends in the text, and whether it holds a motif.
    records: Vec<(usize, bool)>,
}

#[derive(Clone, Copy)]
pub struct MarkedRecord<'a> {
    pub text: &'a [u8],
    pub holds_motif: bool,
}

impl MarkedRecords {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn get(&self, index: usize) -> MarkedRecord<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.records[before].0);
        let (end, holds_motif) = self.records[index];
        MarkedRecord { text: &self.text[start..end], holds_motif }
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }
}

#[derive(Default)]
struct MarkScratch {
    /// Long or circular records, cut to the scanner's shape.
    recut: Block,
    holds_motif: Vec<bool>,
}

/// Gives `sink` the records whose mark `is_wanted`, block by block.
pub fn mark_records(
    scanner: &Scanner,
    stream: &Stream,
    is_wanted: impl Fn(bool) -> bool + Sync,
    sink: impl FnMut(MarkedRecords) -> Result<Flow> + Send,
) -> Result<()> {
    let shape = &scanner.shape;
    let work =
        |searcher: &mut BlockSearcher, scratch: &mut MarkScratch, block: &Block, outbox: &Outbox<_>| {
            let Some(first) = block.spans.first() else { return Ok(()) };
            let MarkScratch { recut, holds_motif } = scratch;
            holds_motif.clear();
            holds_motif.resize(block.spans.len(), false);
            let mut search = |block: &Block| {
                searcher.search(block, |span, _| {
                    holds_motif[(span.record - first.record) as usize] = true;
                    Ok(())
                })
            };
            if block.len() <= 4 * shape.size && !block.spans.iter().any(|span| span.circular) {
                search(block)?;
            } else {
                let mut builder = BlockBuilder::new(shape, recut, search);
                block.spans.iter().try_for_each(|span| builder.push_span(block, span))?;
                builder.flush()?;
            }
            let marked = copy_records(block, holds_motif, &is_wanted);
            let bytes = marked.text.capacity();
            outbox.send_sized(marked, bytes)
        };
    search_blocks(scanner, stream, &BlockShape { whole_records: true, ..shape.clone() }, work, sink)
}

fn copy_records(block: &Block, holds_motif: &[bool], is_wanted: impl Fn(bool) -> bool) -> MarkedRecords {
    let wanted = block.originals.iter().zip(holds_motif).filter(|&(_, &holds)| is_wanted(holds));
    let mut text = Vec::with_capacity(wanted.clone().map(|(original, _)| original.len() + 1).sum());
    let mut records = Vec::new();
    for (original, &holds) in wanted {
        text.extend_from_slice(&block.text[original.clone()]);
        if !matches!(text.last(), Some(b'\n' | b'\r')) {
            text.push(b'\n');
        }
        records.push((text.len(), holds));
    }
    MarkedRecords { input: block.spans[0].input, read: block.totals(), text, records }
}
