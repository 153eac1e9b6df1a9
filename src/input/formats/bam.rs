//! BAM: the reads of its primary records. One thread follows the records' lengths to cut a chunk,
//! and any thread decodes it.

use std::io::{self, Read};
use std::ops::Range;

use super::alignment_flags::{EQUALS_SIGN, is_primary, undo_reversal};
use super::fault::Fault;
use super::format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
use super::text_chunks::read_chunk;
use crate::dna::alphabet::X;
use crate::dna::{Block, Span, text};
use crate::error::excerpt;
use crate::input::decode::Content;

const MAGIC: &[u8; 4] = b"BAM\x01";
/// Where a record's fields lie, counted from the start of its length.
const NAME_LENGTH: usize = 12;
const CIGAR_LENGTH: usize = 16;
const FLAGS: usize = 18;
const BASES: usize = 20;
const NAME: usize = 36;

pub fn detect(start: &[u8], settings: &ReadSettings) -> Option<Box<dyn SequenceFormat>> {
    let bam = || Bam { settings: settings.clone(), header: Vec::new(), last_name: None };
    start.starts_with(MAGIC).then(|| Box::new(bam()) as _)
}

struct Bam {
    settings: ReadSettings,
    header: Vec<u8>,
    /// Of the last record that was cut whole.
    last_name: Option<String>,
}

impl SequenceFormat for Bam {
    fn read_header(&mut self, content: &mut Content) -> io::Result<u64> {
        self.take_header_number(content)?;
        let text = self.take_header_number(content)?;
        self.take_header_bytes(content, text)?;
        for _ in 0..self.take_header_number(content)? {
            // A reference's name, and its length.
            let name = self.take_header_number(content)?;
            self.take_header_bytes(content, name + 4)?;
        }
        Ok(0)
    }

    fn info(&self) -> FormatInfo {
        FormatInfo {
            header: self.header.as_slice().into(),
            is_binary: true,
            ..FormatInfo::text("BAM", "read")
        }
    }

    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk> {
        let mut last = None;
        let cut = read_chunk(content, &mut block.text, self.settings.size, |text| {
            last = last_whole_record(text);
            // The parser names the fault of a record that would never end.
            last.as_ref().map(|record| record.end).or(text.starts_with(MAGIC).then_some(text.len()))
        });
        if cut.is_err() || content.has_ended {
            last = last_whole_record(&block.text);
        }
        if let Some(name) = last.and_then(|record| name_of(&block.text, record.start)) {
            self.last_name = Some(text::id(&block.text[name]).into_owned());
        }
        cut.map_err(|error| self.after_last_read(error))?;
        if content.has_ended && content.lacks_bgzf_end() {
            return Err(self.after_last_read(damaged("the file is truncated; copy or download it again")));
        }
        Ok(Chunk { unread: None, is_last: content.has_ended, parse: Box::new(|block, _| parse(block)) })
    }
}

impl Bam {
    fn take_header_number(&mut self, content: &mut Content) -> io::Result<u64> {
        let mut bytes = Vec::new();
        content.take(4).read_to_end(&mut bytes)?;
        let number = number_at(&bytes, 0).ok_or_else(cut_header)?;
        self.header.extend(bytes.iter().filter(|_| self.settings.whole_records));
        Ok(number as u64)
    }

    /// The header grows as the file fills it, whatever its lengths claim.
    fn take_header_bytes(&mut self, content: &mut Content, count: u64) -> io::Result<()> {
        let taken = match self.settings.whole_records {
            true => content.take(count).read_to_end(&mut self.header)? as u64,
            false => io::copy(&mut content.take(count), &mut io::sink())?,
        };
        if taken == count { Ok(()) } else { Err(cut_header()) }
    }

    fn after_last_read(&self, error: io::Error) -> io::Error {
        match &self.last_name {
            Some(name) if error.kind() == io::ErrorKind::InvalidData => {
                damaged(format!("after read {}, {error}", excerpt(name)))
            }
            _ => error,
        }
    }
}

fn damaged(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

fn cut_header() -> io::Error {
    damaged("the BAM header is longer than the file, which is truncated or damaged")
}

#[inline]
fn number_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

#[inline]
fn record_at(text: &[u8], start: usize) -> Option<Range<usize>> {
    Some(start..start + 4 + number_at(text, start)?).filter(|record| record.end <= text.len())
}

fn last_whole_record(text: &[u8]) -> Option<Range<usize>> {
    std::iter::successors(record_at(text, 0), |record| record_at(text, record.end)).last()
}

/// Where the name of the record at `start` lies, if it is there and ends as it should.
#[inline]
fn name_of(text: &[u8], start: usize) -> Option<Range<usize>> {
    let length = usize::from(*text.get(start + NAME_LENGTH)?).checked_sub(1)?;
    let name = start + NAME..start + NAME + length;
    (*text.get(name.end)? == 0).then_some(name)
}

fn parse(block: &mut Block) -> Result<Parsed, Fault> {
    let Block { text, codes, spans, originals, .. } = block;
    codes.clear();
    spans.clear();
    originals.clear();
    let mut start = 0;
    while start < text.len() {
        if text[start..].starts_with(MAGIC) {
            let cause = "a second BAM header among the records; join BAM files with `samtools cat`".into();
            return Err(Fault { line: None, header: None, cause });
        }
        let record = record_at(text, start);
        let name = name_of(&text[..record.as_ref().map_or(text.len(), |record| record.end)], start);
        let fault = |cause: &str| Fault { line: None, header: name.clone(), cause: cause.into() };
        let record = record
            .ok_or_else(|| fault("the record is longer than the file, which is truncated or damaged"))?;
        let (flags, packed, bases) = name
            .as_ref()
            .and_then(|name| packed_read(&text[record.clone()], name.len()))
            .ok_or_else(|| fault("the record's lengths disagree; the file is damaged"))?;
        if is_primary(flags) {
            let first = codes.len();
            unpack(packed, codes);
            codes.truncate(first + bases);
            if memchr::memchr(X, &codes[first..]).is_some() {
                return Err(fault(EQUALS_SIGN));
            }
            undo_reversal(flags, &mut codes[first..]);
            spans.push(Span::whole(first..codes.len(), name.unwrap_or_default()));
            originals.push(record.clone());
            codes.push(X);
        }
        start = record.end;
    }
    block.seal();
    Ok(Parsed::whole_records(0, 0))
}

/// A record's flags, its packed bases and their number, if those and their qualities fit in it.
#[inline]
fn packed_read(record: &[u8], name_length: usize) -> Option<(u16, &[u8], usize)> {
    let short_at = |at: usize| u16::from_le_bytes([record[at], record[at + 1]]);
    let bases = number_at(record, BASES)?;
    let start = NAME + name_length + 1 + 4 * usize::from(short_at(CIGAR_LENGTH));
    let (packed, rest) = record.get(start..)?.split_at_checked(bases.div_ceil(2))?;
    (rest.len() >= bases).then_some((short_at(FLAGS), packed, bases))
}

/// BAM's four bits a base are this library's own codes.
#[inline]
fn unpack(packed: &[u8], codes: &mut Vec<u8>) {
    let first = codes.len();
    codes.resize(first + 2 * packed.len(), X);
    for (pair, &byte) in codes[first..].as_chunks_mut().0.iter_mut().zip(packed) {
        *pair = [byte >> 4, byte & 0xf];
    }
}
