//! The workers' side of a scan, and the way from there to the sinks.

use super::rows::HitRows;
use super::sink::HitSink;
use crate::Result;
use crate::commands::places::Restriction;
use crate::dna::alphabet::is_plain;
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
    /// The bases to list on each side of a hit.
    pub flank: usize,
    /// The widths of the matrices whose windows are to be counted.
    pub widths: &'a [usize],
}

/// Some of a block's results.
#[derive(Default)]
struct HitBatch {
    rows: Vec<u8>,
    list: HitList,
    hits: u64,
    read: Totals,
    windows: Vec<u64>,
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
    pub has_stopped_early: bool,
}

/// Searches a source. Rows that the workers format go to `writer`, and listed hits to `sink`.
pub fn search(
    finder: &dyn Finder,
    source: &dyn Source,
    restriction: &Restriction,
    content: BatchContent,
    mut writer: Option<&mut TableWriter>,
    sink: &mut dyn HitSink,
) -> Result<Searched> {
    let mut searched = Searched::default();
    let work = |searcher: &mut BlockSearcher,
                (scratch, room): &mut (BatchScratch, Block),
                block: &Block,
                outbox: &Outbox<_>| {
        let mut batch = HitBatch {
            rows: Vec::with_capacity(scratch.rows_capacity),
            read: block.totals(),
            ..HitBatch::default()
        };
        if let Some(first) = block.spans.first().filter(|_| content.lists_lengths) {
            batch.list.push_record(&RecordInfo::of(first, &block.id(first)));
        }
        let block = restriction.apply(block, room);
        batch.windows = count_windows(block, content.widths);
        search_block(content, searcher, scratch, block, batch, outbox)
    };
    search_blocks(finder, source, &restriction.shape, work, |batch: HitBatch| {
        searched.read += batch.read;
        searched.hits += batch.hits;
        sink.windows(&batch.windows);
        if let Some(writer) = &mut writer {
            writer.write(&batch.rows)?;
        }
        for (mut record, hits) in batch.list.records() {
            record.number += source.records_before(record.input);
            sink.record(&record)?;
            if sink.hits(&record, hits)? == Flow::Stop {
                searched.has_stopped_early = true;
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
    mut batch: HitBatch,
    outbox: &Outbox<HitBatch>,
) -> Result<()> {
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
            let mut hit = FoundHit::new(block, span, found);
            if content.flank > 0 {
                hit.flanks = block.flanks(span, found.range(), content.flank);
            }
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

/// For each width, the windows of plain bases that start in the block.
fn count_windows(block: &Block, widths: &[usize]) -> Vec<u64> {
    let mut windows = vec![0; widths.len()];
    for span in block.spans.iter().filter(|_| !widths.is_empty()) {
        let mut start = span.own.start;
        for plain in block.codes[start..span.codes.end].split(|&code| !is_plain(code)) {
            for (count, &width) in
                windows.iter_mut().zip(widths).filter(|&(_, &width)| width <= span.longest_hit())
            {
                *count +=
                    (plain.len() + 1).saturating_sub(width).min(span.own.end.saturating_sub(start)) as u64;
            }
            start += plain.len() + 1;
        }
    }
    windows
}
