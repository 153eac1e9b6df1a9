//! A table's cells, whatever separates them.

use std::ops::Range;

use csv::{ReaderBuilder, StringRecord, Trim};

use super::cells::{is_comment, is_motif, is_sequence, looks_like_dna, resembles_motif};
use super::entry::PatternFile;
use crate::{Error, Result, input};

/// In order of preference: a table with semicolons may have decimal commas.
const SEPARATORS: [u8; 3] = *b"\t;,";
/// The rows that decide the separator. Under a wrong one, a later row would be an error.
const SAMPLE: usize = 1000;

/// Whether a line has a separator that is not the comma of a spacer.
pub fn has_separator(line: &str) -> bool {
    let mut in_braces = false;
    line.bytes().any(|byte| {
        in_braces = byte == b'{' || (in_braces && byte != b'}');
        !in_braces && SEPARATORS.contains(&byte)
    })
}

/// The rows that are not blank. The cells lie end to end, since there may be millions.
#[derive(Default)]
pub struct Sheet {
    text: String,
    cells: Vec<Range<u32>>,
    /// Each row's line, and its cells.
    rows: Vec<(u64, Range<usize>)>,
}

#[derive(Clone, Copy)]
pub struct SheetRow<'a> {
    pub line: u64,
    text: &'a str,
    cells: &'a [Range<u32>],
}

impl<'a> SheetRow<'a> {
    /// Past the row's end, a cell is empty.
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |cell| &self.text[cell.start as usize..cell.end as usize])
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn filled(self) -> impl Iterator<Item = &'a str> {
        (0..self.width()).map(move |column| self.cell(column)).filter(|cell| !cell.is_empty())
    }

    pub fn is_comment(&self) -> bool {
        is_comment(self.cell(0))
    }

    pub fn is_wide(&self) -> bool {
        self.filled().count() > 1
    }

    pub fn joined(&self) -> String {
        self.filled().collect::<Vec<_>>().join(" ")
    }
}

impl Sheet {
    /// A table with tabs, semicolons or commas between its cells.
    pub fn separated(text: &str, file: &PatternFile) -> Result<Self> {
        let fit = |&separator: &u8| Self::split(text, separator, SAMPLE).fit();
        let separator = SEPARATORS.into_iter().rev().max_by_key(fit).unwrap_or(b',');
        let sheet = Self::split(text, separator, usize::MAX);
        let swallows_rows = |cell: &str| {
            cell.contains(['\n', '\r']) && cell.split(char::from(separator)).skip(1).any(looks_like_dna)
        };
        if let Some(row) = sheet.rows().find(|row| row.filled().any(swallows_rows)) {
            return Err(Error::at_line(
                file.name,
                row.line,
                "a quote opens here and is not closed in this row",
            ));
        }
        // Columns that are lined up by eye have more tabs after their shorter cells.
        if separator == b'\t' && sheet.cells.iter().any(Range::is_empty) {
            let mut lined_up = Self::default();
            sheet.rows().for_each(|row| lined_up.push(row.line, row.filled()));
            if lined_up.most_sequences_in_a_column() > sheet.most_sequences_in_a_column() {
                return Ok(lined_up);
            }
        }
        Ok(sheet)
    }

    /// A table with spaces between its cells.
    pub fn spaced(text: &str) -> Self {
        let mut sheet = Self::default();
        input::lines(text).for_each(|(number, line)| sheet.push(number, line.split_whitespace()));
        sheet
    }

    pub fn rows(&self) -> impl Iterator<Item = SheetRow<'_>> {
        self.rows.iter().map(|(line, cells)| SheetRow {
            line: *line,
            text: &self.text,
            cells: &self.cells[cells.clone()],
        })
    }

    fn split(text: &str, separator: u8, most_rows: usize) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true).trim(Trim::None);
        let (mut reader, mut record) = (builder.from_reader(text.as_bytes()), StringRecord::new());
        let (mut sheet, mut lines) = (Self::default(), LineCounter { text: text.as_bytes(), at: 0, line: 1 });
        // Rows of any width from valid UTF-8 in memory: reading can't fail.
        while sheet.rows.len() < most_rows && reader.read_record(&mut record).unwrap_or(false) {
            let line = lines.line_at(record.position().map_or(0, |position| position.byte() as usize));
            sheet.push(line, record.iter().map(str::trim));
        }
        sheet
    }

    fn push<'a>(&mut self, line: u64, cells: impl Iterator<Item = &'a str>) {
        let (first_cell, first_byte) = (self.cells.len(), self.text.len());
        let mut has_open_brace = false;
        for cell in cells {
            let mut start = self.text.len() as u32;
            // The comma of a spacer that was typed without quotes.
            if has_open_brace
                && cell.contains('}')
                && let Some(last) = self.cells.pop()
            {
                start = last.start;
                self.text.push(',');
            }
            self.text.push_str(cell);
            self.cells.push(start..self.text.len() as u32);
            has_open_brace = cell.rfind('{') > cell.rfind('}');
        }
        if self.text.len() > first_byte {
            self.rows.push((line, first_cell..self.cells.len()));
        } else {
            self.cells.truncate(first_cell);
        }
    }

    /// How well the separator suits: it sets sequences apart, or any motif, and it splits rows.
    fn fit(&self) -> (usize, bool, usize) {
        let split = || self.rows().filter(|row| row.width() > 1 && !row.is_comment());
        let with_sequence = split().filter(|row| {
            row.filled().any(|cell| (looks_like_dna(cell) || is_sequence(cell)) && is_motif(cell))
        });
        (with_sequence.count(), split().any(|row| row.filled().any(resembles_motif)), split().count())
    }

    fn most_sequences_in_a_column(&self) -> usize {
        let mut counts = Vec::new();
        for row in self.rows().filter(|row| !row.is_comment()) {
            counts.resize(counts.len().max(row.width()), 0);
            (0..row.width())
                .for_each(|column| counts[column] += usize::from(looks_like_dna(row.cell(column))));
        }
        counts.into_iter().max().unwrap_or(0)
    }
}

/// Finds the line of each row, in one pass over the text. The csv crate counts no lone CR.
struct LineCounter<'a> {
    text: &'a [u8],
    at: usize,
    line: u64,
}

impl LineCounter<'_> {
    /// The line of the row that starts at a byte, or after the blank lines that start there.
    fn line_at(&mut self, start: usize) -> u64 {
        while let Some(&byte) =
            self.text.get(self.at).filter(|&byte| self.at < start || b"\r\n".contains(byte))
        {
            self.at += 1;
            self.line +=
                u64::from(byte == b'\n' || (byte == b'\r' && self.text.get(self.at) != Some(&b'\n')));
        }
        self.line
    }
}
