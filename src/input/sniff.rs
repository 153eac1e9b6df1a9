//! Telling a file's format from its first bytes.

use super::fault::TEXT_ABOVE_HEADER;
use super::lines::line_at;

/// The first bytes of an index.
pub const INDEX_MAGIC: &[u8; 8] = b"\x89DSI\r\n\x1a\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Fasta,
    Fastq,
    /// Sequence with no header.
    Bare,
}

/// The format of a file whose first line with content starts `text`, or why it is refused.
pub fn format(text: &[u8]) -> Result<Format, &'static str> {
    let starts = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| text.starts_with(prefix));
    let first_line = &text[line_at(text, 0).0];
    let tabs = first_line.iter().filter(|&&byte| byte == b'\t').count();
    let has_number_second = || first_line.split(|&byte| byte == b'\t').nth(1).is_some_and(is_number);
    Err(if text.is_empty() || starts(&[b">"]) {
        return Ok(Format::Fasta);
    } else if starts(&[b"@HD\t", b"@SQ\t", b"@RG\t", b"@PG\t", b"@CO\t"])
        || (tabs >= 10 && !starts(&[b"@"]) && has_number_second())
    {
        "this is SAM, not FASTA or FASTQ; convert it with `samtools fastq`"
    } else if starts(&[b"@"]) {
        return Ok(Format::Fastq);
    } else if tabs >= 2 && has_number_second() {
        "this is a table such as BED or VCF, not FASTA or FASTQ"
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
        return Ok(Format::Bare);
    })
}

fn is_number(field: &[u8]) -> bool {
    !field.is_empty() && field.iter().all(u8::is_ascii_digit)
}
