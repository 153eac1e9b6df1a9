//! The tables that count hits.

use super::sink::{HitSink, RecordChange};
use crate::Result;
use crate::dna::RecordInfo;
use crate::output::table::{RowContext, RowFormatter, Schema, TableWriter};
use crate::pipeline::{Flow, MORE};
use crate::search::{FoundHit, MotifNames};

/// What a table of counts has a row for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CountBy {
    /// Each motif, zeros included: `motif,pattern,hits`.
    Motif,
    /// Each record and motif that has hits: `seq_id,motif,hits`.
    Record,
    /// Each motif and each distance from 0 to the most allowed, zeros included: `motif,pattern,distance,hits`.
    Distance,
}

impl CountBy {
    pub(super) fn schema(self) -> Schema {
        match self {
            Self::Motif => Schema::default().text("motif").text("pattern").integer("hits"),
            Self::Distance => {
                Schema::default().text("motif").text("pattern").integer("distance").integer("hits")
            }
            Self::Record => Schema::default().text("seq_id").text("motif").integer("hits"),
        }
    }
}

/// Counts each motif's hits in the whole run, or in each input if the table has a `file` column.
pub struct MotifCounts<'a, 'b, 'c> {
    names: &'a MotifNames,
    formatter: &'a RowFormatter,
    writer: &'a mut TableWriter<'b, 'c>,
    /// The inputs that get rows of their own, and the one that is being counted.
    inputs: u32,
    input: u32,
    /// The distances that each motif has a count for, if they are kept apart.
    distances: Option<usize>,
    pub hits: Vec<u64>,
}

impl<'a, 'b, 'c> MotifCounts<'a, 'b, 'c> {
    pub fn new(
        names: &'a MotifNames,
        distances: Option<usize>,
        inputs: usize,
        formatter: &'a RowFormatter,
        writer: &'a mut TableWriter<'b, 'c>,
    ) -> Self {
        let inputs = if formatter.has_file_column() { inputs as u32 } else { 1 };
        Self {
            names,
            formatter,
            writer,
            inputs,
            input: 0,
            distances,
            hits: vec![0; names.len() * distances.unwrap_or(1)],
        }
    }

    fn write_inputs_before(&mut self, next: u32) -> Result<()> {
        let mut text = Vec::new();
        while self.input < next {
            for (place, hits) in self.hits.iter_mut().enumerate() {
                let motif = place / self.distances.unwrap_or(1);
                let mut row = self
                    .formatter
                    .row(&mut text)
                    .text(self.names.name(motif))
                    .text(self.names.pattern(motif));
                if let Some(distances) = self.distances {
                    row = row.integer((place % distances) as u64);
                }
                row.integer(std::mem::take(hits)).finish(RowContext::of_input(self.input));
                self.writer.drain(&mut text)?;
            }
            self.input += 1;
        }
        Ok(())
    }
}

impl HitSink for MotifCounts<'_, '_, '_> {
    fn record(&mut self, record: &RecordInfo) -> Result<()> {
        self.write_inputs_before(record.input.min(self.inputs - 1))
    }

    fn hit(&mut self, _: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        let motif = hit.label.motif();
        self.hits[self.distances.map_or(motif, |distances| motif * distances + hit.distance as usize)] += 1;
        MORE
    }

    fn finish(&mut self) -> Result<()> {
        self.write_inputs_before(self.inputs)
    }
}

/// Counts each motif's hits in each record.
pub struct RecordCounts<'a, 'b, 'c> {
    names: &'a MotifNames,
    formatter: &'a RowFormatter,
    writer: &'a mut TableWriter<'b, 'c>,
    change: RecordChange,
    /// Of the current record: its escaped id, its input, each motif's hits, and the motifs that have any.
    id: Vec<u8>,
    input: u32,
    hits: Vec<u64>,
    found: Vec<usize>,
    text: Vec<u8>,
}

impl<'a, 'b, 'c> RecordCounts<'a, 'b, 'c> {
    pub fn new(
        names: &'a MotifNames,
        formatter: &'a RowFormatter,
        writer: &'a mut TableWriter<'b, 'c>,
    ) -> Self {
        let (change, id, found, text) = Default::default();
        Self { names, formatter, writer, change, id, input: 0, hits: vec![0; names.len()], found, text }
    }
}

impl HitSink for RecordCounts<'_, '_, '_> {
    fn record(&mut self, record: &RecordInfo) -> Result<()> {
        if self.change.is_new(record) {
            self.finish()?;
            self.formatter.escape_id(record.id, &mut self.id);
            self.input = record.input;
        }
        Ok(())
    }

    fn hit(&mut self, _: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        let motif = hit.label.motif();
        if self.hits[motif] == 0 {
            self.found.push(motif);
        }
        self.hits[motif] += 1;
        MORE
    }

    /// Writes the current record's rows.
    fn finish(&mut self) -> Result<()> {
        self.found.sort_unstable();
        for motif in self.found.drain(..) {
            let row = self.formatter.row(&mut self.text).escaped(&self.id).text(self.names.name(motif));
            row.integer(std::mem::take(&mut self.hits[motif])).finish(RowContext::of_input(self.input));
            self.writer.drain(&mut self.text)?;
        }
        Ok(())
    }
}
