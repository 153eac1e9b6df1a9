//! Cutting records that can be read at any place into blocks.

use std::collections::BTreeSet;
use std::ops::Range;

use super::alphabet::X;
use super::{Block, Span};
use crate::Result;

/// What a consumer needs of its blocks.
#[derive(Clone, Debug)]
pub struct Shape {
    /// Bases of context before each owned base.
    pub before: usize,
    /// Bases of context after each owned base.
    pub after: usize,
    pub circles: Circles,
    /// Never cut a record: `filter` copies records from the block's text.
    pub whole_records: bool,
    /// Bytes of input a block: the text, its codes and its planes then stay in the L2 cache.
    pub size: usize,
}

impl Shape {
    pub fn with_context(before: usize, after: usize) -> Self {
        // Context is searched twice, so it must stay a small share of a block.
        let size = (128 << 10).max(4 * (before + after));
        Self { before, after, circles: Circles::None, whole_records: false, size }
    }
}

/// Which records are circles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Circles {
    #[default]
    None,
    All,
    Named(BTreeSet<String>),
}

impl Circles {
    pub fn contain(&self, id: &str) -> bool {
        match self {
            Self::None => false,
            Self::All => true,
            Self::Named(ids) => ids.contains(id),
        }
    }

    /// The ids that were asked for by name.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        let named = if let Self::Named(ids) = self { Some(ids) } else { None };
        named.into_iter().flatten().map(String::as_str)
    }

    /// The warning for such an id that no record has.
    pub fn unknown(id: &str) -> String {
        format!("no record has the id '{id}', so --circular-id {id} had no effect")
    }
}

/// A record, as far as it is known.
pub struct Record<'a> {
    pub id: &'a str,
    pub number: u64,
    pub input: u32,
    pub length: u64,
    /// Whether more bases may follow.
    pub continues: bool,
}

/// Fills blocks with stretches of records and their context, and hands over each full one.
pub struct Cutter<'a, F> {
    shape: &'a Shape,
    block: &'a mut Block,
    emit: F,
}

impl<'a, F: FnMut(&Block) -> Result<()>> Cutter<'a, F> {
    pub fn new(shape: &'a Shape, block: &'a mut Block, emit: F) -> Self {
        block.clear();
        Self { shape, block, emit }
    }

    /// Adds `stretch` of a record. `fetch` appends the codes of any range of that record.
    pub fn push(
        &mut self,
        record: &Record,
        stretch: Range<u64>,
        mut fetch: impl FnMut(Range<u64>, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let circular = record.length > 0 && self.shape.circles.contain(record.id);
        let mut start = stretch.start;
        loop {
            let end = stretch.end.min(start + self.shape.size as u64);
            let (mut before, mut after) = (self.shape.before as u64, self.shape.after as u64);
            if !circular {
                (before, after) = (before.min(start), after.min(record.length - end));
            } else if before == 0 {
                // No hit goes round twice. A search that looks back compares a hit with its
                // neighbours, and those may lie any number of turns away.
                after = after.min(record.length);
            }
            let first = self.block.codes.len();
            let mut missing = before + (end - start) + after;
            let mut from = match start.checked_sub(before) {
                Some(from) => from,
                None => (start + record.length - before % record.length) % record.length,
            };
            while missing > 0 {
                let count = missing.min(record.length - from);
                fetch(from..from + count, &mut self.block.codes)?;
                (from, missing) = (0, missing - count);
            }
            let own = first + before as usize;
            let header = self.header(record);
            self.block.spans.push(Span {
                codes: first..self.block.codes.len(),
                own: own..own + (end - start) as usize,
                position: start,
                length: record.length,
                record: record.number,
                header,
                input: record.input,
                continues: record.continues || end < record.length,
                circular,
            });
            self.block.codes.push(X);
            if self.block.codes.len() >= self.shape.size {
                self.flush()?;
            }
            start = end;
            if start >= stretch.end {
                return Ok(());
            }
        }
    }

    /// Adds what `span` of another block owns. A circle must be there whole.
    pub fn push_span(&mut self, block: &Block, span: &Span) -> Result<()> {
        let (id, number, input, length) = (&block.id(span), span.record, span.input, span.length);
        let place = |position: u64| (span.own.start as u64 + position - span.position) as usize;
        let owned = span.position..span.position_of(span.own.end);
        let record = Record { id, number, input, length, continues: span.continues };
        self.push(&record, owned, |range, out| {
            out.extend_from_slice(&block.codes[place(range.start)..place(range.end)]);
            Ok(())
        })
    }

    fn header(&mut self, record: &Record) -> Range<usize> {
        if let Some(last) = self.block.spans.last().filter(|last| last.record == record.number) {
            return last.header.clone();
        }
        let start = self.block.text.len();
        self.block.text.extend_from_slice(record.id.as_bytes());
        start..self.block.text.len()
    }

    /// Hands over the last block.
    pub fn flush(&mut self) -> Result<()> {
        if !self.block.spans.is_empty() {
            self.block.seal();
            (self.emit)(self.block)?;
            self.block.clear();
        }
        Ok(())
    }
}
