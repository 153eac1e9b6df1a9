//! Tables of names and motifs, as spreadsheets save them.

pub mod cells;
mod layout;

use csv::{ReaderBuilder, Trim};

use super::Motif;
use super::file::Set;
use crate::Monitor;
use crate::error::excerpt;
use crate::{Error, Result};
use cells::{is_motif, looks_like_dna, resembles_motif};
use layout::Layout;

/// In order of preference: a table with semicolons may have decimal commas.
const SEPARATORS: [u8; 3] = *b"\t;,";
/// The rows that decide the layout.
const SAMPLE: usize = 1000;
/// Whether a line has a separator that is not the comma of a spacer.
pub fn has_separator(line: &str) -> bool {
    let mut in_braces = false;
    line.bytes().any(|byte| {
        in_braces = byte == b'{' || (in_braces && byte != b'}');
        !in_braces && SEPARATORS.contains(&byte)
    })
}

struct Row {
    /// The byte at which the row, or the blank lines before it, start.
    at: usize,
    cells: Vec<String>,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    fn is_comment(&self) -> bool {
        cells::is_comment(self.cell(0))
    }

    fn is_wide(&self) -> bool {
        self.filled().count() > 1
    }
}

/// The rows that are not blank.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(Trim::All);
    // Rows of any width from valid UTF-8 in memory: reading can't fail.
    let records = builder.from_reader(text.as_bytes()).into_records().flatten();
    let rows = records.map(|record| {
        let mut cells: Vec<String> = Vec::new();
        for cell in &record {
            match cells.last_mut() {
                // The comma of a spacer that was typed without quotes.
                Some(last) if last.matches('{').count() > last.matches('}').count() && cell.contains('}') => {
                    *last += &format!(",{cell}");
                }
                _ => cells.push(cell.to_owned()),
            }
        }
        Row { at: record.position().map_or(0, |position| position.byte() as usize), cells }
    });
    rows.filter(|row| row.filled().next().is_some())
}

/// Finds the line of each row, in one pass over the text.
struct LineCounter<'a> {
    text: &'a [u8],
    at: usize,
    line: u64,
}

impl LineCounter<'_> {
    fn line_of(&mut self, row: &Row) -> u64 {
        while let Some(&byte) =
            self.text.get(self.at).filter(|&byte| self.at < row.at || b"\r\n".contains(byte))
        {
            self.at += 1;
            self.line +=
                u64::from(byte == b'\n' || (byte == b'\r' && self.text.get(self.at) != Some(&b'\n')));
        }
        self.line
    }
}

/// The separator that sets the most sequences apart, and of equals, the one that splits the most rows.
fn separator(text: &str) -> u8 {
    let fit = |&separator: &u8| {
        let split: Vec<Row> = rows(text, separator).take(SAMPLE).filter(|row| row.cells.len() > 1).collect();
        let with = |test: fn(&str) -> bool| split.iter().filter(|row| row.filled().any(test)).count();
        (with(|cell| looks_like_dna(cell) && is_motif(cell)), with(resembles_motif).min(1), split.len())
    };
    SEPARATORS.into_iter().rev().max_by_key(fit).unwrap_or(b',')
}

pub fn read(text: &str, set: &mut Set, monitor: &Monitor) -> Result<()> {
    let (file, separator) = (set.file, separator(text));
    let sample: Vec<Row> = rows(text, separator).take(SAMPLE).collect();
    let Layout { preamble, has_header, motifs, names, passed_over } =
        Layout::of(&sample).map_err(|cause| Error::input(file, cause))?;
    if let Some(other) = passed_over {
        let (motifs, other) = (motifs + 1, other + 1);
        monitor.warn(format!(
            "{file}: column {motifs} is searched; column {other} has sequences too, and is not"
        ));
    }
    let mut lines = LineCounter { text: text.as_bytes(), at: 0, line: 1 };
    for (index, row) in rows(text, separator).enumerate() {
        let (line, motif) = (lines.line_of(&row), row.cell(motifs));
        let skip = |why| {
            monitor
                .warn(format!("{file}, line {line}: '{}' is skipped as {why}", excerpt(&row.cells.join(" "))))
        };
        let swallows_rows = |cell: &String| {
            cell.contains(['\n', '\r']) && cell.split(char::from(separator)).skip(1).any(looks_like_dna)
        };
        if row.cells.iter().any(swallows_rows) {
            return Err(Error::at_line(file, line, "a quote opens here and is not closed in this row"));
        } else if row.is_comment() {
            if is_motif(motif) {
                skip("a comment");
            }
        } else if index >= preamble {
            let motif = if motif.eq_ignore_ascii_case("n/a") { "" } else { motif };
            set.add(line, Motif::named(names.map_or("", |names| row.cell(names)), motif))?;
        } else if !has_header && row.is_wide() {
            skip("a header: it holds no motif");
        }
    }
    Ok(())
}
