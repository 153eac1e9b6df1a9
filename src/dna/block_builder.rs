//! Cutting records that can be read at any place into blocks.

use std::ops::Range;

use super::alphabet::{self, X};
use super::block::{Block, Span};
use super::circles::Circles;
use crate::Result;

/// What a consumer needs of its blocks.
#[derive(Clone, Debug)]
pub struct BlockShape {
    /// Bases of context before each owned base.
    pub before: usize,
    /// Bases of context after each owned base.
    pub after: usize,
    pub circles: Circles,
    /// Never cut a record, and keep its original text: `filter` copies that.
    pub whole_records: bool,
    /// Keep the letters and the lines of FASTA: `repeats mask` writes those again.
    pub keeps_letters: bool,
    /// Bytes of input a block: the text, its codes and its planes then stay in the L2 cache.
    pub size: usize,
}

impl BlockShape {
    pub fn with_context(before: usize, after: usize) -> Self {
        // Context is searched twice, so it must stay a small share of a block.
        let size = (128 << 10).max(4 * (before + after));
        Self { before, after, circles: Circles::none(), whole_records: false, keeps_letters: false, size }
    }
}

/// A record, as far as it is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct RecordInfo<'a> {
    pub id: &'a str,
    /// As [`Span::record`].
    pub number: u64,
    pub input: u32,
    pub length: u64,
    /// Whether more bases may follow.
    pub continues: bool,
    pub circular: bool,
}

impl<'a> RecordInfo<'a> {
    #[inline]
    pub fn of(span: &Span, id: &'a str) -> Self {
        let Span { record: number, input, length, continues, circular, .. } = *span;
        Self { id, number, input, length, continues, circular }
    }
}

/// Fills blocks with intervals of records and their context, and hands over each full one.
pub struct BlockBuilder<'a, F> {
    shape: &'a BlockShape,
    block: &'a mut Block,
    emit: F,
}

impl<'a, F: FnMut(&Block) -> Result<()>> BlockBuilder<'a, F> {
    pub fn new(shape: &'a BlockShape, block: &'a mut Block, emit: F) -> Self {
        block.clear();
        Self { shape, block, emit }
    }

    /// Adds an interval of a record. `fetch` appends the codes of any range of that record.
    pub fn push(
        &mut self,
        record: &RecordInfo,
        interval: Range<u64>,
        mut fetch: impl FnMut(Range<u64>, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let mut start = interval.start;
        loop {
            let end = interval.end.min(start + self.shape.size as u64);
            self.push_one_span(record, start..end, &mut fetch)?;
            if self.block.codes.len() >= self.shape.size {
                self.flush()?;
            }
            if end == interval.end {
                return Ok(());
            }
            start = end;
        }
    }

    fn push_one_span(
        &mut self,
        record: &RecordInfo,
        owned: Range<u64>,
        fetch: &mut impl FnMut(Range<u64>, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let circular = record.circular && record.length > 0;
        let (mut before, mut after) = (self.shape.before as u64, self.shape.after as u64);
        if !circular {
            (before, after) = (before.min(owned.start), after.min(record.length - owned.end));
        } else if before == 0 {
            // No hit goes round twice. A search that looks back compares a hit with its
            // neighbours, and those may lie any number of turns away.
            after = after.min(record.length);
        }
        let first = self.block.codes.len();
        let mut missing = before + (owned.end - owned.start) + after;
        let mut from = match owned.start.checked_sub(before) {
            Some(from) => from,
            None => (owned.start + record.length - before % record.length) % record.length,
        };
        while missing > 0 {
            let count = missing.min(record.length - from);
            fetch(from..from + count, &mut self.block.codes)?;
            (from, missing) = (0, missing - count);
        }
        let own_start = first + before as usize;
        let header = self.header(record);
        self.block.spans.push(Span {
            codes: first..self.block.codes.len(),
            own: own_start..own_start + (owned.end - owned.start) as usize,
            margins: [0; 2],
            position: owned.start,
            length: record.length,
            record: record.number,
            header,
            input: record.input,
            continues: record.continues || owned.end < record.length,
            circular,
        });
        self.block.codes.push(X);
        Ok(())
    }

    /// Adds what `span` of another block owns. A circular record must be there whole.
    pub fn push_span(&mut self, block: &Block, span: &Span) -> Result<()> {
        let place = |position: u64| (span.own.start as u64 + position - span.position) as usize;
        self.push(&RecordInfo::of(span, &block.id(span)), span.positions(), |range, out| {
            out.extend_from_slice(&block.codes[place(range.start)..place(range.end)]);
            Ok(())
        })
    }

    /// Adds an unnamed record. A byte that is no sequence letter is X.
    pub fn push_letters(&mut self, letters: &[u8]) -> Result<()> {
        let circular = self.shape.circles.contain("", false);
        let record = RecordInfo { length: letters.len() as u64, circular, ..RecordInfo::default() };
        self.push(&record, 0..record.length, |range, codes| {
            codes.extend(alphabet::lenient_codes(&letters[range.start as usize..range.end as usize]));
            Ok(())
        })
    }

    /// Where the record's id is in the block's text.
    fn header(&mut self, record: &RecordInfo) -> Range<usize> {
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
