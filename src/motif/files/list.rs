//! One motif a line: `MOTIF`, `NAME=MOTIF` or `NAME MOTIF`. A motif may have spaces of its own.

use super::cells::{
    bases, is_heading, is_motif, is_oligo, is_sequence, looks_like_dna, resembles_motif, speaks_of_motifs,
    words,
};
use super::entry::{Entry, PatternFile};
use super::header::{self, DOUBTFUL, FirstCell};
use crate::Result;
use crate::motif::parsed::split_name;

/// GenBank writes sequence in groups of ten.
const GROUP: usize = 10;

/// Whether the lines are a table with spaces between its cells: one has two whole oligos, or they
/// have the same words throughout and can't be read as a list.
pub fn is_table<'a>(lines: impl Iterator<Item = (u64, &'a str)>) -> bool {
    let (mut widths, mut has_other_columns) = (Vec::new(), false);
    for (_, line) in lines.filter(|(_, line)| !line.contains('=')) {
        let cells: Vec<&str> = line.split_whitespace().collect();
        let has_spacer = || cells.iter().any(|cell| cell.starts_with(['N', 'n']) && cell.contains('{'));
        if cells.len() > 1 && cells.iter().filter(|cell| is_oligo(cell)).count() > 1 && !has_spacer() {
            return true;
        } else if cells.iter().any(|cell| is_sequence(cell)) {
            has_other_columns |= !is_motif(line) && name_and_motif(line).is_none();
            widths.push(cells.len());
            widths.dedup();
        }
    }
    has_other_columns && matches!(widths[..], [width] if width >= 2)
}

/// A line's first word and the rest, if the rest is a motif.
fn name_and_motif(line: &str) -> Option<(&str, &str)> {
    line.split_once(' ').filter(|(name, pattern)| !name.contains('=') && is_motif(pattern.trim()))
}

pub fn read<'a>(lines: impl Iterator<Item = (u64, &'a str)>, file: &mut PatternFile) -> Result<()> {
    let lines: Vec<_> = lines
        .map(|(number, line)| (number, line.trim_matches('"')))
        .filter(|(_, line)| !line.is_empty())
        .collect();
    let lines = without_headings(&lines, file);
    // Spaces in a motif are ignored, so `NAME MOTIF` is only read where some name can't be part of one.
    let has_names = lines.iter().any(|(_, line)| {
        name_and_motif(line).is_some_and(|(name, _)| !resembles_motif(name)) && !is_motif(line)
    });
    let mut has_warned = false;
    for &(line, text) in lines {
        let (name, pattern) = name_and_motif(text).filter(|_| has_names).unwrap_or_else(|| split_name(text));
        if !has_warned && let Some(advice) = doubtful_space(pattern.trim(), name.is_empty()) {
            has_warned = true;
            file.warn_at(line, format_args!("the space is ignored; {advice}"));
        }
        (file.add)(Entry { line, name, pattern })?;
    }
    Ok(())
}

/// Drops a title and a heading.
fn without_headings<'a, 'b>(lines: &'a [(u64, &'b str)], file: &PatternFile) -> &'a [(u64, &'b str)] {
    let is_title = |line: &str| {
        (speaks_of_motifs(line) || is_heading(line))
            && !line.contains('=')
            && !words(line).any(resembles_motif)
    };
    let lines = &lines[lines.iter().take(2).take_while(|(_, line)| is_title(line)).count()..];
    let Some((&(number, first), rest)) = lines.split_first() else { return lines };
    match header::judge_first(first, rest.iter().map(|&(_, line)| line)) {
        FirstCell::Heading if is_heading(first) => return rest,
        FirstCell::Motif => {}
        _ => file.warn_at(number, format_args!("'{first}' {DOUBTFUL}")),
    }
    lines
}

/// Advice for a pattern of two words that may be a name and a motif, or two motifs.
fn doubtful_space(pattern: &str, is_unnamed: bool) -> Option<&'static str> {
    let (first, second) = pattern.split_once(' ').filter(|(_, second)| !second.trim().contains(' '))?;
    let second = second.trim();
    let is_word = |word: &str| word.chars().all(char::is_alphabetic) && !looks_like_dna(word);
    // A PAM, such as NGG or NNGRRT, has an N.
    let is_symbol = |word: &str| is_word(word) && !word.contains('N') && 2 * bases(word) <= word.len();
    if is_unnamed && ((is_word(first) && looks_like_dna(second)) || (is_sequence(first) && is_symbol(second)))
    {
        Some("for a name, write NAME=MOTIF")
    } else if is_sequence(first) && is_sequence(second) && first.len() != GROUP && !second.starts_with('N') {
        Some("for two motifs, give each a line of its own")
    } else {
        None
    }
}
