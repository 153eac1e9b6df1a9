//! Where a table's data starts, and which columns hold the motifs and the names. The motif column is
//! told by content, and by the header only where that leaves a choice.

use super::Row;
use super::cells::{
    MOTIF_HEADINGS, NAME_HEADINGS, has_word, is_motif, looks_like_dna, resembles_motif, speaks_of_motifs,
    speaks_of_names, words,
};
use crate::motif::file::NO_MOTIFS;

/// Labels as short as "A" or "Tag" are valid motifs too, so up to this length being one says little.
const LABEL: usize = 3;
/// From this length, a word of bases is no gene's name or other word of a title.
const SEQUENCE: usize = 6;

pub struct Layout {
    /// The rows before the data.
    pub preamble: usize,
    pub has_header: bool,
    pub motifs: usize,
    pub names: Option<usize>,
    /// Another column of sequences, which the header ruled out.
    pub passed_over: Option<usize>,
}

/// A table's header, if it has one, and its first rows of data.
struct Sample<'a> {
    header: Option<&'a Row>,
    data: Vec<&'a Row>,
}

impl Layout {
    pub fn of(rows: &[Row]) -> Result<Self, &'static str> {
        let header_at = header(rows);
        let untitled = || rows.iter().take_while(|row| row.is_comment() || !holds_motif(row)).count();
        // Below a header every row is data, however it looks.
        let preamble = header_at.map_or_else(untitled, |at| at + 1);
        let data = rows[preamble..].iter().filter(|row| !row.is_comment()).collect();
        let sample = Sample { header: header_at.map(|at| &rows[at]), data };
        let candidates = sample.candidates();
        let motifs = sample.motifs(&candidates).ok_or(match sample.header {
            Some(_) if sample.data.is_empty() => NO_MOTIFS,
            _ => "can't tell which column holds the motifs; head that column, and no other, 'sequence'",
        })?;
        let names = sample.names(motifs);
        let is_sequence = |cell: &str| cell.len() >= SEQUENCE && looks_like_dna(cell);
        let passed_over =
            candidates.into_iter().find(|&other| other != motifs && sample.any(other, is_sequence));
        Ok(Self { preamble, has_header: header_at.is_some(), motifs, names, passed_over })
    }
}

fn holds_motif(row: &Row) -> bool {
    row.filled().any(|cell| is_motif(cell) || words(cell).any(looks_like_dna))
}

/// The likeliest header among the rows above the first sequence.
fn header(rows: &[Row]) -> Option<usize> {
    let has_sequence =
        |row: &Row| row.filled().flat_map(words).any(|word| word.len() >= SEQUENCE && looks_like_dna(word));
    // "Primer 1" is a name.
    let is_heading = |cell: &&str| {
        (speaks_of_motifs(cell) || speaks_of_names(cell)) && !cell.ends_with(|c: char| c.is_ascii_digit())
    };
    let headings = |row: &Row| row.filled().filter(is_heading).count();
    let is_header = |row: &Row| {
        let is_alone = headings(row) == 1 && !row.filled().any(resembles_motif);
        row.is_wide() && row.filled().any(speaks_of_motifs) && (is_alone || headings(row) > 1)
    };
    let is_sure = |row: &Row| row.filled().any(|cell| has_word(cell, MOTIF_HEADINGS[0]));
    let above = rows.iter().take_while(|row| row.is_comment() || !has_sequence(row)).count();
    (0..above)
        .rev()
        .filter(|&at| is_header(&rows[at]))
        .max_by_key(|&at| (is_sure(&rows[at]), headings(&rows[at])))
}

impl Sample<'_> {
    fn columns(&self) -> std::ops::Range<usize> {
        0..self.data.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    fn heading(&self, column: usize) -> &str {
        self.header.map_or("", |header| header.cell(column))
    }

    fn any(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        self.data.iter().any(|row| test(row.cell(column)))
    }

    /// The columns that are not headed as names, and have at least half as many motifs as any.
    fn candidates(&self) -> Vec<usize> {
        let count = |column| self.data.iter().filter(|row| resembles_motif(row.cell(column))).count();
        let unnamed = self.columns().filter(|&column| !speaks_of_names(self.heading(column)));
        let best = unnamed.clone().map(count).max().unwrap_or(0).max(1);
        unnamed.filter(|&column| 2 * count(column) >= best).collect()
    }

    fn motifs(&self, candidates: &[usize]) -> Option<usize> {
        let those = |test: &dyn Fn(usize) -> bool| {
            candidates.iter().copied().filter(|&column| test(column)).collect::<Vec<_>>()
        };
        let only = |columns: Vec<usize>| (columns.len() == 1).then(|| columns[0]);
        let longest = |column| {
            self.data
                .iter()
                .map(|row| row.cell(column))
                .filter(|cell| resembles_motif(cell))
                .map(str::len)
                .max()
        };
        let is_exact = |column| MOTIF_HEADINGS[0].contains(&&self.heading(column).to_lowercase()[..]);
        // A looser heading, such as "PAM sequence", must not overrule longer motifs elsewhere.
        let headed = || {
            let mut tiers =
                MOTIF_HEADINGS.iter().map(|wanted| those(&|column| has_word(self.heading(column), wanted)));
            let column = only(tiers.find(|columns| !columns.is_empty())?)?;
            candidates.iter().all(|&other| longest(other) <= longest(column)).then_some(column)
        };
        only(candidates.to_vec())
            .or(only(those(&is_exact)))
            .or(only(those(&|column| longest(column) > Some(LABEL))))
            .or_else(headed)
    }

    fn names(&self, motifs: usize) -> Option<usize> {
        let rank = |column| {
            let heading = self.heading(column);
            let is_worded = self.any(column, |cell| cell.contains(char::is_alphabetic));
            // "Sequence name" beats "Plate name", and that beats "Primer".
            let (of_names, of_motifs) =
                (NAME_HEADINGS.map(|wanted| has_word(heading, wanted)), speaks_of_motifs(heading));
            let is_bare = words(heading).count() == 1;
            (
                speaks_of_names(heading) && (of_motifs || is_bare),
                of_names,
                of_motifs && !self.any(column, looks_like_dna),
                is_worded,
            )
        };
        // Rows may be numbered, but a melting temperature is no name.
        let is_decimal = |cell: &str| cell.contains(['.', ',']) && !cell.contains(char::is_alphabetic);
        let is_usable = |&column: &usize| {
            let is_measure = self.any(column, is_decimal) && !speaks_of_names(self.heading(column));
            column != motifs && self.any(column, |cell| !cell.is_empty()) && !is_measure
        };
        self.columns().rev().filter(is_usable).max_by_key(|&column| rank(column))
    }
}
