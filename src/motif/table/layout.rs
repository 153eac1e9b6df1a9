//! Where a table's data starts, and which columns hold the motifs and the names. The motif column is
//! told by content, and by the header only where that leaves a choice.

use super::Row;
use super::cells::{MOTIF_HEADINGS, NAME_HEADINGS, has_word, is_heading, looks_like_dna, resembles_motif};
use crate::Motif;
use crate::motif::file::NO_MOTIFS;

/// Labels as short as "A" or "Tag" are valid motifs too, so up to this length being one says little.
const LABEL: usize = 3;

pub struct Layout {
    /// The rows before the data.
    pub preamble: usize,
    pub has_header: bool,
    pub motifs: usize,
    pub names: Option<usize>,
}

impl Layout {
    pub fn of(rows: &[Row]) -> Result<Self, &'static str> {
        let above = rows.iter().take_while(|row| row.is_comment() || may_precede_data(row)).count();
        let headers = (0..above).filter(|&at| rows[at].is_wide() && rows[at].filled().any(is_heading));
        let is_sure = |row: &Row| row.filled().any(|cell| has_word(cell, MOTIF_HEADINGS[0]));
        let header_at = headers.rev().max_by_key(|&at| (is_sure(&rows[at]), headings(&rows[at])));
        // Below a header every row is data, however it looks.
        let (header, preamble) = header_at.map_or((None, above), |at| (Some(&rows[at]), at + 1));
        let data: Vec<&Row> = rows[preamble..].iter().filter(|row| !row.is_comment()).collect();
        let motifs = motif_column(header, &data).ok_or(match header {
            Some(_) if data.is_empty() => NO_MOTIFS,
            _ => {
                "can't tell which column holds the motifs; keep one column of motifs, and head it 'sequence'"
            }
        })?;
        Ok(Self { preamble, has_header: header.is_some(), motifs, names: name_column(header, &data, motifs) })
    }
}

/// The cells of a row that read as headings. "Primer 1" is a name.
fn headings(row: &Row) -> usize {
    let is_any_heading = |cell: &&str| is_heading(cell) || has_word(cell, NAME_HEADINGS[0]);
    row.filled().filter(is_any_heading).filter(|cell| !cell.ends_with(|c: char| c.is_ascii_digit())).count()
}

/// Whether a row may be a title or a header.
fn may_precede_data(row: &Row) -> bool {
    let is_prose = |cell: &str| !row.is_wide() && cell.contains(' ') && Motif::new(cell).is_err();
    let motifs = || row.filled().filter(|cell| resembles_motif(cell) && !is_prose(cell));
    match (headings(row), motifs().map(str::len).max()) {
        (_, None) => true,
        _ if motifs().any(looks_like_dna) => false,
        (0, _) => false,
        (1, Some(longest)) => longest <= LABEL,
        _ => true,
    }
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
        candidates.retain(|&column| {
            data.iter().any(|row| row.cell(column).len() > LABEL && resembles_motif(row.cell(column)))
        });
    }
    (candidates.len() == 1).then(|| candidates[0])
}

fn name_column(header: Option<&Row>, data: &[&Row], motifs: usize) -> Option<usize> {
    let any = |column, test: fn(&str) -> bool| data.iter().any(|row| test(row.cell(column)));
    let others: Vec<usize> =
        columns(data).filter(|&c| c != motifs && any(c, |cell| !cell.is_empty())).collect();
    let worded = others.iter().find(|&&column| any(column, |cell| cell.contains(char::is_alphabetic)));
    // Rows may be numbered, but a melting temperature is no name.
    let numbered = || others.iter().find(|&&column| !any(column, |cell| cell.contains(['.', ','])));
    headed(header, &others, &NAME_HEADINGS).or(worded.or_else(numbered).copied())
}
