//! Cutting the inputs into chunks that can be parsed on their own.
//!
//! Where a chunk ends depends only on the content, never on how a pipe delivers it.

use std::io::{self, Read};
use std::sync::Arc;

use memchr::{memrchr, memrchr2};

use super::decompress::Reader;
use super::fault::{MAX_HEADER, long_header};
use super::lines::{line_at, significant};
use super::sniff::{self, Format};
use super::{Input, Observer};
use crate::dna::Shape;
use crate::{Error, Result};

/// Enough of a file to tell its format.
const SNIFFED: usize = 4096;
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
failure: Option<(usize, Error)>, }

/// A reader, and the bytes read from it that belong to the next chunk.
struct Feed {
    reader: Reader,
    held: Vec<u8>,
    ended: bool,
compressed: bool }

impl<'a> Chunker<'a> {
    pub fn new(inputs: &'a [Input], observer: &'a Arc<dyn Observer>, shape: &'a Shape) -> Self {
        Self { inputs, observer, shape, next_input: 0, open: None, failure: None }
    }

    /// Replaces `text` with the next chunk. Nothing follows an error.
    pub fn next(&mut self, text: &mut Vec<u8>) -> Option<Result<Chunk>> {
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
                let read = io::copy(&mut feed.reader.take(READ_ON), &mut io::sink());
                read.err().map(|error| self.inputs[input].failure(&error))
            }
            _ => None,
        }
    }

    fn read(&mut self, text: &mut Vec<u8>) -> Result<Chunk> {
        let (mut feed, mut chunk) = match self.open.take() {
            Some(open) => open,
            None => self.open_next()?,
        };
        let mut size = self.shape.size;
        let mut filled = feed.held.len();
        text.resize(text.len().max(filled), 0);
        text[..filled].copy_from_slice(&feed.held);
        let cut = loop {
            let read = feed.fill(text, filled, filled + size);
            read.map_err(|e| self.inputs[chunk.input].failure(&e))?;
            filled = text.len();
            let cut = match chunk.format {
                _ if feed.ended => Some(filled),
                Format::Fastq => Some(fastq_cut(text)),
                _ if self.shape.whole_records => record_cut(text),
                _ => line_cut(text, chunk.mid_line),
            };
            match cut {
                Some(cut) => break cut,
                None => size = filled,
            }
        };
        feed.held.clear();
        feed.held.extend_from_slice(&text[cut..]);
        text.truncate(cut);
        chunk.is_last = feed.ended;
        if !chunk.is_last {
            let mid_line = !matches!(text.last(), Some(b'\n' | b'\r'));
            self.open = Some((feed, Chunk { opens_after: None, mid_line, ..chunk }));
        }
        Ok(chunk)
    }

    /// Opens the next input, drops what precedes its content, and tells its format.
    fn open_next(&mut self) -> Result<(Feed, Chunk)> {
        let (index, input) = (self.next_input, &self.inputs[self.next_input]);
        self.next_input += 1;
        let (reader, compressed) = input.open(self.observer).map_err(|e| input.failure(&e))?;
        let mut feed = Feed { reader, held: Vec::new(), ended: false, compressed };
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
        // The sniffed bytes are read again, so that chunks keep to their size however small it is.
        text.drain(..at);
        let rest: Reader = if feed.ended { Box::new(io::empty()) } else { feed.reader };
        let feed =
            Feed { reader: Box::new(io::Cursor::new(text).chain(rest)), held: Vec::new(), ended: false, compressed };
        Ok((feed, Chunk { input: index, format, opens_after: Some(lines), is_last: false, mid_line: false }))
    }
}

impl Feed {
    /// Keeps `text[..filled]` and reads on until it is `wanted` long or the input ends.
    fn fill(&mut self, text: &mut Vec<u8>, mut filled: usize, wanted: usize) -> io::Result<()> {
        text.resize(wanted, 0);
        while filled < wanted && !self.ended {
            match self.reader.read(&mut text[filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        text.truncate(filled);
        Ok(())
    }
}

/// After the last whole line, or else inside a sequence line. `None` asks for more text.
fn line_cut(text: &[u8], mid_line: bool) -> Option<usize> {
    // A final CR may be half of a CRLF.
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    if let Some(end) = memrchr2(b'\n', b'\r', text) {
        return Some(end + 1);
    }
    let may_be_header =
        !mid_line && matches!(significant(text).first(), None | Some(b'>' | b';' | b'#' | 0xef));
    // An overlong header is passed on, for the parser to refuse.
    (!text.is_empty() && (!may_be_header || text.len() > MAX_HEADER + 1)).then_some(text.len())
}

/// Before the last FASTA header. `None` asks for more text.
fn record_cut(text: &[u8]) -> Option<usize> {
    let header = memchr::memrchr_iter(b'>', text).find(|&at| at > 0 && matches!(text[at - 1], b'\n' | b'\r'));
    let overlong = text.starts_with(b">") && line_at(text, 0).0.len() > MAX_HEADER + 1;
    header.or(overlong.then_some(text.len()))
}

/// Where the last FASTQ record probably starts.
///
/// A quality line can start with `@` too, so this is a guess. After a wrong one the chunk ends in
/// an unfinished record, which the stitcher carries over to the next chunk.
fn fastq_cut(text: &[u8]) -> usize {
    let (mut end, mut weak) = (text.len(), None);
    // The first bytes of the two lines after the current one.
    let mut following = [None, None];
    let mut budget = 12;
    while let Some(newline) = memrchr(b'\n', &text[..end]) {
        let first = text.get(newline + 1).copied();
        if first == Some(b'@') {
            if following[1] == Some(b'+') {
                return newline + 1;
            }
            weak = weak.or(Some(newline + 1));
        }
        // Wrapped records never show the pattern of four lines.
        budget -= i32::from(weak.is_some());
        if budget == 0 {
            break;
        }
        (end, following) = (newline, [first, following[0]]);
    }
    weak.unwrap_or(text.len())
}
