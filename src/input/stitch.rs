//! Joining each parsed chunk to the one before it. This runs in order, and is short.

use std::io::Write;

use tempfile::SpooledTempFile;

use super::Input;
use super::chunk::Chunk;
use super::fastq::Parsed;
use super::fault::Fault;
use super::sniff::Format;
use crate::dna::{Block, Shape, text};
use crate::error::excerpt;
use crate::{Error, Result};

/// The most of a circular record that waits for its end in memory, not in a temporary file.
const CIRCLE_IN_MEMORY: usize = 16 << 20;

/// A circular record that spanned chunks. It is searched once its end is known.
pub struct Circle {
    pub id: String,
    pub number: u64,
    pub length: u64,
    pub codes: SpooledTempFile,
}

/// A FASTA record that goes on in the next chunk.
#[derive(Default)]
struct Open {
    id: String,
    length: u64,
    /// The last codes read: the context for the next span, then the bases that no span owns yet.
    tail: Vec<u8>,
    /// The bases that earlier spans own.
    owned: u64,
    spool: Option<SpooledTempFile>,
}

pub struct Stitcher<'a> {
    inputs: &'a [Input],
    shape: &'a Shape,
    /// The lines of this input before the current chunk.
    lines: u64,
    /// The records that have ended.
    records: u64,
    open: Option<Open>,
    /// The start of a FASTQ record that the last chunk cut short.
    unfinished: Vec<u8>,
    /// The length at which `unfinished` is worth parsing again. Doubling keeps the cost linear.
    retry_at: usize,
}

impl<'a> Stitcher<'a> {
    pub fn new(inputs: &'a [Input], shape: &'a Shape) -> Self {
        Self { inputs, shape, lines: 0, records: 0, open: None, unfinished: Vec::new(), retry_at: 0 }
    }

    /// Places a FASTQ chunk. If the last one was cut inside a record, this one's parse is void,
    /// and `parse` is run on the two together.
    pub fn fastq(
        &mut self,
        block: &mut Block,
        chunk: Chunk,
        mut parsed: Result<Parsed, Fault>,
        parse: impl FnOnce(&mut Block) -> Result<Parsed, Fault>,
    ) -> Result<()> {
        self.begin(chunk);
        if !self.unfinished.is_empty() {
            self.unfinished.extend_from_slice(&block.text);
            if self.unfinished.len() < self.retry_at && !chunk.is_last {
                block.clear();
                block.seal();
                return Ok(());
            }
            block.text = std::mem::take(&mut self.unfinished);
            parsed = parse(block);
        }
        let parsed = parsed.map_err(|fault| self.error(block, chunk, fault))?;
        self.unfinished = block.text.split_off(block.text.len() - parsed.unfinished);
        self.retry_at = 2 * parsed.unfinished;
        self.lines += parsed.lines;
        self.number(block, chunk);
        Ok(())
    }

    /// Places a FASTA chunk, and gives the circle that it ends, if any.
    pub fn fasta(
        &mut self,
        block: &mut Block,
        chunk: Chunk,
        lines: Result<u64, Fault>,
    ) -> Result<Option<Circle>> {
        self.begin(chunk);
        self.lines += lines.map_err(|fault| self.error(block, chunk, fault))?;
        let ends = chunk.is_last || self.shape.whole_records;
        let mut circle = None;
        match self.open.take() {
            None => drop(block.spans.remove(0)),
            Some(mut open) if open.spool.is_some() => {
                let span = block.spans.remove(0);
                open.spool(&block.codes[span.codes])?;
                if block.spans.is_empty() && !ends {
                    self.open = Some(open);
                } else if let Open { id, length, spool: Some(codes), .. } = open {
                    circle = Some(Circle { id, number: self.records, length, codes });
                    self.records += 1;
                }
            }
            Some(open) => open.resume(block),
        }
        if !ends && !block.spans.is_empty() {
            self.suspend(block)?;
        }
        self.number(block, chunk);
        Ok(circle)
    }

    fn begin(&mut self, chunk: Chunk) {
        if let Some(lines) = chunk.opens_after {
            self.lines = lines;
            let id = (chunk.format == Format::Bare).then(|| self.inputs[chunk.input].stem());
            self.open = id.map(|id| Open { id, ..Open::default() });
        }
    }

    /// Holds over the end of the block's last record, whose context is still to come.
    fn suspend(&mut self, block: &mut Block) -> Result<()> {
        let last = block.spans.len() - 1;
        let mut open = Open { id: block.id(&block.spans[last]).into_owned(), ..Open::default() };
        let span = &mut block.spans[last];
        if self.shape.circles.contain(&open.id) {
            open.spool(&block.codes[span.codes.clone()])?;
            block.spans.pop();
        } else {
            span.continues = true;
            span.own.end = span.codes.end.saturating_sub(self.shape.after).max(span.own.start);
            let kept = span.own.end.saturating_sub(self.shape.before).max(span.codes.start);
            open.tail = block.codes[kept..span.codes.end].to_vec();
            (open.length, open.owned) = (span.length, span.position_of(span.own.end));
        }
        self.open = Some(open);
        Ok(())
    }

    fn number(&mut self, block: &mut Block, chunk: Chunk) {
        for span in &mut block.spans {
            (span.record, span.input) = (self.records, chunk.input as u32);
            self.records += u64::from(!span.continues);
        }
    }

    fn error(&self, block: &Block, chunk: Chunk, fault: Fault) -> Error {
        let id = match fault.header {
            Some(header) => Some(text::id(&block.text[header])),
            None => self.open.as_ref().map(|open| open.id.as_str().into()),
        };
        let mut place = format!("{}, line {}", self.inputs[chunk.input].name(), self.lines + fault.line + 1);
        match (id, chunk.format) {
            (Some(id), Format::Fastq) => place += &format!(" (read {})", excerpt(&id)),
            (Some(id), Format::Fasta) => place += &format!(" (record {})", excerpt(&id)),
            _ => {}
        }
        Error::input(place, fault.cause)
    }
}

impl Open {
    /// Makes the block's first span this record's next one.
    fn resume(self, block: &mut Block) {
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

    fn spool(&mut self, codes: &[u8]) -> Result<()> {
        self.length += codes.len() as u64;
        let spool = self.spool.get_or_insert_with(|| SpooledTempFile::new(CIRCLE_IN_MEMORY));
        spool.write_all(codes).map_err(Error::scratch)
    }
}
