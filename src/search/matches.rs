//! A hit as a finder reports it.

use std::ops::Range;

use crate::dna::Strand;

/// A motif and a strand, in the order of a table's rows. The strand is in the low two bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(u32);

impl Label {
    pub fn new(motif: usize, strand: Strand) -> Self {
        Self((motif as u32) << 2 | strand as u32)
    }

    pub fn to_bits(self) -> u32 {
        self.0
    }

    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    #[inline]
    pub fn motif(self) -> usize {
        self.0 as usize >> 2
    }

    #[inline]
    pub fn strand(self) -> Strand {
        [Strand::Forward, Strand::Reverse, Strand::Both, Strand::Both][self.0 as usize & 3]
    }
}

/// A hit, by its place in a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub start: u32,
    pub end: u32,
    pub label: Label,
    pub distance: u32,
}

impl Match {
    #[inline]
    pub fn new(range: Range<usize>, label: Label, distance: u32) -> Self {
        Self { start: range.start as u32, end: range.end as u32, label, distance }
    }

    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// A key that sorts matches as a table's rows are sorted, and of equal ones the closest first.
    #[inline]
    pub(super) fn order(&self) -> u128 {
        let pair = |high: u32, low: u32| u128::from(high) << 32 | u128::from(low);
        pair(self.start, self.end) << 64 | pair(self.label.0, self.distance)
    }
}

/// There was too much to hold: the search must be repeated on fewer starts.
#[derive(Debug)]
pub struct Overflow;

impl Overflow {
    #[inline]
    pub fn past<T>(limit: usize, items: &[T]) -> Result<(), Self> {
        if items.len() > limit { Err(Self) } else { Ok(()) }
    }
}
