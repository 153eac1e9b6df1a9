//! Detecting a file's format from its first bytes.

use super::fault::TEXT_ABOVE_HEADER;
use super::format::{ReadSettings, SequenceFormat};
use super::{bare, fasta, fastq};
use crate::input::lines::line_at;

/// The first bytes of an index.
pub const INDEX_MAGIC: &[u8; 8] = b"\x89DSI\r\n\x1a\n";

type Detector = fn(&[u8], &ReadSettings) -> Option<Box<dyn SequenceFormat>>;

/// The formats, in the order in which they are asked. Bare sequence is what is left.
const DETECTORS: &[Detector] = &[fasta::detect, fastq::detect];

/// The format of a file whose first line with content starts `start`, or why it is refused.
pub fn detect(start: &[u8], settings: &ReadSettings) -> Result<Box<dyn SequenceFormat>, &'static str> {
    if is_sam(start) {
        return Err("this is SAM, not FASTA or FASTQ; convert it with `samtools fastq`");
    }
    match DETECTORS.iter().find_map(|detect| detect(start, settings)) {
        Some(format) => Ok(format),
        None => refusal(start).map_or_else(|| Ok(bare::open(settings)), Err),
    }
}

fn is_sam(text: &[u8]) -> bool {
    [b"@HD\t", b"@SQ\t", b"@RG\t", b"@PG\t", b"@CO\t"].iter().any(|tag| text.starts_with(*tag))
        || (!text.starts_with(b"@") && !text.starts_with(b">") && is_table(text, 11))
}

/// Whether the first line has this many fields between tabs, and a number in the second.
fn is_table(text: &[u8], fields: usize) -> bool {
    let cells: Vec<&[u8]> = text[line_at(text, 0).0].split(|&byte| byte == b'\t').collect();
    cells.len() >= fields && !cells[1].is_empty() && cells[1].iter().all(u8::is_ascii_digit)
}

/// Names the files that people give by mistake.
fn refusal(text: &[u8]) -> Option<&'static str> {
    let starts = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| text.starts_with(prefix));
    Some(if starts(&[b"MEME version", b"MOTIF ", b"AC  ", b"P0 ", b"P0\t", b"A [", b"A  [", b"Pos\t"]) {
        "this is a matrix, not a sequence; give each matrix file with a --matrix of its own"
    } else if starts(&[b">"]) && fasta::holds_numbers(text) {
        "this is a matrix or a file of quality values, not a sequence; give each matrix file with a --matrix of its own"
    } else if is_table(text, 3) {
        "this is a table such as BED or VCF, or a matrix, not a sequence; give each matrix file with a --matrix of its own"
    } else if starts(&[INDEX_MAGIC]) {
        "this is a dnasift index, not FASTA or FASTQ; name its file to `dnasift query` or `dnasift repeats maximal`"
    } else if starts(&[b"BAM\x01", b"CRAM\x02", b"CRAM\x03"]) {
        "this is BAM or CRAM, not FASTA or FASTQ; convert it with `samtools fastq`"
    } else if starts(&[b"LOCUS ", b"LOCUS\t"]) {
        "this is GenBank, not FASTA or FASTQ; export the sequence as FASTA"
    } else if starts(&[b"ID   "]) {
        "this is EMBL, not FASTA or FASTQ; export the sequence as FASTA"
    } else if starts(&[b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43"]) {
        "this is 2bit, not FASTA or FASTQ; convert it with `twoBitToFa`"
    } else if starts(&[b"PK\x03\x04", b"PK\x05\x06"]) {
        "this is a zip archive; unpack it first, or pipe it in with `unzip -p`"
    } else if text.get(257..262) == Some(b"ustar") {
        "this is a tar archive; unpack it first, or pipe it in with `tar -xO`"
    } else if starts(&[b"<"]) {
        "this is HTML or XML, not FASTA or FASTQ; a download may have saved a web page instead of the file"
    } else if text.contains(&0) {
        "this is a binary file, not FASTA or FASTQ"
    } else if text.windows(2).any(|pair| matches!(pair, b"\n>" | b"\r>")) {
        TEXT_ABOVE_HEADER
    } else {
        return None;
    })
}
