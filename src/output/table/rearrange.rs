//! BED, GFF3, FASTA and JSON Lines. A row's cells are first written in order, as for CSV, and then moved
//! to where the format wants them.

use std::cell::Cell;
use std::ops::Range;

use super::format::Format;
use super::landmarks;
use super::schema::{ColumnKind, Feature, Schema};
use crate::dna::RecordInfo;
use crate::{Error, Result};

/// Follows each cell until the row is rewritten. No UTF-8 text has this byte.
pub const CELL_END: u8 = 0xff;

const BED_MAX_SCORE: u64 = 1000;
const BED_MAX_NAME: usize = 255;
/// The places of the cells that every table of positions starts with.
const SEQ_ID: usize = 0;
const START: usize = 1;
const END: usize = 2;

/// What a row has besides its cells.
#[derive(Clone, Copy, Default)]
pub struct RowContext {
    pub input: u32,
    /// The length of the record, if it is circular.
    pub circle: Option<u64>,
    /// BED's score, where the score column is no integer.
    pub bed_score: u64,
}

impl RowContext {
    pub fn of_input(input: u32) -> Self {
        Self { input, ..Self::default() }
    }

    #[inline]
    pub fn of_record(record: &RecordInfo) -> Self {
        Self { input: record.input, circle: record.circular.then_some(record.length), bed_score: 0 }
    }
}

pub struct Rearranger {
    schema: Schema,
    layout: RowLayout,
}

enum RowLayout {
    Json,
    Fasta,
    Bed(FeatureCells),
    Gff3(FeatureCells),
}

/// The places of the cells that a feature is made of.
#[derive(Clone, Copy)]
struct FeatureCells {
    kind: &'static str,
    name: usize,
    score: usize,
    strand: Option<usize>,
}

impl Rearranger {
    pub fn new(schema: &Schema, format: Format) -> Result<Self> {
        let cells = |Feature { kind, name, score }| {
            let (name, score) = (schema.place_of(name)?, schema.place_of(score)?);
            Some(FeatureCells { kind, name, score, strand: schema.place_of("strand") })
        };
        let layout = match (format, schema.feature.and_then(cells)) {
            (Format::Bed, Some(cells)) => RowLayout::Bed(cells),
            (Format::Gff3, Some(cells)) => RowLayout::Gff3(cells),
            (Format::Jsonl, _) => RowLayout::Json,
            (Format::Fasta, Some(_)) => RowLayout::Fasta,
            _ => {
                let columns = schema.names().join(",");
                let formats = if format == Format::Fasta {
                    "FASTA holds sequences with their"
                } else {
                    "BED and GFF3 hold"
                };
                return Err(Error::request(format_args!(
                    "{formats} positions, and this table ({columns}) has none; use --format csv, tsv or jsonl"
                )));
            }
        };
        Ok(Self { schema: schema.clone(), layout })
    }

    /// Replaces the cells from `start` on with their row.
    #[inline(never)]
    pub fn rewrite(&self, out: &mut Vec<u8>, start: usize, context: RowContext) {
        thread_local! {
            /// Kept from row to row: allocating it would take a fifth of the time.
            static CELLS: Cell<Vec<Range<usize>>> = const { Cell::new(Vec::new()) };
        }
        let (mut cells, mut next) = (CELLS.take(), start);
        cells.clear();
        for (end, _) in (start..).zip(&out[start..]).filter(|&(_, &byte)| byte == CELL_END) {
            cells.push(next..end);
            next = end + 1;
        }
        let mut line = OutputLine { out, cells };
        match self.layout {
            RowLayout::Json => self.json(&mut line),
            RowLayout::Fasta => self.fasta(&mut line),
            RowLayout::Bed(feature) => self.bed(feature, context, &mut line),
            RowLayout::Gff3(feature) => self.gff3(feature, context, &mut line),
        }
        CELLS.set(line.cells);
        out.drain(start..next);
    }

    fn json(&self, line: &mut OutputLine) {
        for (place, column) in self.schema.columns.iter().enumerate() {
            let quote = if column.kind == ColumnKind::Text { "\"" } else { "" };
            line.put(if place == 0 { "{\"" } else { ",\"" }).put(column.name).put("\":");
            line.put(quote).cell(place).put(quote);
        }
        line.put("}\n");
    }

    /// A header, and the column `product` if there is one. Otherwise the sequence is still to be written.
    fn fasta(&self, line: &mut OutputLine) {
        line.put(">").cell(SEQ_ID).put(":").cell(START).put("-").cell(END);
        let sequence = self.schema.place_of("product");
        for (place, column) in self.schema.columns.iter().enumerate().skip(END + 1) {
            if Some(place) != sequence && !line.cells[place].is_empty() {
                line.put(" ").put(column.name).put("=").cell(place);
            }
        }
        line.put("\n");
        if let Some(place) = sequence {
            line.cell(place).put("\n");
        }
    }

    /// A feature over a circle's origin is two lines.
    fn bed(&self, feature: FeatureCells, context: RowContext, line: &mut OutputLine) {
        let (start, end) = (line.integer(START) - 1, line.integer(END));
        let is_integer = self.schema.columns[feature.score].kind == ColumnKind::Integer;
        let score = if is_integer { line.integer(feature.score) } else { context.bed_score };
        line.shorten(feature.name, BED_MAX_NAME);
        let origin = context.circle.unwrap_or(end).min(end);
        for part in [start..origin, 0..end - origin].into_iter().filter(|part| !part.is_empty()) {
            line.cell(SEQ_ID).put("\t").number(part.start).put("\t").number(part.end).put("\t");
            line.name(feature).put("\t").number(score.min(BED_MAX_SCORE)).put("\t");
            line.strand(feature).put("\n");
        }
    }

    fn gff3(&self, feature: FeatureCells, context: RowContext, line: &mut OutputLine) {
        if let Some(length) = context.circle {
            if line.integer(END) > length {
                line.out.push(landmarks::LANDMARK);
                line.cell(SEQ_ID).put("\tdnasift\tregion\t1\t").number(length).put("\t.\t.\t.\tID=");
                line.cell(SEQ_ID).put(";Is_circular=true\n");
            }
            line.out.push(landmarks::CIRCULAR_ROW);
        }
        line.cell(SEQ_ID).put("\tdnasift\t").put(feature.kind).put("\t").cell(START).put("\t").cell(END);
        line.put("\t").cell(feature.score).put("\t").strand(feature).put("\t.\tName=").name(feature);
        for (place, column) in self.schema.columns.iter().enumerate().skip(END + 1) {
            // GFF3 has no empty values.
            if !["strand", "motif"].contains(&column.name) && !line.cells[place].is_empty() {
                line.put(";").put(column.name).put("=").cell(place);
            }
        }
        line.put("\n");
    }
}

/// The line that is written after the cells, from copies of them.
struct OutputLine<'a> {
    out: &'a mut Vec<u8>,
    cells: Vec<Range<usize>>,
}

impl OutputLine<'_> {
    fn put(&mut self, text: &str) -> &mut Self {
        self.out.extend_from_slice(text.as_bytes());
        self
    }

    fn number(&mut self, number: u64) -> &mut Self {
        self.out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        self
    }

    fn cell(&mut self, place: usize) -> &mut Self {
        self.out.extend_from_within(self.cells[place].clone());
        self
    }

    fn name(&mut self, feature: FeatureCells) -> &mut Self {
        if self.cells[feature.name].is_empty() { self.put(".") } else { self.cell(feature.name) }
    }

    fn strand(&mut self, feature: FeatureCells) -> &mut Self {
        match feature.strand {
            Some(place) => self.cell(place),
            None => self.put("."),
        }
    }

    fn integer(&self, place: usize) -> u64 {
        let digits = &self.out[self.cells[place].clone()];
        digits.iter().fold(0, |number, digit| 10 * number + u64::from(digit - b'0'))
    }

    /// Cuts a cell to at most `bytes`, between two characters.
    fn shorten(&mut self, place: usize, bytes: usize) {
        let cell = &mut self.cells[place];
        if cell.len() > bytes {
            let kept = &self.out[cell.start..cell.start + bytes];
            cell.end = cell.start + kept.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
        }
    }
}
