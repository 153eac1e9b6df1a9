//! Tables of names and motifs, as spreadsheets save them.
//!
//! The motif column is told by content first, and by the header only where that leaves a choice.
//! A cell that is nearly a motif counts as one, so that a typo is reported, not passed over.

use csv::{ReaderBuilder, Trim};

use super::Motif;
use super::file::Set;
use crate::error::excerpt;
use crate::input::Observer;
use crate::{Error, Result};

/// In order of preference: a table with semicolons may have decimal commas.
const SEPARATORS: [u8; 3] = *b"\t;,";
/// The rows that decide the layout.
const SAMPLE: usize = 1000;
/// Words that head a column of motifs, the surest first.
const MOTIF_HEADINGS: [&[&str]; 3] = [
    &["sequence", "sequences", "seq", "séquence", "sequenz", "secuencia", "sequenza"],
    &["pattern", "patterns", "site", "sites", "consensus", "dna", "rna"],
    &[
        "motif", "motifs", "primer", "primers", "oligo", "oligos", "guide", "guides", "probe", "probes",
        "barcode",
    ],
];
const NAME_HEADINGS: [&[&str]; 2] = [&["name", "nom", "nombre", "nome"], &["id", "enzyme", "label", "motif"]];
/// Headings that happen to be made of IUPAC letters.
const NOT_MOTIFS: [&str; 8] = ["dna", "rna", "tm", "nr", "strand", "start", "batch", "data"];

/// Whether a line has a separator that is not the comma of a spacer.
pub fn has_separator(line: &str) -> bool {
    let mut in_braces = false;
    line.bytes().any(|byte| {
        in_braces = byte == b'{' || (in_braces && byte != b'}');
        !in_braces && SEPARATORS.contains(&byte)
    })
}

/// Whether a cell is mostly bases, though it may not be a valid motif.
pub fn looks_like_dna(cell: &str) -> bool {
    let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
    let bases = cell.bytes().filter(|byte| b"ACGTUN".contains(&byte.to_ascii_uppercase())).count();
    bases >= 4 && 4 * bases >= 3 * letters
}

pub fn resembles_motif(cell: &str) -> bool {
    looks_like_dna(cell)
        || (!NOT_MOTIFS.iter().any(|word| cell.eq_ignore_ascii_case(word)) && Motif::new(cell).is_ok())
}

fn has_word(cell: &str, words: &[&str]) -> bool {
    cell.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word))
}

/// Whether a cell is a title or heading that speaks of motifs.
pub fn is_heading(cell: &str) -> bool {
    let speaks = MOTIF_HEADINGS.iter().any(|words| has_word(cell, words));
    speaks && !cell.contains('=') && !cell.split(' ').any(looks_like_dna)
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
        self.cell(0).starts_with('#')
    }

    /// Whether the row may stand above the data.
    fn is_preamble(&self) -> bool {
        let names_the_motifs = |cell: &str| is_heading(cell) && !cell.contains(|c: char| c.is_ascii_digit());
        let has_dna = self.filled().any(|cell| {
            looks_like_dna(cell)
                && (self.filled().count() > 1 || !cell.contains(' ') || Motif::new(cell).is_ok())
        });
        let has_motif =
            self.filled().any(|cell| cell.len() > 3 && resembles_motif(cell) && Motif::new(cell).is_ok());
        let has_short_motif = self.filled().any(resembles_motif) && self.filled().count() > 1;
        let headings =
            self.filled().filter(|cell| names_the_motifs(cell) || has_word(cell, NAME_HEADINGS[0])).count();
        !has_dna && (headings >= 2 || !(has_motif || (has_short_motif && headings == 0)))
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

pub fn read(text: &str, set: &mut Set, observer: &dyn Observer) -> Result<()> {
    let fit = |&separator: &u8| {
        let sample = rows(text, separator).take(SAMPLE);
        sample.filter(|row| row.cells.len() > 1 && row.filled().any(resembles_motif)).count()
    };
    let separator = SEPARATORS.into_iter().rev().max_by_key(fit).unwrap_or(b',');
    let sample: Vec<Row> = rows(text, separator).take(SAMPLE).collect();
    // Below a header that names the motifs, every row is data, however it looks.
    let mut preamble = sample.iter().take_while(|row| row.is_comment() || row.is_preamble()).count();
    let is_wide = |row: &Row| row.filled().count() > 1;
    let is_header =
        |row: &Row| is_wide(row) && row.filled().any(|cell| is_heading(cell) && cell.split(' ').count() < 4);
    let header_at = sample[..preamble].iter().position(is_header);
    if let Some(at) = header_at {
        preamble = at
            + 1
            + sample[at + 1..preamble]
                .iter()
                .take_while(|row| is_header(row) && has_word(&row.cells.join(" "), MOTIF_HEADINGS[0]))
                .count();
    }
    let header = header_at.map(|_| &sample[preamble - 1]);
    let data: Vec<&Row> = sample[preamble..].iter().filter(|row| !row.is_comment()).collect();
    let Some(motifs) = motif_column(header, &data) else {
        let cause =
            "can't tell which column holds the motifs; keep one column of motifs, and head it 'sequence'";
        return Err(Error::input(set.file, cause));
    };
    let names = name_column(header, &data, motifs);
    let mut lines = LineCounter { text: text.as_bytes(), at: 0, line: 1 };
    for (index, row) in rows(text, separator).enumerate() {
        let line = lines.line_of(&row);
        let swallows_rows = |cell: &String| {
            cell.contains(['\n', '\r']) && cell.split(char::from(separator)).skip(1).any(looks_like_dna)
        };
        if row.cells.iter().any(swallows_rows) {
            return Err(Error::at_line(set.file, line, "a quote opens here and is not closed in this row"));
        } else if index >= preamble && !row.is_comment() {
            set.add(line, Motif::named(names.map_or("", |names| row.cell(names)), row.cell(motifs)))?;
        } else if header.is_none() && is_wide(&row) && !row.is_comment() {
            let (file, row) = (set.file, excerpt(&row.cells.join(" ")));
            observer.warn(&format!("{file}, line {line}: '{row}' holds no motif, and is taken for a header"));
        }
    }
    Ok(())
}

/// The one column among `columns` that has a heading from the best list to have any.
fn headed(header: Option<&Row>, columns: &[usize], headings: &[&[&str]]) -> Option<usize> {
    let header = header?;
    let with =
        |words| columns.iter().copied().filter(|&c| has_word(header.cell(c), words)).collect::<Vec<_>>();
    let found = headings.iter().map(|&words| with(words)).find(|found| !found.is_empty())?;
    (found.len() == 1).then(|| found[0])
}

fn columns(data: &[&Row]) -> std::ops::Range<usize> {
    0..data.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

fn motif_column(header: Option<&Row>, data: &[&Row]) -> Option<usize> {
    let count = |column| data.iter().filter(|row| resembles_motif(row.cell(column))).count();
    let best = columns(data).map(count).max().filter(|&best| best > 0)?;
    let mut candidates: Vec<usize> = columns(data).filter(|&column| 2 * count(column) >= best).collect();
    if let Some(column) = headed(header, &candidates, &MOTIF_HEADINGS) {
        return Some(column);
    }
    if candidates.len() > 1 {
        // Short labels such as "A" or "R" are valid motifs too.
        candidates.retain(|&column| {
            data.iter().any(|row| row.cell(column).len() > 3 && resembles_motif(row.cell(column)))
        });
    }
    (candidates.len() == 1).then(|| candidates[0])
}

fn name_column(header: Option<&Row>, data: &[&Row], motifs: usize) -> Option<usize> {
    let any = |column, test: fn(&str) -> bool| data.iter().any(|row| test(row.cell(column)));
    let others: Vec<usize> =
        columns(data).filter(|&c| c != motifs && any(c, |cell| !cell.is_empty())).collect();
    let worded = others.iter().find(|&&column| any(column, |cell| cell.contains(char::is_alphabetic)));
    headed(header, &others, &NAME_HEADINGS).or(worded.or(others.first()).copied())
}
