//! FASTA as it was read, with its repeats masked.

use super::marks::RepeatMarks;
use crate::dna::{Block, alphabet};

/// The bases of a line, where the input is not FASTA.
const WIDTH: u64 = 60;

/// A block's share of the FASTA. It may have empty lines, and CRLF.
pub fn fasta_of(block: &Block) -> Vec<u8> {
    block.letters.clone().unwrap_or_else(|| {
        let mut text = Vec::new();
        for span in &block.spans {
            if span.position == 0 && (!span.own.is_empty() || !span.continues) {
                text.extend([b"\n>", &block.text[span.header.clone()], b"\n"].concat());
            }
            let (mut codes, mut room) = (&block.codes[span.own.clone()], WIDTH - span.position % WIDTH);
            while let Some(line) = codes.split_off(..room as usize) {
                alphabet::spell(line, false, &mut text);
                text.push(b'\n');
                room = WIDTH;
            }
            alphabet::spell(codes, false, &mut text);
        }
        text
    })
}

/// Goes through that FASTA, in pieces of any size.
pub struct MaskWriter<'a> {
    marks: &'a RepeatMarks,
    is_hard: bool,
    /// The position in the text of the next base, and the headers so far.
    position: usize,
    records: u64,
    line: Option<LineKind>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineKind {
    Header,
    Bases,
}

impl<'a> MaskWriter<'a> {
    pub fn new(marks: &'a RepeatMarks, is_hard: bool) -> Self {
        Self { marks, is_hard, position: 0, records: 0, line: None }
    }

    pub fn write(&mut self, mut text: &[u8], out: &mut Vec<u8>) {
        while !text.is_empty() {
            let end = memchr::memchr2(b'\n', b'\r', text);
            let part = &text[..end.unwrap_or(text.len())];
            if self.line.is_none() && part.starts_with(b">") {
                // One position of the text separates each record from the next.
                self.position += usize::from(self.records > 0);
                (self.records, self.line) = (self.records + 1, Some(LineKind::Header));
            }
            let start = out.len();
            out.extend_from_slice(part);
            if self.line != Some(LineKind::Header) && !part.is_empty() {
                self.line = Some(LineKind::Bases);
                self.mask(&mut out[start..]);
            }
            if end.is_some() && self.line.take().is_some() {
                out.push(b'\n');
            }
            text = &text[end.map_or(text.len(), |end| end + 1)..];
        }
    }

    fn mask(&mut self, letters: &mut [u8]) {
        letters.make_ascii_uppercase();
        for marked in self.marks.within(self.position..self.position + letters.len()) {
            let letters = &mut letters[marked.start - self.position..marked.end - self.position];
            if self.is_hard { letters.fill(b'N') } else { letters.make_ascii_lowercase() }
        }
        self.position += letters.len();
    }
}
