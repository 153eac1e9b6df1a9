//! Detecting a file's format from its first bytes.

use super::fault::TEXT_ABOVE_HEADER;
use super::format::{ReadSettings, SequenceFormat};
use super::{bam, bare, embl, fasta, fastq, genbank, sam, two_bit};
use crate::input::lines::line_at;

/// The first bytes of an index.
pub const INDEX_MAGIC: &[u8; 8] = b"\x89DSI\r\n\x1a\n";

type Detector = fn(&[u8], &ReadSettings) -> Option<Box<dyn SequenceFormat>>;

/// The formats, in the order in which they are asked. Bare sequence is what is left.
const DETECTORS: &[Detector] =
    &[bam::detect, two_bit::detect, sam::detect, fasta::detect, fastq::detect, genbank::detect, embl::detect];

/// The format of a file whose first line with content starts `start`, or why it is refused.
pub fn detect(start: &[u8], settings: &ReadSettings) -> Result<Box<dyn SequenceFormat>, &'static str> {
    match DETECTORS.iter().find_map(|detect| detect(start, settings)) {
        Some(format) => Ok(format),
        None => refusal(start).map_or_else(|| Ok(bare::open(settings)), Err),
    }
}

/// Whether the first line has three or more fields between tabs, and a number in the second.
fn is_table(text: &[u8]) -> bool {
    let cells: Vec<&[u8]> = text[line_at(text, 0).0].split(|&byte| byte == b'\t').collect();
    cells.len() >= 3 && !cells[1].is_empty() && cells[1].iter().all(u8::is_ascii_digit)
}

/// Names the files that people give by mistake.
fn refusal(text: &[u8]) -> Option<&'static str> {
    let starts = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| text.starts_with(prefix));
    Some(if starts(&[b"MEME version", b"MOTIF ", b"AC  ", b"P0 ", b"P0\t", b"A [", b"A  [", b"Pos\t"]) {
        "this is a matrix, not a sequence; give each matrix file with a --matrix of its own"
    } else if starts(&[b">"]) && fasta::holds_numbers(text) {
        "this is a matrix or a file of quality values, not a sequence; give each matrix file with a --matrix of its own"
    } else if is_table(text) {
        "this is a table such as BED or VCF, or a matrix, not a sequence; give each matrix file with a --matrix of its own"
    } else if starts(&[INDEX_MAGIC]) {
        "this is a dnasift index, not a sequence file; use `dnasift query` in place of scan, and give an index by its name, not through a pipe"
    } else if starts(&[b"CRAM\x01", b"CRAM\x02", b"CRAM\x03", b"CRAM\x04"]) {
        "this is CRAM, which dnasift does not read; pipe it in with `samtools view -u`"
    } else if starts(&[b"\0\0\0\x0eSnapGene"]) {
        "this is SnapGene's own .dna format, which dnasift does not read; in SnapGene, export it as GenBank"
    } else if starts(&[b"version https://git-lfs"]) {
        "this is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`"
    } else if starts(&[b"PK\x03\x04", b"PK\x05\x06"]) {
        "this is a zip archive; unpack it first, or pipe it in with `unzip -p`"
    } else if text.get(257..262) == Some(b"ustar") {
        "this is a tar archive; unpack it first, or pipe it in with `tar -xO`"
    } else if starts(&[b"<"]) {
        "this is HTML or XML, not a sequence file; a download may have saved a web page instead of the file"
    } else if text.contains(&0) {
        "this is a binary file, in no format that dnasift reads"
    } else if text.windows(2).any(|pair| matches!(pair, b"\n>" | b"\r>")) {
        TEXT_ABOVE_HEADER
    } else {
        return None;
    })
}
