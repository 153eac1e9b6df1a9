//! A maximal pair, inside the finder and as the library gives it.

use std::ops::Range;

use crate::Index;
use crate::dna::Strand;

/// A pair by its places in the index's text. The fields are in the order of a table's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TextPair {
    pub start: usize,
    pub length: u32,
    pub mate: usize,
    pub strand: Strand,
}

/// Two copies of a repeat, the earlier first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MaximalPair {
    earlier: RepeatCopy,
    later: RepeatCopy,
    strand: Strand,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct RepeatCopy {
    seq_id: String,
    record: u64,
    range: Range<u64>,
}

impl MaximalPair {
    pub(super) fn new(pair: TextPair, index: &Index) -> Self {
        let copy = |at| {
            let (record, start) = index.catalog().place(at);
            RepeatCopy {
                seq_id: record.id.to_owned(),
                record: record.number,
                range: start..start + u64::from(pair.length),
            }
        };
        Self { earlier: copy(pair.start), later: copy(pair.mate), strand: pair.strand }
    }

    /// The id of the earlier copy's record.
    pub fn seq_id(&self) -> &str {
        &self.earlier.seq_id
    }

    /// The number of the earlier copy's record among all inputs, from 0.
    pub fn record(&self) -> u64 {
        self.earlier.record
    }

    /// The earlier copy's bases, from 0 and without the end.
    pub fn range(&self) -> Range<u64> {
        self.earlier.range.clone()
    }

    /// The id of the later copy's record.
    pub fn mate_id(&self) -> &str {
        &self.later.seq_id
    }

    /// The number of the later copy's record.
    pub fn mate_record(&self) -> u64 {
        self.later.record
    }

    /// The later copy's bases on the forward strand. A perfect palindrome is its own mate.
    pub fn mate_range(&self) -> Range<u64> {
        self.later.range.clone()
    }

    /// Forward for a direct repeat, reverse for an inverted one.
    pub fn strand(&self) -> Strand {
        self.strand
    }
}
