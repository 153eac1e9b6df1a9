//! FASTQ that needletail refuses: wrapped, with blank lines or CR line ends, or faulty.

use std::ops::Range;

use super::fault::{self, Fault, MAX_HEADER};
use super::format::Parsed;
use crate::dna::alphabet::{self, INVALID};
use crate::dna::{Block, Span};
use crate::input::lines::{line_at, significant};

/// The most text of one record, which is held in memory whole.
const MAX_RECORD: usize = 1 << 31;

/// Gathers the sequences of the whole records into `letters`, an X after each, and fills the spans.
pub fn gather(block: &mut Block, is_last: bool, letters: &mut Vec<u8>) -> Result<Parsed, Fault> {
    block.spans.clear();
    letters.clear();
    let mut lines = FastqLines { text: &block.text, is_last, at: 0, passed: 0, header: None };
    loop {
        let (start, first) = (lines.at, letters.len());
        let unread = Parsed::whole_records(lines.passed, block.text.len() - start);
        match lines.record(letters)? {
            Some(header) => {
                block.spans.push(Span::whole(first..letters.len(), header));
                letters.push(b'X');
            }
            None if unread.unfinished > MAX_RECORD => {
                return Err(lines.fault("the record is larger than the limit of 2 GiB; use FASTA".into()));
            }
            None => {
                letters.truncate(first);
                let all = Parsed::whole_records(lines.passed, 0);
                let finished = lines.header.is_none() && lines.at == block.text.len();
                return Ok(if finished { all } else { unread });
            }
        }
    }
}

struct FastqLines<'a> {
    text: &'a [u8],
    is_last: bool,
    at: usize,
    passed: u64,
    /// The header of the record being read.
    header: Option<Range<usize>>,
}

impl<'a> FastqLines<'a> {
    /// The next line that is not blank, trimmed, if the chunk holds all of it.
    fn next(&mut self) -> Option<&'a [u8]> {
        self.next_with_end().map(|(line, _)| line)
    }

    fn next_with_end(&mut self) -> Option<(&'a [u8], usize)> {
        while self.at < self.text.len() {
            let (line, next) = line_at(self.text, self.at);
            // A final CR may be half of a CRLF.
            if !self.is_last && matches!(self.text[line.end..], [] | [b'\r']) {
                break;
            }
            (self.at, self.passed) = (next.unwrap_or(line.end), self.passed + 1);
            let content = self.text[line.clone()].trim_ascii_end();
            if !significant(content).is_empty() {
                return Some((significant(content), line.start + content.len()));
            }
        }
        None
    }

    /// A fault on the last line read.
    fn fault(&self, cause: String) -> Fault {
        Fault { line: Some(self.passed.saturating_sub(1) as i64), header: self.header.clone(), cause }
    }

    /// Reads a record, and gives its header. `None` means that the chunk ended first.
    fn record(&mut self, letters: &mut Vec<u8>) -> Result<Option<Range<usize>>, Fault> {
        self.header = None;
        let Some((title, end)) = self.next_with_end() else {
            let overlong = self.text.len() - self.at > MAX_HEADER + 2;
            self.passed += u64::from(overlong);
            return if overlong { Err(self.fault(fault::long_header())) } else { Ok(None) };
        };
        if title[0] != b'@' {
            let cause = "a FASTQ record should start here, with '@'; the record before may be malformed";
            return Err(self.fault(cause.into()));
        } else if title.len() > MAX_HEADER + 1 {
            return Err(self.fault(fault::long_header()));
        }
        self.header = Some(end + 1 - title.len()..end);
        let (first, mut sequence_lines) = (letters.len(), 0);
        loop {
            match self.next() {
                None if self.is_last => {
                    return Err(
                        self.fault("the record ends before its '+' line; the file may be truncated".into())
                    );
                }
                None => return Ok(None),
                Some([b'+', ..]) => break,
                Some([b'@', ..]) => {
                    return Err(self.fault("the record has no '+' line and no qualities".into()));
                }
                Some(line) => match line.iter().position(|&letter| alphabet::code(letter) == INVALID) {
                    Some(at) => return Err(self.fault(fault::bad_letter(&line[at..]))),
                    None => letters.extend_from_slice(line),
                },
            }
            sequence_lines += 1;
        }
        let whole = self.qualities(letters.len() - first, sequence_lines > 1)?;
        Ok(self.header.clone().filter(|_| whole))
    }

    /// Passes over the qualities of `bases` bases. `false` means that the chunk ended first.
    fn qualities(&mut self, bases: usize, wrapped: bool) -> Result<bool, Fault> {
        // The qualities so far and their last line, where the next record may have begun.
        let mut doubt = None;
        let mut count = 0;
        while count < bases {
            let so_far = (count, self.passed);
            let Some(line) = self.next() else {
                if self.is_last {
                    break;
                }
                return Ok(false);
            };
            if line[0] == b'@' && line.len() != bases {
                doubt = doubt.or(Some(so_far));
            }
            // Short qualities must not swallow a whole record that happens to make up the rest.
            if line == b"+" && doubt.is_some() && !wrapped {
                break;
            }
            count += line.len();
        }
        if count == bases {
            return Ok(true);
        }
        (count, self.passed) =
            doubt.filter(|&(count, _)| count > 0 || !wrapped).unwrap_or((count, self.passed));
        let advice = if count < bases { "the file may be truncated" } else { "the record is malformed" };
        Err(self.fault(format!("{bases} bases but {count} quality values; {advice}")))
    }
}
