//! The tables of `scan`, `query` and `pwm`. Workers search and format; the ledger takes their
//! batches in order.

mod columns;
mod ledger;

pub use columns::Columns;

use super::table::{Context, Table};
use super::{Run, Style};
use crate::Result;
use crate::destination::Destination;
use crate::dna::{Block, Span, Totals};
use crate::input::Source;
use crate::pipeline::{self, Outbox};
use crate::search::{Finder, Label, Worker};
use ledger::Ledger;

/// The bytes at which a worker sends a batch before its block is done.
const BATCH: usize = 512 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Rows,
    Count,
    CountPerRecord,
}

pub struct Request<'a> {
    pub mode: Mode,
    pub style: Style,
    /// The name and the pattern of each motif.
    pub names: &'a [(&'a str, &'a str)],
    pub max_hits: Option<u64>,
    /// Whether the run's totals are wanted.
    pub totals: bool,
    /// Whether its plots are wanted too.
    pub plots: bool,
}

/// Some of a block's results.
#[derive(Default)]
struct Batch {
    rows: Vec<u8>,
    /// A note of each hit, unless the rows are all that is wanted.
    notes: Vec<Note>,
    records: Vec<RecordNote>,
    ids: String,
    read: Totals,
}

struct Note {
    label: Label,
    /// The distance, or for a matrix the p-value's order of magnitude.
    grade: u32,
    position: u64,
    /// Where its row ends in the batch.
    row_end: usize,
}

/// The record of the notes from `first_note` on.
struct RecordNote {
    number: u64,
    input: u32,
    id: std::ops::Range<usize>,
    length: u64,
    first_note: usize,
}

impl Batch {
    fn start_record(&mut self, block: &Block, span: &Span) {
        let start = self.ids.len();
        self.ids.push_str(&block.id(span));
        let (id, first_note) = (start..self.ids.len(), self.notes.len());
        self.records.push(RecordNote {
            number: span.record,
            input: span.input,
            id,
            length: span.length,
            first_note,
        });
    }

    fn size(&self) -> usize {
        self.rows.len() + self.ids.len() + size_of_val(&self.notes[..]) + size_of_val(&self.records[..])
    }
}

/// Searches a source and writes the table.
pub fn write<F: Finder, C: Columns>(
    finder: &F,
    columns: &C,
    source: &impl Source,
    request: &Request,
    out: &mut Destination,
) -> Result<Run> {
    let mut ledger = Ledger::new(request)?;
    let table = (request.mode == Mode::Rows).then(|| Table::new(C::SCHEMA, &request.style)).transpose()?;
    let table = table.map(|table| (table.escape(request.names.iter().map(|name| name.0)), table));
    if let Some((_, table)) = &table {
        out.write(&table.header())?;
    }
    let takes_notes = table.is_none() || request.max_hits.is_some() || request.totals;
    let work = |(worker, room): &mut (Worker<F>, usize), block: &Block, outbox: &Outbox<Batch>| {
        let read = if request.totals { block.totals() } else { Totals::default() };
        // Growing a large buffer copies it, so start with what the last block needed.
        let mut batch = Batch { rows: Vec::with_capacity(*room), read, ..Batch::default() };
        let mut id = Vec::new();
        // A plot needs the length of its record, which may end in a block without hits.
        if let Some(first) = block.spans.first().filter(|_| request.plots) {
            batch.start_record(block, first);
        }
        worker.search(finder, block, |span, matches| {
            if takes_notes {
                batch.start_record(block, span);
            }
            if let Some((_, table)) = &table {
                table.id(&block.id(span), &mut id);
            }
            let context =
                Context { input: span.input, circle: span.circular.then_some(span.length), bed_score: 0 };
            for found in matches {
                let (label, position) = (found.label, span.position_of(found.range().start));
                if let Some((names, table)) = &table {
                    let row =
                        columns::Row { table, id: &id, position, name: names.get(label.motif()), context };
                    columns.row(block, found, row, &mut batch.rows);
                }
                if takes_notes {
                    let grade = if request.plots { columns.grade(block, found) } else { 0 };
                    batch.notes.push(Note { label, grade, position, row_end: batch.rows.len() });
                }
                if batch.size() >= BATCH {
                    let rows = Vec::with_capacity(batch.rows.len());
                    outbox.send(std::mem::replace(&mut batch, Batch { rows, ..Batch::default() }))?;
                    if takes_notes {
                        batch.start_record(block, span);
                    }
                }
            }
            Ok(())
        })?;
        *room = batch.rows.len() + batch.rows.len() / 4;
        if batch.size() > 0 || request.totals { outbox.send(batch) } else { Ok(()) }
    };
    source.run(finder.shape(), &mut pipeline::workers(), work, |batch| ledger.enter(&batch, out))?;
    ledger.finish(C::GRADES, out)
}

/// Writes the table of `--count` from hits that are already counted, by motif and strand.
pub fn write_counted(counted: &[[u64; 3]], request: &Request, out: &mut Destination) -> Result<Run> {
    let mut ledger = Ledger::new(request)?;
    ledger.enter_counted(counted);
    ledger.finish(crate::Scanner::GRADES, out)
}
