//! The one table writer: rows of cells in, any format out.

use super::Format;
use super::escape::Escaper;
use crate::dna::{Strand, alphabet, rolling};
use crate::{Error, Result};

/// How a table is to be written.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub format: Format,
    /// Leaves text that a spreadsheet would take for a formula as it is.
    pub verbatim: bool,
    /// The names of the inputs, if the table is to have a `file` column.
    pub files: Option<Vec<String>>,
}

pub struct Schema {
    pub columns: &'static [&'static str],
    /// For a table whose rows are places, and start with `seq_id`, `start` and `end`.
    pub feature: Option<Feature>,
}

/// Which columns go where in BED and GFF3.
#[derive(Clone, Copy)]
pub struct Feature {
    /// A term of the Sequence Ontology.
    pub kind: &'static str,
    pub strand: Option<usize>,
    pub name: usize,
    pub score: usize,
}

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    /// Text that is already escaped, by [`Table::id`] or [`Table::escape`].
    Ready(&'a [u8]),
    Text(&'a str),
    Int(u64),
    /// A number that is already spelled.
    Number(&'a str),
    Strand(Strand),
    /// Codes, and whether to spell their reverse complement.
    Bases(&'a [u8], bool),
    /// A k-mer's value, and k.
    Kmer(u128, usize),
}

/// What a row has besides its cells.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub input: u32,
    /// The length of the record, if it is a circle.
    pub circle: Option<u64>,
    /// BED's score, where the score column is no integer.
    pub bed_score: u64,
}

pub struct Table {
    schema: Schema,
    format: Format,
    escaper: Escaper,
    /// For each input, its escaped name.
    files: Option<Escaped>,
}

/// Texts that many rows have, escaped once. They lie end to end, so that a large set stays in the cache.
pub struct Escaped {
    bytes: Vec<u8>,
    bounds: Vec<usize>,
}

impl Escaped {
    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index]..self.bounds[index + 1]]
    }
}

impl Table {
    pub fn new(schema: Schema, style: &Style) -> Result<Self> {
        let format = style.format;
        if matches!(format, Format::Bed | Format::Gff3) && schema.feature.is_none() {
            let columns = schema.columns.join(",");
            return Err(Error::request(format_args!(
                "BED and GFF3 hold positions, and this table ({columns}) has none; use --format csv, tsv or jsonl"
            )));
        }
        let table = Self { schema, format, escaper: Escaper::new(format, style.verbatim), files: None };
        Ok(Self {
            files: style.files.as_ref().map(|names| table.escape(names.iter().map(String::as_str))),
            ..table
        })
    }

    pub fn escape<'a>(&self, texts: impl Iterator<Item = &'a str>) -> Escaped {
        let (mut bytes, mut bounds) = (Vec::new(), vec![0]);
        for text in texts {
            self.escaper.text(text, &mut bytes);
            bounds.push(bytes.len());
        }
        Escaped { bytes, bounds }
    }

    pub fn header(&self) -> Vec<u8> {
        let columns = [self.schema.columns, if self.files.is_some() { &["file"] } else { &[] }].concat();
        match self.format {
            Format::Csv => columns.join(",") + "\n",
            Format::Tsv => columns.join("\t") + "\n",
            Format::Gff3 => "##gff-version 3\n".to_owned(),
            Format::Bed | Format::Jsonl => String::new(),
        }
        .into_bytes()
    }

    /// Replaces `escaped` with an id for a row's first cell, so that many rows escape it once.
    pub fn id(&self, id: &str, escaped: &mut Vec<u8>) {
        escaped.clear();
        self.escaper.seq_id(id, escaped);
    }

    /// Appends a row. Inlining lets the compiler resolve each cell's kind.
    #[inline(always)]
    pub fn row<const N: usize>(&self, cells: [Cell; N], context: Context, out: &mut Vec<u8>) {
        let delimiter = match self.format {
            Format::Csv => b',',
            Format::Tsv => b'\t',
            _ => return self.other_row(&cells, context, out),
        };
        // Written out because the compiler does not unroll a loop over cells this large.
        macro_rules! put {
            ($($index:literal)*) => {$(
                if let Some(&cell) = cells.get($index) {
                    self.cell(cell, out);
                    out.push(delimiter);
                }
            )*};
        }
        const { assert!(N <= 8) };
        put!(0 1 2 3 4 5 6 7);
        match &self.files {
            Some(files) => out.extend_from_slice(files.get(context.input as usize)),
            None => drop(out.pop()),
        }
        out.push(b'\n');
    }

    #[inline(always)]
    fn cell(&self, cell: Cell, out: &mut Vec<u8>) {
        match cell {
            Cell::Ready(escaped) => out.extend_from_slice(escaped),
            Cell::Text(text) => self.escaper.text(text, out),
            Cell::Int(digit @ ..10) => out.push(b'0' + digit as u8),
            Cell::Int(number) => out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
            Cell::Number(number) => out.extend_from_slice(number.as_bytes()),
            Cell::Strand(strand) => out.push(strand.symbol().as_bytes()[0]),
            Cell::Bases(codes, reverse) => alphabet::spell(codes, reverse, out),
            Cell::Kmer(value, k) => rolling::spell(value, k, out),
        }
    }

    #[inline(never)]
    fn other_row(&self, cells: &[Cell], context: Context, out: &mut Vec<u8>) {
        let file = self.files.as_ref().map(|files| ("file", Cell::Ready(files.get(context.input as usize))));
        let named = self.schema.columns.iter().copied().zip(cells.iter().copied()).chain(file);
        match (self.format, self.schema.feature, cells) {
            (Format::Bed, Some(feature), &[id, Cell::Int(start), Cell::Int(end), ..]) => {
                let score =
                    if let Cell::Int(score) = cells[feature.score] { score } else { context.bed_score };
                let origin = context.circle.unwrap_or(end).min(end);
                for (start, end) in
                    [(start - 1, origin), (0, end - origin)].into_iter().filter(|(start, end)| start < end)
                {
                    let (name, score) = (cells[feature.name], Cell::Int(score.min(1000)));
                    self.tabbed(
                        &[id, Cell::Int(start), Cell::Int(end), name, score, feature.strand_of(cells)],
                        out,
                    );
                    out.pop();
                    out.push(b'\n');
                }
            }
            (Format::Gff3, Some(feature), &[id, start, end, ..]) => {
                let (source, kind, phase) =
                    (Cell::Ready(b"dnasift"), Cell::Ready(feature.kind.as_bytes()), Cell::Ready(b"."));
                self.tabbed(
                    &[id, source, kind, start, end, cells[feature.score], feature.strand_of(cells), phase],
                    out,
                );
                out.extend_from_slice(b"Name=");
                self.cell(cells[feature.name], out);
                for (index, (column, cell)) in named.enumerate().skip(3) {
                    if Some(index) != feature.strand && column != "motif" {
                        out.extend([b";", column.as_bytes(), b"="].into_iter().flatten());
                        self.cell(cell, out);
                    }
                }
                out.push(b'\n');
            }
            _ => self.json(named, out),
        }
    }

    fn tabbed(&self, cells: &[Cell], out: &mut Vec<u8>) {
        for &cell in cells {
            self.cell(cell, out);
            out.push(b'\t');
        }
    }

    fn json<'a>(&self, named: impl Iterator<Item = (&'a str, Cell<'a>)>, out: &mut Vec<u8>) {
        for (index, (column, cell)) in named.enumerate() {
            out.extend_from_slice(if index == 0 { b"{\"" } else { b",\"" });
            out.extend_from_slice(column.as_bytes());
            out.extend_from_slice(b"\":");
            let quote = matches!(cell, Cell::Strand(_) | Cell::Bases(..) | Cell::Kmer(..)).then_some(b'"');
            out.extend(quote);
            self.cell(cell, out);
            out.extend(quote);
        }
        out.extend_from_slice(b"}\n");
    }
}

impl Feature {
    fn strand_of<'a>(self, cells: &[Cell<'a>]) -> Cell<'a> {
        self.strand.map_or(Cell::Strand(Strand::Both), |strand| cells[strand])
    }
}
