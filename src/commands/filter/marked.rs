//! Whole records, each marked with whether it holds a motif.

use crate::commands::places::Restriction;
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
    /// The ids end to end, if they are wanted.
    ids: String,
    /// Where each record ends in the text and in the ids, and whether it holds a motif.
    records: Vec<(usize, usize, bool)>,
}

#[derive(Clone, Copy)]
pub struct MarkedRecord<'a> {
    pub text: &'a [u8],
    pub id: &'a str,
    pub holds_motif: bool,
}

impl MarkedRecords {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn get(&self, index: usize) -> MarkedRecord<'_> {
        let (start, id_start, _) = index.checked_sub(1).map_or((0, 0, false), |before| self.records[before]);
        let (end, id_end, holds_motif) = self.records[index];
        MarkedRecord { text: &self.text[start..end], id: &self.ids[id_start..id_end], holds_motif }
    }

    pub fn iter(&self) -> impl Iterator<Item = MarkedRecord<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// Which records the workers pass on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Only those with this mark.
    Marked(bool),
    All,
    AllWithIds,
}

#[derive(Default)]
struct MarkScratch {
    /// Long or circular records, cut to the scanner's shape.
    recut: Block,
    restricted: Block,
    holds_motif: Vec<bool>,
}

/// Gives `sink` the records that are wanted, block by block.
pub fn mark_records(
    scanner: &Scanner,
    stream: &Stream,
    restriction: &Restriction,
    wanted: Wanted,
    sink: impl FnMut(MarkedRecords) -> Result<Flow> + Send,
) -> Result<()> {
    let shape = &restriction.shape;
    let work =
        |searcher: &mut BlockSearcher, scratch: &mut MarkScratch, block: &Block, outbox: &Outbox<_>| {
            let Some(first) = block.spans.first() else { return Ok(()) };
            let MarkScratch { recut, restricted, holds_motif } = scratch;
            holds_motif.clear();
            holds_motif.resize(block.spans.len(), false);
            let mut search = |block: &Block| {
                searcher.search(restriction.apply(block, restricted), |span, _| {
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
            let marked = copy_records(block, holds_motif, wanted);
            let bytes = marked.text.capacity();
            outbox.send_sized(marked, bytes)
        };
    search_blocks(scanner, stream, &BlockShape { whole_records: true, ..shape.clone() }, work, sink)
}

fn copy_records(block: &Block, holds_motif: &[bool], wanted: Wanted) -> MarkedRecords {
    let all = block.originals.iter().zip(&block.spans).zip(holds_motif);
    let copied = all.filter(|&(_, &holds)| wanted != Wanted::Marked(!holds));
    let mut text = Vec::with_capacity(copied.clone().map(|((original, _), _)| original.len()).sum());
    let (mut ids, mut records) = (String::new(), Vec::new());
    for ((original, span), &holds) in copied {
        text.extend_from_slice(&block.text[original.clone()]);
        if wanted == Wanted::AllWithIds {
            ids.push_str(&block.id(span));
        }
        records.push((text.len(), ids.len(), holds));
    }
    MarkedRecords { input: block.spans[0].input, read: block.totals(), text, ids, records }
}
