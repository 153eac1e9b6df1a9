//! Parsing a chunk of FASTQ: by needletail if its records have four lines each, else by [`tidy`].

use needletail::FastxReader;
use needletail::parser::FastqReader;

use super::fault::{Fault, MAX_HEADER};
use super::lines::significant;
use super::tidy;
use super::translate::Translator;
use crate::dna::alphabet::X;
use crate::dna::{Block, Span};

/// The whole records of a chunk.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parsed {
    pub lines: u64,
    /// The bytes at the chunk's end that belong to an unfinished record.
    pub unfinished: usize,
}

/// Fills the block's codes and spans from its text. `letters` is scratch space.
pub fn parse(
    block: &mut Block,
    is_last: bool,
    letters: &mut Vec<u8>,
    translator: Translator,
) -> Result<Parsed, Fault> {
    let parsed =
        match four_lines_a_record(block, letters).and_then(|()| translate(block, letters, translator)) {
            Some(()) => Parsed { lines: 4 * block.spans.len() as u64, unfinished: 0 },
            None => {
                let parsed = tidy::gather(block, is_last, letters)?;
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
