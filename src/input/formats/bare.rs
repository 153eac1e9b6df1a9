//! Sequence with no header: one record, named after its file.

use std::io;

use super::fasta;
use super::fault::Fault;
use super::format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
use super::numbering::{BareLines, NOT_SEQUENCE};
use super::text_chunks::{after_last_line, inside_line, mark_originals, read_chunk};
use crate::dna::Block;
use crate::input::decode::Content;

pub fn open(settings: &ReadSettings) -> Box<dyn SequenceFormat> {
    Box::new(Bare {
        settings: settings.clone(),
        lines: BareLines::default(),
        is_first: true,
        mid_line: false,
    })
}

struct Bare {
    settings: ReadSettings,
    lines: BareLines,
    /// Whether the next chunk is the first, and whether it starts inside a line.
    is_first: bool,
    mid_line: bool,
}

impl SequenceFormat for Bare {
    /// Its original text is given a header.
    fn info(&self) -> FormatInfo {
        FormatInfo { record_noun: None, ..FormatInfo::text("FASTA", "record") }
    }

    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk> {
        let (settings, mid_line) = (self.settings.clone(), self.mid_line);
        let end = |text: &[u8]| match settings.whole_records {
            true => None,
            false => after_last_line(text).or_else(|| inside_line(text, mid_line)),
        };
        read_chunk(content, &mut block.text, settings.size, end)?;
        self.mid_line = !matches!(block.text.last(), Some(b'\n' | b'\r'));
        let (is_first, is_last) = (std::mem::take(&mut self.is_first), content.has_ended);
        let numbering = self.lines.take(&block.text, is_last);
        if let Some(line) = self.lines.ragged_from.filter(|_| is_last && numbering.is_ok()) {
            let (file, line) = (&settings.file, settings.dropped_lines + line + 1);
            settings.monitor.warn(format_args!(
                "{file}, line {line}: the file has no '>' header, so its lines are joined into one sequence, \
                 though they differ in length; if they are several sequences, give each a header"
            ));
        }
        let parse = move |block: &mut Block, _: &mut Vec<u8>| {
            let lines = match (fasta::parse(block, &settings, mid_line, false), numbering) {
                (Err(fault), Err(line)) if fault.line <= Some(line) => return Err(fault),
                (_, Err(line)) => {
                    return Err(Fault { line: Some(line), header: None, cause: NOT_SEQUENCE.into() });
                }
                (parsed, Ok(())) => parsed?,
            };
            if is_first {
                let header = format!(">{}\n", settings.stem);
                block.text.splice(..0, header.bytes());
                block
                    .letters
                    .iter_mut()
                    .for_each(|letters| drop(letters.splice(..0, "\n".bytes().chain(header.bytes()))));
                block.spans[0].header = 1..1 + settings.stem.len();
                mark_originals(block, 0);
            }
            Ok(Parsed { lines, unfinished: 0, continues_record: !is_first, ends_record: is_last })
        };
        Ok(Chunk { unread: None, is_last, parse: Box::new(parse) })
    }
}
