//! The tables of `--count` and `--count-per-record`.

use super::Style;
use super::hits::Mode;
use super::table::{Cell, Context, Schema, Table};
use crate::Result;
use crate::destination::Destination;

/// Counts hits within a group (a record, an input or the whole run), and writes each as it ends.
pub struct Counts<'a> {
    table: Table,
    per_record: bool,
    /// The inputs that get rows of their own: all of them, or 1 that stands for all.
    inputs: u32,
    names: &'a [(&'a str, &'a str)],
    hits: Vec<u64>,
    /// The motifs with hits in the current record.
    touched: Vec<usize>,
    id: Vec<u8>,
    input: u32,
    text: Vec<u8>,
}

impl<'a> Counts<'a> {
    pub fn new(mode: Mode, style: &Style, names: &'a [(&'a str, &'a str)]) -> Result<Self> {
        let per_record = mode == Mode::CountPerRecord;
        let columns: &[&str] =
            if per_record { &["seq_id", "motif", "hits"] } else { &["motif", "pattern", "hits"] };
        let table = Table::new(Schema { columns, feature: None }, style)?;
        let inputs = style.files.as_ref().map_or(1, |files| files.len() as u32);
        let (text, hits) = (table.header(), vec![0; names.len()]);
        Ok(Self {
            table,
            per_record,
            inputs,
            names,
            hits,
            touched: Vec::new(),
            id: Vec::new(),
            input: 0,
            text,
        })
    }

    #[inline]
    pub fn add(&mut self, motif: usize, hits: u64) {
        if self.per_record && self.hits[motif] == 0 {
            self.touched.push(motif);
        }
        self.hits[motif] += hits;
    }

    pub fn start_record(&mut self, id: &str, input: u32, out: &mut Destination) -> Result<()> {
        if self.per_record {
            self.end_record(out)?;
            self.table.id(id, &mut self.id);
            self.input = input;
            return Ok(());
        }
        self.end_inputs(input.min(self.inputs - 1), out)
    }

    pub fn finish(mut self, out: &mut Destination) -> Result<()> {
        if self.per_record { self.end_record(out) } else { self.end_inputs(self.inputs, out) }?;
        out.write(&self.text)
    }

    fn end_record(&mut self, out: &mut Destination) -> Result<()> {
        let mut touched = std::mem::take(&mut self.touched);
        touched.sort_unstable();
        touched.drain(..).try_for_each(|motif| self.row(motif, out))?;
        self.touched = touched;
        Ok(())
    }

    fn end_inputs(&mut self, next: u32, out: &mut Destination) -> Result<()> {
        while self.input < next {
            (0..self.names.len()).try_for_each(|motif| self.row(motif, out))?;
            self.input += 1;
        }
        Ok(())
    }

    fn row(&mut self, motif: usize, out: &mut Destination) -> Result<()> {
        let (name, pattern) = self.names[motif];
        let hits = Cell::Int(std::mem::take(&mut self.hits[motif]));
        let cells = if self.per_record {
            [Cell::Ready(&self.id), Cell::Text(name), hits]
        } else {
            [Cell::Text(name), Cell::Text(pattern), hits]
        };
        self.table.row(cells, Context { input: self.input, ..Context::default() }, &mut self.text);
        out.write(self.text.drain(..).as_slice())
    }
}
