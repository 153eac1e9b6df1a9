//! What a cell of a table looks like: a motif, a heading, or neither.
//!
//! A cell that is nearly a motif counts as one, so that a typo is reported, not passed over.

use crate::Motif;

/// Words that head a column of motifs, the surest first.
pub const MOTIF_HEADINGS: [&[&str]; 3] = [
    &["sequence", "sequences", "seq", "séquence", "sequenz", "secuencia", "sequenza"],
    &["pattern", "patterns", "site", "sites", "consensus", "dna", "rna"],
    &[
        "motif", "motifs", "primer", "primers", "oligo", "oligos", "guide", "guides", "probe", "probes",
        "barcode",
    ],
];
pub const NAME_HEADINGS: [&[&str]; 2] =
    [&["name", "nom", "nombre", "nome"], &["id", "enzyme", "label", "motif"]];
/// Headings that happen to be made of IUPAC letters.
const NOT_MOTIFS: [&str; 8] = ["dna", "rna", "tm", "nr", "strand", "start", "batch", "data"];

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

pub fn has_word(cell: &str, words: &[&str]) -> bool {
    cell.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word))
}

/// Whether a cell is a title or heading that speaks of motifs.
pub fn is_heading(cell: &str) -> bool {
    let speaks = MOTIF_HEADINGS.iter().any(|words| has_word(cell, words));
    speaks && !cell.contains('=') && !cell.split(' ').any(looks_like_dna)
}
