//! K-mers as the library gives them.

use std::ops::Range;

use super::positions::KmerPlace;
use crate::dna::{Strand, rolling};

/// A k-mer and how often it occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kmer {
    bases: String,
    count: u64,
}

/// One occurrence of a k-mer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KmerSite {
    seq_id: String,
    record: u64,
    start: u64,
    strand: Strand,
    kmer: Kmer,
}

impl Kmer {
    pub(crate) fn new(value: u128, k: usize, count: u64) -> Self {
        let mut letters = Vec::new();
        rolling::spell(value, k, &mut letters);
        Self { bases: letters.into_iter().map(char::from).collect(), count }
    }

    /// The k-mer, in upper case.
    pub fn bases(&self) -> &str {
        &self.bases
    }

    /// Its occurrences in all inputs, overlapping ones included.
    pub fn count(&self) -> u64 {
        self.count
    }
}

impl KmerSite {
    /// `records_before` are those of the inputs before the place's.
    pub(crate) fn new(place: &KmerPlace, k: usize, records_before: u64) -> Self {
        let (record, kmer) = (records_before + place.record, Kmer::new(place.kmer, k, place.count));
        Self { seq_id: place.id.to_owned(), record, start: place.position, strand: place.strand, kmer }
    }

    /// The record's header up to its first white space.
    pub fn seq_id(&self) -> &str {
        &self.seq_id
    }

    /// The record's number among all inputs, from 0.
    pub fn record(&self) -> u64 {
        self.record
    }

    /// The bases covered, from 0 and without the end.
    pub fn range(&self) -> Range<u64> {
        self.start..self.start + self.kmer.bases.len() as u64
    }

    /// Reverse if the k-mer is the reverse complement of the bases here.
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// The k-mer and its count.
    pub fn kmer(&self) -> &Kmer {
        &self.kmer
    }
}
