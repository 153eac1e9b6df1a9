//! Telling a table's header from its data.

use super::cells::{
    MOTIF_HEADINGS, bases, has_heading_word, has_word, is_heading, is_motif, is_sequence, looks_like_dna,
    resembles_motif, words,
};
use super::entry::ColumnChoice;
use super::sheet::SheetRow;

/// The header, among the rows above the first sequence.
pub fn find(rows: &[SheetRow], choice: &ColumnChoice) -> Option<usize> {
    let headings =
        choice.patterns.iter().chain(&choice.name).filter(|column| column.parse::<usize>().is_err());
    let headings: Vec<String> = headings.map(|heading| heading.to_lowercase()).collect();
    if !headings.is_empty() {
        let is_chosen = |cell: &str| headings.contains(&cell.trim_start_matches('#').trim().to_lowercase());
        return rows.iter().position(|row| row.filled().any(is_chosen));
    }
    let has_sequence =
        |row: &SheetRow| row.filled().any(|cell| is_sequence(cell) || words(cell).any(is_sequence));
    let above = rows.iter().take_while(|row| row.is_comment() || !has_sequence(row)).count();
    let sureness = |&at: &usize| {
        let headings = rows[at].filled().filter(|cell| has_heading_word(cell)).count();
        (rows[at].filled().any(|cell| has_word(cell, MOTIF_HEADINGS[0])), headings)
    };
    (0..above).rev().filter(|&at| could_be_header(&rows[at])).max_by_key(sureness)
}

fn could_be_header(row: &SheetRow) -> bool {
    let count = |test: fn(&str) -> bool| row.filled().filter(|cell| test(cell)).count();
    // In "stop,TAG" the word TAG is a motif, and in "Sample,TAG" a heading.
    let headings = count(|cell| is_heading(cell) && !is_motif(cell));
    let is_data = |cell: &str| resembles_motif(cell) && !(is_heading(cell) && headings > 0);
    let has_data = row.filled().any(is_data);
    let has_dna = row.filled().any(|cell| is_data(cell) && looks_like_dna(cell));
    // In "Name,Bar" a word that happens to be a motif is outweighed. In "probe,RGCGCY" it is not.
    let is_outweighed =
        headings > 1 || (headings == 1 && row.filled().filter(|cell| is_data(cell)).all(is_spelled_as_word));
    row.is_wide() && count(has_heading_word) > 0 && (!has_data || (is_outweighed && !has_dna))
}

/// Whether a word has small letters after a capital, as "Bar" has and motifs have not.
fn is_spelled_as_word(cell: &str) -> bool {
    let mut letters = cell.chars();
    letters.next().is_some_and(char::is_uppercase) && cell.len() > 1 && letters.all(char::is_lowercase)
}

/// What the first cell of a column of motifs is, where no header was recognised above it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstCell {
    Motif,
    /// A valid motif, but so unlike the rest that it may be a heading.
    Doubtful,
    Heading,
}

pub fn judge_first<'a>(first: &str, mut rest: impl Iterator<Item = &'a str> + Clone) -> FirstCell {
    let is_plain = |cell: &str| bases(cell) == cell.len();
    let is_word = first.chars().all(char::is_alphabetic) && !looks_like_dna(first);
    let stands_out = is_word
        && rest.clone().next().is_some()
        && rest.clone().all(|cell| is_sequence(cell) && cell.len() > first.len());
    let differs_in_case =
        first.contains(char::is_lowercase) && rest.clone().all(|cell| !cell.contains(char::is_lowercase));
    if !stands_out {
        let is_odd = (is_spelled_as_word(first) && differs_in_case)
            || (is_heading(first) && !is_plain(first) && rest.clone().all(is_plain));
        if is_word && is_odd && rest.next().is_some() { FirstCell::Doubtful } else { FirstCell::Motif }
    } else if (is_heading(first) && !is_plain(first)) || differs_in_case {
        FirstCell::Heading
    } else if is_heading(first) || (2 * bases(first) <= first.len() && rest.all(is_plain)) {
        FirstCell::Doubtful
    } else {
        FirstCell::Motif
    }
}

pub const DOUBTFUL: &str = "is searched as a motif; if it is a heading, start its line with '#'";
