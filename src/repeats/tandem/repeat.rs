//! A tandem repeat as the library gives it.

use std::ops::Range;

use crate::dna::alphabet;

/// A perfect run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TandemRepeat {
    pub(super) seq_id: String,
    pub(super) record: u64,
    pub(crate) input: u32,
    pub(super) range: Range<u64>,
    pub(super) unit: String,
}

impl TandemRepeat {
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

    /// The run's first period.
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
