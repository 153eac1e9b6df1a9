//! What a cell of a table looks like: a motif, a heading, or neither.
//!
//! A cell that is nearly a motif counts as one, so that a typo is reported, not passed over.

use crate::motif::enzyme::Enzyme;
use crate::motif::syntax;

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
/// Words that head the two columns of a primer pair.
pub const FORWARD_HEADINGS: [&str; 7] = ["forward", "fwd", "fw", "for", "f", "left", "sense"];
pub const REVERSE_HEADINGS: [&str; 6] = ["reverse", "rev", "rv", "r", "right", "antisense"];
/// Other words that head a column. Some happen to be valid motifs.
const OTHER_HEADINGS: [&str; 23] = [
    "sample", "samples", "gene", "well", "target", "index", "index2", "barcodes", "adapter", "spacer",
    "kmer", "umi", "bc", "tag", "tags", "sgrna", "grna", "crrna", "cdna", "mrna", "shrna", "ssdna", "dsdna",
];
/// Valid motifs that nobody means as one.
const NOT_MOTIFS: [&str; 9] = ["dna", "rna", "tm", "nr", "strand", "start", "batch", "data", "n/a"];

/// From this many bases, a word is no gene's name or other word of a title.
const SEQUENCE: usize = 6;
/// From this many, it is an oligo by itself, and not one group of a motif that is written with spaces.
const OLIGO: usize = 15;

/// `#1` and a spreadsheet's `#N/A` are names.
pub fn is_comment(line: &str) -> bool {
    line.strip_prefix('#')
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.starts_with("N/A"))
}

/// The letters A, C, G, T, U and N.
pub fn bases(cell: &str) -> usize {
    cell.bytes().filter(|byte| b"ACGTUN".contains(&byte.to_ascii_uppercase())).count()
}

/// Whether a cell is mostly bases, though it may not be a valid motif.
pub fn looks_like_dna(cell: &str) -> bool {
    let bases = bases(cell);
    bases >= 4 && 4 * bases >= 3 * cell.chars().filter(|c| c.is_alphabetic()).count()
}

pub fn is_motif(cell: &str) -> bool {
    !NOT_MOTIFS.iter().any(|word| cell.eq_ignore_ascii_case(word))
        && (syntax::is_valid(cell) || (cell.ends_with(')') && Enzyme::new("", cell).is_ok()))
}

pub fn resembles_motif(cell: &str) -> bool {
    looks_like_dna(cell) || is_motif(cell)
}

/// Whether a cell is too long a word of bases to be anything else.
pub fn is_sequence(cell: &str) -> bool {
    is_oligo(cell) || (cell.len() >= SEQUENCE && looks_like_dna(cell))
}

/// A primer may be too degenerate, or have too many labels, to look like DNA.
pub fn is_oligo(cell: &str) -> bool {
    cell.len() >= OLIGO && bases(cell) >= OLIGO * 2 / 3 && resembles_motif(cell)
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

/// Whether a cell has a word that heads columns. "Primer 1" is a name.
pub fn has_heading_word(cell: &str) -> bool {
    let others = [&OTHER_HEADINGS[..], &FORWARD_HEADINGS[..3], &REVERSE_HEADINGS[..3]];
    let is_numbered = cell.ends_with(|c: char| c.is_ascii_digit()) && words(cell).count() > 1;
    (speaks_of_motifs(cell) || speaks_of_names(cell) || others.iter().any(|wanted| has_word(cell, wanted)))
        && !is_numbered
}

/// Whether a cell is nothing but such words, as "Name" and "Sample_ID" are and "Dam site" is not.
pub fn is_heading(cell: &str) -> bool {
    let mut worded = words(cell).filter(|word| word.contains(char::is_alphabetic));
    has_heading_word(cell) && worded.all(has_heading_word)
}
