//! What a cell of a table looks like: a motif, a heading, or neither.
//!
//! A cell that is nearly a motif counts as one, so that a typo is reported, not passed over.

use crate::Motif;

/// Words that head a column of motifs, the surest first.
pub const MOTIF_HEADINGS: [&[&str]; 3] = [
    &["sequence", "sequences", "seq", "séquence", "sequenz", "secuencia", "sequenza"],
    &["pattern", "patterns", "site", "sites", "consensus", "iupac", "bases", "dna", "rna"],
    &[
        "motif", "motifs", "primer", "primers", "oligo", "oligos", "guide", "guides", "probe", "probes",
        "barcode",
    ],
];
/// Words that head a column of names, the surest first.
pub const NAME_HEADINGS: [&[&str]; 2] = [&["name", "nom", "nombre", "nome"], &["id", "enzyme", "label"]];
/// Words that happen to be valid motifs.
const NOT_MOTIFS: [&str; 9] = ["dna", "rna", "tm", "nr", "strand", "start", "batch", "data", "n/a"];

/// `#1` and a spreadsheet's `#N/A` are names.
pub fn is_comment(line: &str) -> bool {
    line.strip_prefix('#')
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.starts_with("N/A"))
}

/// Whether a cell is mostly bases, though it may not be a valid motif.
pub fn looks_like_dna(cell: &str) -> bool {
    let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
    let bases = cell.bytes().filter(|byte| b"ACGTUN".contains(&byte.to_ascii_uppercase())).count();
    bases >= 4 && 4 * bases >= 3 * letters
}

pub fn is_motif(cell: &str) -> bool {
    !NOT_MOTIFS.iter().any(|word| cell.eq_ignore_ascii_case(word)) && Motif::new(cell).is_ok()
}

pub fn resembles_motif(cell: &str) -> bool {
    looks_like_dna(cell) || is_motif(cell)
}

/// The words of a cell, whatever separates them.
pub fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

pub fn has_word(cell: &str, wanted: &[&str]) -> bool {
    words(&cell.to_lowercase()).any(|word| wanted.contains(&word))
}

pub fn speaks_of_motifs(cell: &str) -> bool {
    MOTIF_HEADINGS.iter().any(|wanted| has_word(cell, wanted))
}

pub fn speaks_of_names(cell: &str) -> bool {
    NAME_HEADINGS.iter().any(|wanted| has_word(cell, wanted))
}
