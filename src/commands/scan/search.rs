//! The workers' side of a scan, and the way from there to the sinks.

use super::rows::HitRows;
use super::sink::HitSink;
use crate::Result;
use crate::dna::{Block, RecordInfo, Totals};
use crate::output::table::TableWriter;
use crate::pipeline::{Flow, MORE, Outbox, Source};
use crate::search::{BlockSearcher, Finder, FoundHit, HitList, search_blocks};

/// The bytes at which a worker sends a batch before its block is done.
const BATCH_BYTES: usize = 512 << 10;

/// What the workers make of their hits.
#[derive(Clone, Copy, Default)]
pub struct BatchContent<'a> {
    /// Rows, where every hit gets one.
    pub rows: Option<&'a HitRows<'a>>,
    /// A list of the hits, where a sink must see each.
    pub lists_hits: bool,
    pub lists_bases: bool,
    /// A plot needs the length of its record, which may end in a block without hits.
    pub lists_lengths: bool,
}

/// Some of a block's results.
#[derive(Default)]
struct HitBatch {
    rows: Vec<u8>,
    list: HitList,
    hits: u64,
    read: Totals,
}

impl HitBatch {
    fn send(self, outbox: &Outbox<Self>) -> Result<()> {
        let bytes = self.rows.len() + self.list.bytes();
        outbox.send_sized(self, bytes)
    }
}

#[derive(Default)]
struct BatchScratch {
    /// The current record's id, escaped.
    id: Vec<u8>,
    /// Growing a large buffer copies it, so the rows start with what the last block needed.
    rows_capacity: usize,
}

/// What was read, and the hits found before any selection.
#[derive(Default)]
pub struct Searched {
    pub read: Totals,
    pub hits: u64,
}

/// Searches a source. Rows that the workers format go to `writer`, and listed hits to `sink`.
pub fn search(
    finder: &dyn Finder,
    source: &dyn Source,
    content: BatchContent,
    mut writer: Option<&mut TableWriter>,
    sink: &mut dyn HitSink,
) -> Result<Searched> {
    let mut searched = Searched::default();
    let work =
        |searcher: &mut BlockSearcher, scratch: &mut BatchScratch, block: &Block, outbox: &Outbox<_>| {
            search_block(content, searcher, scratch, block, outbox)
        };
    search_blocks(finder, source, finder.shape(), work, |batch: HitBatch| {
        searched.read += batch.read;
        searched.hits += batch.hits;
        if let Some(writer) = &mut writer {
            writer.write(&batch.rows)?;
        }
        for (mut record, hits) in batch.list.records() {
            record.number += source.records_before(record.input);
            sink.record(&record)?;
            if sink.hits(&record, hits)? == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }
        MORE
    })?;
    sink.finish()?;
    Ok(searched)
}

fn search_block(
    content: BatchContent,
    searcher: &mut BlockSearcher,
    scratch: &mut BatchScratch,
    block: &Block,
    outbox: &Outbox<HitBatch>,
) -> Result<()> {
    let rows = Vec::with_capacity(scratch.rows_capacity);
    let mut batch = HitBatch { rows, read: block.totals(), ..HitBatch::default() };
    if let Some(first) = block.spans.first().filter(|_| content.lists_lengths) {
        batch.list.push_record(&RecordInfo::of(first, &block.id(first)));
    }
    searcher.search(block, |span, matches| {
        let id = block.id(span);
        let record = RecordInfo::of(span, &id);
        if let Some(rows) = content.rows {
            rows.formatter.escape_id(&id, &mut scratch.id);
        }
        if content.lists_hits {
            batch.list.push_record(&record);
        }
        batch.hits += matches.len() as u64;
        for found in matches {
            let hit = FoundHit::new(block, span, found);
            if let Some(rows) = content.rows {
                rows.push(&scratch.id, &record, &hit, &mut batch.rows);
            }
            if content.lists_hits {
                batch.list.push(&hit, content.lists_bases);
            }
            if batch.rows.len() + batch.list.bytes() >= BATCH_BYTES {
                let next = HitBatch { rows: Vec::with_capacity(batch.rows.len()), ..HitBatch::default() };
                std::mem::replace(&mut batch, next).send(outbox)?;
                if content.lists_hits {
                    batch.list.push_record(&record);
                }
            }
        }
        Ok(())
    })?;
    scratch.rows_capacity = batch.rows.len() + batch.rows.len() / 4;
    batch.send(outbox)
}
