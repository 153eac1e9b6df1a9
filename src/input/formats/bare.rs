//! Sequence with no header: one record, named after its file.

use std::io;

use super::fasta;
use super::format::{Chunk, Format, FormatInfo, Parsed, ReadSettings};
use super::text_chunks::{after_last_line, inside_line, mark_originals, read_chunk};
use crate::dna::Block;
use crate::input::decode::Content;

pub fn open(settings: &ReadSettings) -> Box<dyn Format> {
    Box::new(Bare { settings: settings.clone(), is_first: true, mid_line: false })
}

struct Bare {
    settings: ReadSettings,
    /// Whether the next chunk is the first, and whether it starts inside a line.
    is_first: bool,
    mid_line: bool,
}

impl Format for Bare {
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
        let parse = move |block: &mut Block, _: &mut Vec<u8>| {
            let lines = fasta::parse(block, &settings, mid_line, false)?;
            if is_first {
                block.text.splice(..0, format!(">{}\n", settings.stem).into_bytes());
                block.spans[0].header = 1..1 + settings.stem.len();
                mark_originals(block, 0);
            }
            Ok(Parsed { lines, unfinished: 0, continues_record: !is_first, ends_record: is_last })
        };
        Ok(Chunk { unread: None, is_last, parse: Box::new(parse) })
    }
}
