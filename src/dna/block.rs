//! The unit of parallel work: many short records, or a piece of a long one.

use std::borrow::Cow;
use std::ops::{AddAssign, Range};

use super::alphabet::X;
use super::text;

/// Spans of sequence, laid end to end as codes with an X after each.
#[derive(Default)]
pub struct Block {
    /// The codes. A sealed block ends in [`Block::PADDING`] Xs, so that reading a word never
    /// runs off its end.
    pub codes: Vec<u8>,
    pub spans: Vec<Span>,
    /// The bytes that the spans' headers point into. For a block straight from a file, this
    /// starts with the file's own bytes.
    pub text: Vec<u8>,
    /// For a consumer of whole records: where each span's record lies in the text, as it was read.
    pub originals: Vec<Range<usize>>,
    /// For a consumer of letters, if the file is FASTA: the chunk's headers and its lines of letters.
    pub letters: Option<Vec<u8>>,
}

/// One record, or an interval of it.
#[derive(Clone, Debug, Default)]
pub struct Span {
    /// Where the span lies in the block's codes, context included.
    pub codes: Range<usize>,
    /// The part of `codes` whose results this block reports. Every base of a record is owned by
    /// one span; the rest of a span is context, shared with its neighbours.
    pub own: Range<usize>,
    /// The bases of the record that lie just before and after `codes`, for flanks. They are not searched.
    pub margins: [u32; 2],
    /// Where `own` starts in its record, from 0.
    pub position: u64,
    /// The record's length, or if it has not ended, its length so far.
    pub length: u64,
    /// The record's number from 0: in its input, or for an index among all its records.
    pub record: u64,
    /// The header in the block's text, without its `>` or `@`.
    pub header: Range<usize>,
    pub input: u32,
    /// Whether the record has a later span.
    pub continues: bool,
    /// Whether the record is circular. In a block that is searched, the context then wraps round.
    pub circular: bool,
}

impl Span {
    /// A whole record.
    pub fn whole(codes: Range<usize>, header: Range<usize>) -> Self {
        let (own, length) = (codes.clone(), codes.len() as u64);
        Self { codes, own, length, header, ..Self::default() }
    }

    /// The position in the record of an owned place in the block.
    #[inline]
    pub fn position_of(&self, at: usize) -> u64 {
        self.position + (at - self.own.start) as u64
    }

    /// The positions in the record that the span owns.
    #[inline]
    pub fn positions(&self) -> Range<u64> {
        self.position..self.position_of(self.own.end)
    }

    /// The longest hit that covers no base twice.
    pub fn longest_hit(&self) -> usize {
        if self.circular { self.length as usize } else { usize::MAX }
    }
}

/// How much sequence was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub records: u64,
    pub bases: u64,
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.records += other.records;
        self.bases += other.bases;
    }
}

impl Block {
    pub const PADDING: usize = 64;

    pub fn clear(&mut self) {
        self.codes.clear();
        self.spans.clear();
        self.text.clear();
        self.originals.clear();
        self.letters = None;
    }

    pub fn seal(&mut self) {
        self.codes.extend([X; Self::PADDING]);
    }

    /// The codes of a sealed block, without the padding.
    #[inline]
    pub fn len(&self) -> usize {
        self.codes.len() - Self::PADDING
    }

    #[inline]
    pub fn id(&self, span: &Span) -> Cow<'_, str> {
        text::id(&self.text[span.header.clone()])
    }

    /// Up to `most` bases of a span's record before a range of the block, and after it.
    #[inline]
    pub fn flanks(&self, span: &Span, range: Range<usize>, most: usize) -> [&[u8]; 2] {
        let known = span.codes.start - span.margins[0] as usize..span.codes.end + span.margins[1] as usize;
        [
            &self.codes[range.start.saturating_sub(most).max(known.start)..range.start],
            &self.codes[range.end..known.end.min(range.end + most)],
        ]
    }

    /// The index of the last span that starts at or before `at`, or else 0.
    #[inline]
    pub fn span_at(&self, at: usize) -> usize {
        self.spans.partition_point(|span| span.codes.start <= at).saturating_sub(1)
    }

    /// The records that end in this block, and the bases that it owns.
    pub fn totals(&self) -> Totals {
        let mut totals = Totals::default();
        for span in &self.spans {
            totals.records += u64::from(!span.continues);
            totals.bases += span.own.len() as u64;
        }
        totals
    }
}
