//! A tandem repeat as the library gives it.

use std::ops::Range;

use crate::Result;
use crate::dna::{Span, alphabet};

/// How well an array aligns with its unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fit {
    pub score: i64,
    pub matches: u64,
    pub columns: u64,
}

/// A perfect run, or an array whose copies differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TandemRepeat {
    pub(super) seq_id: String,
    pub(super) record: u64,
    pub(crate) input: u32,
    pub(super) range: Range<u64>,
    pub(super) unit: String,
    pub(super) fit: Option<Fit>,
}

impl TandemRepeat {
    pub(super) fn new(seq_id: &str, span: &Span, range: Range<u64>, unit: &[u8]) -> Self {
        let unit = unit.iter().map(|&code| char::from(alphabet::LETTERS[usize::from(code)])).collect();
        Self { seq_id: seq_id.to_owned(), record: span.record, input: span.input, range, unit, fit: None }
    }

    /// The record's header up to its first white space. It is empty for a bare slice.
    pub fn seq_id(&self) -> &str {
        &self.seq_id
    }

    /// The record's number among all inputs, from 0.
    pub fn record(&self) -> u64 {
        self.record
    }

    /// The bases covered, with any partial last copy, from 0 and without the end.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }

    /// A perfect run's first period, or an imperfect array's consensus in the phase of its start.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// The length of the unit.
    pub fn period(&self) -> usize {
        self.unit.len()
    }

    /// The whole copies of the unit.
    pub fn copies(&self) -> u64 {
        (self.range.end - self.range.start) / self.period() as u64
    }

    /// For an imperfect array, the score of the best alignment of its bases with its unit repeated,
    /// from any phase: +2 a match, and −7 a mismatch, an inserted or a deleted base.
    pub fn score(&self) -> Option<u64> {
        self.fit.map(|fit| fit.score.max(0) as u64)
    }

    /// For an imperfect array, the percentage of that alignment's columns that match.
    pub fn identity(&self) -> Option<f64> {
        self.fit.map(|fit| 100.0 * fit.matches as f64 / fit.columns as f64)
    }

    /// The least rotation of the unit or of its reverse complement.
    pub fn canonical_unit(&self) -> String {
        let codes: Vec<u8> = alphabet::lenient_codes(self.unit.as_bytes()).collect();
        let mut twice = Vec::with_capacity(4 * codes.len());
        [false, false, true, true]
            .into_iter()
            .for_each(|reverse| alphabet::spell(&codes, reverse, &mut twice));
        let rotations = twice.chunks(2 * codes.len()).flat_map(|strand| strand.windows(codes.len()));
        rotations.min().unwrap_or_default().iter().copied().map(char::from).collect()
    }
}

/// What takes the repeats, in order.
pub trait TandemSink: Send {
    fn repeat(&mut self, repeat: TandemRepeat) -> Result<()>;

    /// After the imperfect arrays of a record, if it has any: its length.
    fn end_record(&mut self, _length: u64) {}
}

impl<F: FnMut(TandemRepeat) + Send> TandemSink for F {
    fn repeat(&mut self, repeat: TandemRepeat) -> Result<()> {
        self(repeat);
        Ok(())
    }
}
