//! Cutting the inputs into chunks that can be parsed on their own.

use std::io::{self, Read};
use std::sync::Arc;

use super::cut::{after_last_line, fastq_cut, inside_line, record_cut, starts_with_overlong_header};
use super::fault::{MAX_HEADER, long_header};
use super::feed::{Deferred, Feed};
use super::lines::{line_at, significant};
use super::sniff::{self, Format};
use super::{Input, Observer};
use crate::dna::Shape;
use crate::{Error, Result};

/// Enough of a file to tell its format.
const SNIFFED: usize = 4096;
/// Enough of a chunk's end to hold a whole line or short read.
const PROBED: usize = 2048;
/// How far a compressed input is read past a fault: about a second's worth.
const READ_ON: u64 = 512 << 20;

/// What is known of a chunk besides its bytes.
#[derive(Clone, Copy, Debug)]
pub struct Chunk {
    pub input: usize,
    pub format: Format,
    /// For an input's first chunk, the blank and comment lines that were dropped before it.
    pub opens_after: Option<u64>,
    pub is_last: bool,
    /// Whether it starts inside a sequence line.
    pub mid_line: bool,
}

pub struct Chunker<'a> {
    inputs: &'a [Input],
    observer: &'a Arc<dyn Observer>,
    shape: &'a Shape,
    next_input: usize,
    /// The input being read, and its next chunk.
    open: Option<(Feed, Chunk)>,
    /// The error that ended the reading, and its input.
    failure: Option<(usize, Error)>,
}

impl<'a> Chunker<'a> {
    pub fn new(inputs: &'a [Input], observer: &'a Arc<dyn Observer>, shape: &'a Shape) -> Self {
        Self { inputs, observer, shape, next_input: 0, open: None, failure: None }
    }

    /// Replaces `text` with the next chunk, or says where the caller is to read it. Nothing follows an error.
    pub fn next(&mut self, text: &mut Vec<u8>) -> Option<Result<(Chunk, Option<Deferred>)>> {
        if self.open.is_none() && self.next_input == self.inputs.len() {
            return None;
        }
        let chunk = self.read(text);
        if let Err(error) = &chunk {
            self.failure = Some((self.next_input - 1, error.clone()));
            self.next_input = self.inputs.len();
        }
        Some(chunk)
    }

    /// Corrupt compression yields garbage long before its checksum fails. After a fault in an
    /// input's content, this reads on for a while, and gives the decoder's error if there is one.
    pub fn underlying_failure(self, input: usize) -> Option<Error> {
        match (self.failure, self.open) {
            (Some((failed, error)), _) => (failed == input).then_some(error),
            (_, Some((feed, chunk))) if chunk.input == input && feed.compressed => {
                let read = io::copy(&mut feed.take(READ_ON), &mut io::sink());
                read.err().map(|error| self.inputs[input].failure(&error))
            }
            _ => None,
        }
    }

    fn read(&mut self, text: &mut Vec<u8>) -> Result<(Chunk, Option<Deferred>)> {
        let (mut feed, mut chunk) = match self.open.take() {
            Some(open) => open,
            None => self.open_next()?,
        };
        let boundary = |probe: &[u8]| self.last_boundary(chunk.format, probe);
        let deferred = feed.defer(self.shape.size, &mut [0; PROBED][..PROBED.min(self.shape.size)], boundary);
        if deferred.is_none() {
            self.read_now(&mut feed, chunk, text).map_err(|e| self.inputs[chunk.input].failure(&e))?;
        }
        chunk.is_last = feed.ended;
        if !chunk.is_last {
            let mid_line = deferred.is_none() && !matches!(text.last(), Some(b'\n' | b'\r'));
            self.open = Some((feed, Chunk { opens_after: None, mid_line, ..chunk }));
        }
        Ok((chunk, deferred))
    }

    /// The last place between lines or records at which a chunk may end.
    fn last_boundary(&self, format: Format, text: &[u8]) -> Option<usize> {
        match format {
            Format::Fastq => fastq_cut(text),
            _ if self.shape.whole_records => record_cut(text),
            _ => after_last_line(text),
        }
    }

    fn read_now(&self, feed: &mut Feed, chunk: Chunk, text: &mut Vec<u8>) -> io::Result<()> {
        let mut filled = 0;
        let cut = loop {
            feed.fill(text, filled, self.shape.size.max(2 * filled))?;
            filled = text.len();
            // The parser is sure to refuse this, and a search for the record's end might never stop.
            feed.ended |= self.shape.whole_records && starts_with_overlong_header(text);
            let without_boundary = || match chunk.format {
                Format::Fastq => Some(filled),
                _ if self.shape.whole_records => None,
                _ => inside_line(text, chunk.mid_line),
            };
            let cut = if feed.ended {
                Some(filled)
            } else {
                self.last_boundary(chunk.format, text).or_else(without_boundary)
            };
            if let Some(cut) = cut {
                break cut;
            }
        };
        feed.put_back(&text[cut..]);
        text.truncate(cut);
        // A stream reports its own progress, since it alone knows the compressed bytes.
        self.observer.advance(if feed.is_file() { cut as u64 } else { 0 });
        Ok(())
    }

    /// Opens the next input, drops what precedes its content, and tells its format.
    fn open_next(&mut self) -> Result<(Feed, Chunk)> {
        let (index, input) = (self.next_input, &self.inputs[self.next_input]);
        self.next_input += 1;
        let mut feed = Feed::new(input.open(self.observer).map_err(|e| input.failure(&e))?);
        let (mut text, mut at, mut lines) = (Vec::new(), 0, 0);
        let format = loop {
            let (line, next) = line_at(&text, at);
            let content = significant(&text[line.clone()]);
            let dropped = matches!(content.first(), None | Some(b';' | b'#'));
            if dropped && line.len() > MAX_HEADER {
                return Err(Error::at_line(input.name(), lines + 1, long_header()));
            }
            let wanted = SNIFFED + if dropped { line.len() } else { 0 };
            if !feed.ended && text.len() - at < wanted {
                text.drain(..std::mem::take(&mut at));
                let filled = text.len();
                feed.fill(&mut text, filled, 2 * wanted).map_err(|e| input.failure(&e))?;
            } else if let (true, Some(next)) = (dropped, next) {
                (at, lines) = (next, lines + 1);
            } else {
                at = if dropped { text.len() } else { line.end - content.len() };
                break sniff::format(&text[at..])
                    .map_err(|cause| Error::at_line(input.name(), lines + 1, cause))?;
            }
        };
        feed.put_back(&text[at..]);
        Ok((feed, Chunk { input: index, format, opens_after: Some(lines), is_last: false, mid_line: false }))
    }
}
