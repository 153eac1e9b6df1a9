//! Turning cells into the text of a row. Workers do this side by side.

use super::escape::Escaper;
use super::format::Format;
use super::numbers;
use super::options::TableStyle;
pub use super::rearrange::RowContext;
use super::rearrange::{CELL_END, Rearranger};
use super::schema::{Column, Schema};
use crate::dna::{Strand, alphabet, rolling};
use crate::{Error, Result};

pub struct RowFormatter {
    schema: Schema,
    style: TableStyle,
    escaper: Escaper,
    /// What follows each cell.
    delimiter: u8,
    /// For a format that is not just its cells in order.
    rearranger: Option<Rearranger>,
    /// The names of the inputs, if the table has a `file` column.
    files: Option<Escaped>,
}

/// Texts that many rows have, escaped once. They lie end to end, so that a large set stays in the cache.
pub struct Escaped {
    bytes: Vec<u8>,
    bounds: Vec<usize>,
}

impl Escaped {
    fn new<'a>(texts: impl Iterator<Item = &'a str>, escaper: &Escaper) -> Self {
        let (mut bytes, mut bounds) = (Vec::new(), vec![0]);
        for text in texts {
            escaper.text(text, &mut bytes);
            bounds.push(bytes.len());
        }
        Self { bytes, bounds }
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index]..self.bounds[index + 1]]
    }
}

impl RowFormatter {
    /// It fails if the format can't hold the table. `inputs` are the names of the sequence files.
    pub fn new(mut schema: Schema, style: TableStyle, inputs: &[String]) -> Result<Self> {
        if style.file_column == Some(true) && style.format == Some(Format::Bed) {
            return Err(Error::request(
                "BED6 has no room for a file column; leave out --with-file, or use gff3",
            ));
        } else if style.format == Some(Format::Fasta) && !style.allows_fasta {
            return Err(Error::request(
                "only pcr and digest write FASTA, and not with --count; for the records that hold a motif, use filter",
            ));
        }
        let escaper = Escaper::new(style.format, style.verbatim);
        let mut files = None;
        if style.file_column.unwrap_or(inputs.len() > 1 && schema.place_of("seq_id").is_some()) {
            files = Some(Escaped::new(inputs.iter().map(String::as_str), &escaper));
            schema = schema.text("file");
        }
        let (delimiter, rearranger) = match style.format {
            None => (CELL_END, None),
            Some(Format::Csv) => (b',', None),
            Some(Format::Tsv) => (b'\t', None),
            Some(format) => (CELL_END, Some(Rearranger::new(&schema, format)?)),
        };
        Ok(Self { schema, style, escaper, delimiter, rearranger, files })
    }

    pub(super) fn columns(&self) -> &[Column] {
        &self.schema.columns
    }

    pub(super) fn format(&self) -> Option<Format> {
        self.style.format
    }

    pub(super) fn header(&self) -> String {
        match self.style.format {
            Some(Format::Csv) if self.style.header => self.schema.names().join(",") + "\n",
            Some(Format::Tsv) if self.style.header => self.schema.names().join("\t") + "\n",
            Some(Format::Gff3) => "##gff-version 3\n".to_owned(),
            _ => String::new(),
        }
    }

    pub fn has_file_column(&self) -> bool {
        self.files.is_some()
    }

    pub fn escape_all<'a>(&self, texts: impl Iterator<Item = &'a str>) -> Escaped {
        Escaped::new(texts, &self.escaper)
    }

    /// Replaces `escaped` with an id for a row's first cell, so that many rows escape it once.
    pub fn escape_id(&self, id: &str, escaped: &mut Vec<u8>) {
        escaped.clear();
        self.escaper.seq_id(id, escaped);
    }

    /// Starts a row at the end of `out`. Its cells must follow the schema.
    #[inline(always)]
    pub fn row<'a>(&'a self, out: &'a mut Vec<u8>) -> Row<'a> {
        Row { formatter: self, start: out.len(), out }
    }
}

/// A row that is being written.
#[must_use]
pub struct Row<'a> {
    formatter: &'a RowFormatter,
    out: &'a mut Vec<u8>,
    start: usize,
}

impl Row<'_> {
    #[inline(always)]
    fn cell(self, write: impl FnOnce(&mut Vec<u8>)) -> Self {
        write(self.out);
        self.out.push(self.formatter.delimiter);
        self
    }

    /// Text from [`RowFormatter::escape_id`] or [`RowFormatter::escape_all`].
    #[inline(always)]
    pub fn escaped(self, text: &[u8]) -> Self {
        self.cell(|out| out.extend_from_slice(text))
    }

    #[inline(always)]
    pub fn text(self, text: &str) -> Self {
        let escaper = &self.formatter.escaper;
        self.cell(|out| escaper.text(text, out))
    }

    /// Text whose cell stays empty in every format if it is.
    pub fn optional_text(self, text: &str) -> Self {
        if text.is_empty() { self.escaped(b"") } else { self.text(text) }
    }

    #[inline(always)]
    pub fn integer(self, number: u64) -> Self {
        self.cell(|out| match number {
            ..10 => out.push(b'0' + number as u8),
            _ => out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
        })
    }

    /// The cells `start` and `end`, of a range that counts from 0 and excludes its end.
    #[inline(always)]
    pub fn interval(self, range: std::ops::Range<u64>) -> Self {
        self.integer(range.start + 1).integer(range.end)
    }

    pub fn fixed(self, number: f64, decimals: u32) -> Self {
        self.cell(|out| numbers::fixed(number, decimals, out))
    }

    pub fn scientific(self, number: f64) -> Self {
        self.cell(|out| numbers::scientific(number, out))
    }

    #[inline(always)]
    pub fn strand(self, strand: Strand) -> Self {
        self.cell(|out| out.push(strand.symbol().as_bytes()[0]))
    }

    /// The letters of some codes, as they read on a strand.
    #[inline(always)]
    pub fn bases(self, codes: &[u8], strand: Strand) -> Self {
        self.cell(|out| alphabet::spell(codes, strand == Strand::Reverse, out))
    }

    #[inline(always)]
    pub fn kmer(self, value: u128, k: usize) -> Self {
        self.cell(|out| rolling::spell(value, k, out))
    }

    #[inline(always)]
    pub fn finish(mut self, context: RowContext) {
        if let Some(files) = &self.formatter.files {
            self = self.escaped(files.get(context.input as usize));
        }
        let last = self.out.len() - 1;
        match &self.formatter.rearranger {
            None if self.formatter.delimiter == CELL_END => {}
            None => self.out[last] = b'\n',
            Some(rearranger) => rearranger.rewrite(self.out, self.start, context),
        }
    }
}
