//! FASTQ. needletail parses a chunk whose records have four lines each, and
//! [`lenient_fastq`] any other.

use std::io;

use memchr::memrchr;
use needletail::FastxReader;
use needletail::parser::FastqReader;

use super::fault::{Fault, MAX_HEADER};
use super::format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
use super::lenient_fastq;
use super::text_chunks::{cut_chunk, mark_originals};
use super::translate::Translator;
use crate::dna::alphabet::X;
use crate::dna::{Block, Span};
use crate::input::decode::Content;
use crate::input::lines::significant;

pub fn detect(start: &[u8], settings: &ReadSettings) -> Option<Box<dyn SequenceFormat>> {
    start.starts_with(b"@").then(|| Box::new(Fastq(settings.clone())) as _)
}

struct Fastq(ReadSettings);

impl SequenceFormat for Fastq {
    fn info(&self) -> FormatInfo {
        FormatInfo::text("FASTQ", "read")
    }

    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk> {
        let ReadSettings { size, translator, whole_records, .. } = self.0;
        let unread = cut_chunk(content, &mut block.text, size, last_record_start, |text| Some(text.len()))?;
        let is_last = content.has_ended;
        let parse = move |block: &mut Block, letters: &mut Vec<u8>| {
            let parsed = parse(block, is_last, letters, translator)?;
            if whole_records {
                mark_originals(block, parsed.unfinished);
            }
            Ok(parsed)
        };
        Ok(Chunk { unread, is_last, parse: Box::new(parse) })
    }
}

/// Where the last FASTQ record probably starts.
///
/// A quality line can start with `@` too, so this is a guess. After a wrong one the chunk ends in
/// an unfinished record, which the stitcher carries over to the next chunk.
fn last_record_start(text: &[u8]) -> Option<usize> {
    let (mut end, mut fallback) = (text.len(), None);
    // The first bytes of the two lines after the current one.
    let mut following = [None, None];
    let mut lines_to_try = 12;
    while let Some(newline) = memrchr(b'\n', &text[..end]) {
        let first = text.get(newline + 1).copied();
        if first == Some(b'@') {
            if following[1] == Some(b'+') {
                return Some(newline + 1);
            }
            fallback = fallback.or(Some(newline + 1));
        }
        // Wrapped records never show the pattern of four lines.
        lines_to_try -= i32::from(fallback.is_some());
        if lines_to_try == 0 {
            break;
        }
        (end, following) = (newline, [first, following[0]]);
    }
    fallback
}

/// Fills the block's codes and spans from its text. `letters` is scratch space.
fn parse(
    block: &mut Block,
    is_last: bool,
    letters: &mut Vec<u8>,
    translator: Translator,
) -> Result<Parsed, Fault> {
    let parsed =
        match four_lines_a_record(block, letters).and_then(|()| translate(block, letters, translator)) {
            Some(()) => Parsed::whole_records(4 * block.spans.len() as u64, 0),
            None => {
                let parsed = lenient_fastq::gather(block, is_last, letters)?;
                translate(block, letters, translator).expect("`gather` checks every letter");
                parsed
            }
        };
    block.seal();
    Ok(parsed)
}

fn translate(block: &mut Block, letters: &[u8], translator: Translator) -> Option<()> {
    block.codes.resize(letters.len(), X);
    (translator.run(letters, &mut block.codes).written == letters.len()).then_some(())
}

/// Gathers the sequences, an X after each, if the chunk is nothing but whole four-line records.
fn four_lines_a_record(block: &mut Block, letters: &mut Vec<u8>) -> Option<()> {
    let Block { spans, text, .. } = block;
    // needletail would take a lone CR for part of a line.
    if memchr::memchr_iter(b'\r', text).any(|at| text.get(at + 1) != Some(&b'\n')) {
        return None;
    }
    spans.clear();
    letters.clear();
    let (mut reader, mut at) = (FastqReader::with_capacity(&text[..], 16 << 10), 0);
    while let Some(record) = reader.next() {
        let record = record.ok()?;
        let (header, sequence) = (record.id(), record.raw_seq());
        let padded = significant(record.qual()?.trim_ascii_end()).len() != sequence.len();
        if header.len() > MAX_HEADER || padded {
            return None;
        }
        spans.push(Span::whole(letters.len()..letters.len() + sequence.len(), at + 1..at + 1 + header.len()));
        letters.extend_from_slice(sequence);
        letters.push(b'X');
        at += record.all().len() + 1;
    }
    (at == text.len()).then_some(())
}
