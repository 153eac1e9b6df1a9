//! Hits as the library gives them.

use std::ops::Range;

use super::matches::{Label, Match};
use crate::dna::{Block, RecordInfo, Span, Strand, alphabet};

/// A match by its place in its record.
#[derive(Clone, Copy)]
pub struct FoundHit<'a> {
    pub start: u64,
    pub label: Label,
    pub distance: u32,
    /// The bases covered, on the forward strand. A consumer that only counts is not given them.
    pub codes: &'a [u8],
    /// Those before and after them, if flanks are wanted.
    pub flanks: [&'a [u8]; 2],
    /// For a matrix, once all its hits are known.
    pub q_value: Option<f64>,
}

impl<'a> FoundHit<'a> {
    #[inline]
    pub fn new(block: &'a Block, span: &Span, found: &Match) -> Self {
        let (start, codes) = (span.position_of(found.range().start), &block.codes[found.range()]);
        Self { start, label: found.label, distance: found.distance, codes, flanks: [&[]; 2], q_value: None }
    }

    /// The upstream flank, then the downstream one.
    #[inline]
    pub fn flanks_as_read(&self) -> [&'a [u8]; 2] {
        let [before, after] = self.flanks;
        if self.label.strand() == Strand::Reverse { [after, before] } else { [before, after] }
    }

    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.start..self.start + self.codes.len() as u64
    }
}

/// A hit that borrows its text from the search. It tells what a [`Hit`] does, and its input.
#[derive(Clone, Copy, Debug)]
pub struct HitRef<'a> {
    record: RecordInfo<'a>,
    start: u64,
    label: Label,
    distance: u32,
    matched: &'a str,
    /// For a matrix: the score and the p-value.
    pub(crate) assessment: Option<(f64, f64)>,
    q_value: Option<f64>,
    flanks: [&'a str; 2],
}

impl<'a> HitRef<'a> {
    /// `letters` is scratch space.
    pub(crate) fn new(record: &RecordInfo<'a>, hit: &FoundHit, letters: &'a mut Vec<u8>) -> Self {
        letters.clear();
        let [upstream, downstream] = hit.flanks_as_read();
        for codes in [upstream, hit.codes, downstream] {
            alphabet::spell(codes, hit.label.strand() == Strand::Reverse, letters);
        }
        let (upstream, rest) = str::from_utf8(letters).expect("letters are ASCII").split_at(upstream.len());
        let (matched, downstream) = rest.split_at(hit.codes.len());
        Self {
            record: *record,
            start: hit.start,
            label: hit.label,
            distance: hit.distance,
            matched,
            assessment: None,
            q_value: hit.q_value,
            flanks: [upstream, downstream],
        }
    }

    /// The input's place among those of the run, or of the index, from 0.
    pub fn input(&self) -> usize {
        self.record.input as usize
    }

    /// As [`Hit::seq_id`].
    pub fn seq_id(&self) -> &'a str {
        self.record.id
    }

    /// As [`Hit::record`].
    pub fn record(&self) -> u64 {
        self.record.number
    }

    /// As [`Hit::range`].
    pub fn range(&self) -> Range<u64> {
        self.start..self.start + self.matched.len() as u64
    }

    /// As [`Hit::strand`].
    pub fn strand(&self) -> Strand {
        self.label.strand()
    }

    /// As [`Hit::motif`].
    pub fn motif(&self) -> usize {
        self.label.motif()
    }

    /// As [`Hit::distance`].
    pub fn distance(&self) -> usize {
        self.distance as usize
    }

    /// As [`Hit::matched`].
    pub fn matched(&self) -> &'a str {
        self.matched
    }

    /// For the hit of a matrix, as [`MatrixHit::score`](crate::MatrixHit::score).
    pub fn score(&self) -> Option<f64> {
        self.assessment.map(|(score, _)| score)
    }

    /// For the hit of a matrix, as [`MatrixHit::p_value`](crate::MatrixHit::p_value).
    pub fn p_value(&self) -> Option<f64> {
        self.assessment.map(|(_, p_value)| p_value)
    }

    /// For the hit of a matrix, its q-value if [`Scan::q_value`](crate::Scan::q_value) asked for that.
    pub fn q_value(&self) -> Option<f64> {
        self.q_value
    }

    /// The bases upstream and downstream that [`Scan::flank`](crate::Scan::flank) asked for, in the motif's direction.
    pub fn flanks(&self) -> (&'a str, &'a str) {
        self.flanks.into()
    }

    /// A copy to keep.
    pub fn to_hit(&self) -> Hit {
        Hit {
            seq_id: self.seq_id().to_owned(),
            record: self.record(),
            range: self.range(),
            strand: self.strand(),
            motif: self.motif(),
            distance: self.distance,
            matched: self.matched.to_owned(),
        }
    }
}

/// A place where a motif occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    seq_id: String,
    record: u64,
    range: Range<u64>,
    strand: Strand,
    motif: usize,
    distance: u32,
    matched: String,
}

impl Hit {
    /// The record's header up to its first white space. It is empty for a bare slice.
    pub fn seq_id(&self) -> &str {
        &self.seq_id
    }

    /// The record's number among all inputs, from 0.
    pub fn record(&self) -> u64 {
        self.record
    }

    /// The bases covered on the forward strand, from 0 and without the end, as a slice is indexed.
    /// A table's `start` is one more, and its `end` the same.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }

    /// The strand that the motif reads along.
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// The motif's place among those that the scanner was built from.
    pub fn motif(&self) -> usize {
        self.motif
    }

    /// The mismatches or edits.
    pub fn distance(&self) -> usize {
        self.distance as usize
    }

    /// The bases covered, in upper case and in the motif's direction.
    pub fn matched(&self) -> &str {
        &self.matched
    }
}
