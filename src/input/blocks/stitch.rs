//! Joining each parsed chunk to the one before it. This runs in order, and is short.

use std::io::{Read, Seek, SeekFrom, Write};
use std::ops::Range;

use tempfile::SpooledTempFile;

use crate::dna::{Block, BlockShape, RecordInfo, text};
use crate::error::excerpt;
use crate::input::formats::{Chunk, Fault, Parsed};
use crate::{Error, ErrorKind, Result};

/// The most of a record that waits for its end in memory, not in a temporary file.
const HELD_IN_MEMORY: usize = 16 << 20;

/// A record that spanned chunks, and can only be searched once its end is known: a circular one.
pub struct HeldRecord {
    id: String,
    number: u64,
    input: u32,
    length: u64,
    circular: bool,
    codes: SpooledTempFile,
}

impl HeldRecord {
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The record, and a function that appends the codes of any range of it.
    pub fn open(&mut self) -> (RecordInfo<'_>, impl FnMut(Range<u64>, &mut Vec<u8>) -> Result<()>) {
        let Self { ref id, number, input, length, circular, ref mut codes } = *self;
        let fetch = |range: Range<u64>, out: &mut Vec<u8>| {
            let start = out.len();
            out.resize(start + (range.end - range.start) as usize, 0);
            codes.seek(SeekFrom::Start(range.start)).map_err(Error::scratch)?;
            codes.read_exact(&mut out[start..]).map_err(Error::scratch)
        };
        (RecordInfo { id, number, input, length, continues: false, circular }, fetch)
    }

    fn append(&mut self, codes: &[u8]) -> Result<()> {
        self.length += codes.len() as u64;
        self.codes.write_all(codes).map_err(Error::scratch)
    }
}

/// A record that goes on in the next chunk, and is searched as it comes.
struct StreamedRecord {
    id: String,
    length: u64,
    /// The last codes read: the context for the next span, then the bases that no span owns yet.
    tail: Vec<u8>,
    /// The bases that earlier spans own.
    owned: u64,
}

enum OpenRecord {
    Streamed(StreamedRecord),
    Held(HeldRecord),
}

/// The state of one input between its chunks.
pub struct Stitcher<'a> {
    file: &'a str,
    input: u32,
    shape: &'a BlockShape,
    pub record_noun: Option<&'static str>,
    /// The lines before the current chunk, and the records that have ended.
    pub lines: u64,
    pub records: u64,
    open: Option<OpenRecord>,
    /// The text of a record that the last chunk cut short.
    unfinished: Vec<u8>,
    /// The length at which `unfinished` is worth parsing again. Doubling keeps the cost linear.
    retry_at: usize,
}

impl<'a> Stitcher<'a> {
    pub fn new(file: &'a str, input: usize, shape: &'a BlockShape) -> Self {
        let (input, unfinished) = (input as u32, Vec::new());
        Self {
            file,
            input,
            shape,
            record_noun: None,
            lines: 0,
            records: 0,
            open: None,
            unfinished,
            retry_at: 0,
        }
    }

    /// Places a chunk's block, and gives the held record that it ends, if any.
    pub fn stitch(
        &mut self,
        block: &mut Block,
        chunk: &Chunk,
        mut parsed: Result<Parsed, Fault>,
        scratch: &mut Vec<u8>,
    ) -> Result<Option<HeldRecord>> {
        // If the last chunk was cut inside a record, this one's own parse is void.
        if !self.unfinished.is_empty() {
            self.unfinished.extend_from_slice(&block.text);
            if self.unfinished.len() < self.retry_at && !chunk.is_last {
                block.clear();
                block.seal();
                return Ok(None);
            }
            block.text = std::mem::take(&mut self.unfinished);
            parsed = (chunk.parse)(block, scratch);
        }
        let parsed = parsed.map_err(|fault| self.error(block, fault))?;
        self.unfinished = block.text.split_off(block.text.len() - parsed.unfinished);
        self.retry_at = 2 * parsed.unfinished;
        self.lines += parsed.lines;

        self.mark_circles(block, parsed.continues_record);
        let ended = self.resume(block, parsed.ends_record)?;
        if !parsed.ends_record && !block.spans.is_empty() {
            self.suspend(block)?;
        }
        for span in &mut block.spans {
            (span.record, span.input) = (self.records, self.input);
            self.records += u64::from(!span.continues);
        }
        Ok(ended)
    }

    /// Turns what the format declared of each new record into what the search wants.
    fn mark_circles(&self, block: &mut Block, continues_record: bool) {
        let circles = &self.shape.circles;
        for span in block.spans.iter_mut().skip(continues_record.into()) {
            if span.circular || circles.are_requested() {
                span.circular = circles.contain(&text::id(&block.text[span.header.clone()]), span.circular);
            }
        }
    }

    /// Joins the block's first span to the open record, if there is one.
    fn resume(&mut self, block: &mut Block, ends_record: bool) -> Result<Option<HeldRecord>> {
        match self.open.take() {
            None => {}
            Some(OpenRecord::Streamed(record)) => record.continue_in(block),
            Some(OpenRecord::Held(mut record)) => {
                let span = block.spans.remove(0);
                record.append(&block.codes[span.codes])?;
                if ends_record || !block.spans.is_empty() {
                    record.number = self.records;
                    self.records += 1;
                    return Ok(Some(record));
                }
                self.open = Some(OpenRecord::Held(record));
            }
        }
        Ok(None)
    }

    /// Holds over the end of the block's last record, whose context is still to come.
    fn suspend(&mut self, block: &mut Block) -> Result<()> {
        let last = block.spans.len() - 1;
        let id = block.id(&block.spans[last]).into_owned();
        let span = &mut block.spans[last];
        self.open = Some(if span.circular {
            let (input, circular, codes) = (self.input, span.circular, SpooledTempFile::new(HELD_IN_MEMORY));
            let mut record = HeldRecord { id, number: 0, input, length: 0, circular, codes };
            record.append(&block.codes[span.codes.clone()])?;
            block.spans.pop();
            OpenRecord::Held(record)
        } else {
            span.continues = true;
            span.own.end = span.codes.end.saturating_sub(self.shape.after).max(span.own.start);
            let kept = span.own.end.saturating_sub(self.shape.before).max(span.codes.start);
            let tail = block.codes[kept..span.codes.end].to_vec();
            OpenRecord::Streamed(StreamedRecord {
                id,
                length: span.length,
                tail,
                owned: span.positions().end,
            })
        });
        Ok(())
    }

    fn error(&self, block: &Block, fault: Fault) -> Error {
        let id = match (fault.header, &self.open) {
            (Some(header), _) => Some(text::id(&block.text[header])),
            (None, Some(OpenRecord::Streamed(record))) => Some(record.id.as_str().into()),
            (None, Some(OpenRecord::Held(record))) => Some(record.id.as_str().into()),
            (None, None) => None,
        };
        // A binary record that is too damaged to have a name has a number.
        let id = id.or_else(|| {
            fault
                .line
                .is_none()
                .then(|| format!("number {}", self.records + block.spans.len() as u64 + 1).into())
        });
        let line = fault.line.map(|line| self.lines.saturating_add_signed(line + 1));
        let at_line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        let in_record = match (self.record_noun, id) {
            (Some(noun), Some(id)) if !id.is_empty() => format!(" ({noun} {})", excerpt(&id)),
            _ => String::new(),
        };
        let message = format!("{}{at_line}{in_record}: {}", self.file, fault.cause);
        Error::new(ErrorKind::Input, message).with_place(self.file, line)
    }
}

impl StreamedRecord {
    /// Makes the block's first span this record's next one.
    fn continue_in(self, block: &mut Block) {
        let span = &mut block.spans[0];
        let fresh = span.codes.start;
        span.codes.start -= self.tail.len();
        block.codes[span.codes.start..fresh].copy_from_slice(&self.tail);
        span.own.start = fresh - (self.length - self.owned) as usize;
        span.position = self.owned;
        span.length += self.length;
        span.header = block.text.len()..block.text.len() + self.id.len();
        block.text.extend_from_slice(self.id.as_bytes());
    }
}
