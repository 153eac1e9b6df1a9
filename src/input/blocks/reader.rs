//! One open input: its content, and the format that cuts it into chunks.

use std::io::{self, Read};

use crate::dna::{Block, BlockShape};
use crate::input::decode::{Content, Decoding, SpareBuffers};
use crate::input::formats::{
    self, Chunk, FormatInfo, MAX_HEADER, ReadSettings, SequenceFormat, Translator, long_header,
};
use crate::input::lines::{line_at, significant};
use crate::input::origin::Input;
use crate::simd::Simd;
use crate::{Error, Monitor, Result};

/// Enough of a file to detect its format.
const SNIFFED: usize = 4096;
/// How far a compressed input is read past a fault: about a second's worth.
const READ_ON: u64 = 512 << 20;

pub struct InputReader<'a> {
    input: &'a Input,
    content: Content,
    format: Box<dyn SequenceFormat>,
    /// The lines before the first chunk.
    pub dropped_lines: u64,
    /// The error that ended the reading.
    failure: Option<Error>,
}

impl<'a> InputReader<'a> {
    pub fn open(
        input: &'a Input,
        shape: &BlockShape,
        monitor: &Monitor,
        decoding: Decoding,
        spare: &SpareBuffers,
    ) -> Result<Self> {
        let open = |raw| Content::open(raw, input.name(), monitor, decoding, spare);
        let mut content = input.open().and_then(open).map_err(|error| input.failure(error))?;
        let (start, dropped_lines) = drop_comments(&mut content, input)?;
        let settings = ReadSettings {
            size: shape.size,
            headroom: shape.before + shape.after,
            whole_records: shape.whole_records,
            keeps_letters: shape.keeps_letters,
            translator: Translator { simd: Simd::chosen(), skip_lowercase: input.skip_lowercase },
            file: input.name().into(),
            stem: input.stem().into(),
            dropped_lines,
            monitor: monitor.clone(),
        };
        let format = formats::detect(&start, &settings);
        let mut format = format.map_err(|cause| Error::at_line(input.name(), dropped_lines + 1, cause))?;
        content.put_back(&start);
        let dropped_lines =
            dropped_lines + format.read_header(&mut content).map_err(|error| input.failure(error))?;
        Ok(Self { input, content, format, dropped_lines, failure: None })
    }

    pub fn format(&self) -> FormatInfo {
        self.format.info()
    }

    pub fn next_chunk(&mut self, block: &mut Block) -> Result<Chunk> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let chunk = self.format.next_chunk(&mut self.content, block);
        chunk.map_err(|error| self.failure.insert(self.input.failure(error)).clone())
    }

    pub fn check_unchanged(&self) -> Result<()> {
        self.content.check_unchanged(self.input.name())
    }

    /// The cause behind an error in this input, or else the error itself. A file may have changed
    /// under the reader, and corrupt compression yields garbage long before its checksum fails.
    pub fn root_cause(&mut self, error: Error) -> Error {
        if let Err(changed) = self.check_unchanged() {
            return changed;
        }
        if self.failure.is_none() && self.content.is_compressed {
            let read_on = io::copy(&mut self.content.by_ref().take(READ_ON), &mut io::sink());
            self.failure = read_on.err().map(|error| self.input.failure(error));
        }
        self.failure.get_or_insert(error).clone()
    }
}

/// Passes over the blank and comment lines at a file's start. It gives the first bytes after them,
/// and their number.
fn drop_comments(content: &mut Content, input: &Input) -> Result<(Vec<u8>, u64)> {
    let (mut text, mut at, mut lines) = (Vec::new(), 0, 0);
    loop {
        let (line, next) = line_at(&text, at);
        let words = significant(&text[line.clone()]);
        let is_dropped = matches!(words.first(), None | Some(b';' | b'#'));
        if is_dropped && line.len() > MAX_HEADER {
            return Err(Error::at_line(input.name(), lines + 1, long_header()));
        }
        let wanted = SNIFFED + if is_dropped { line.len() } else { 0 };
        if !content.has_ended && text.len() - at < wanted {
            text.drain(..at);
            at = 0;
            let filled = text.len();
            content.fill(&mut text, filled, 2 * wanted).map_err(|error| input.failure(error))?;
        } else if let (true, Some(next)) = (is_dropped, next) {
            (at, lines) = (next, lines + 1);
        } else {
            let start = if is_dropped { text.len() } else { line.end - words.len() };
            return Ok((text.split_off(start), lines));
        }
    }
}
