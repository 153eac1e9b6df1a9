//! Exact k-mer counts.
//!
//! Each worker [`store`]s the k-mers of its blocks, partitioned by their leading bits. A full store
//! is [`spill`]ed as a sorted run. Partitions are then sorted or merged side by side, which gives
//! the k-mers in order. [`positions`] takes a second pass.

mod counts;
mod positions;
mod spill;
mod store;

use std::collections::BTreeMap;
use std::ops::Range;

pub use positions::Site;

use crate::dna::{Strand, rolling};
use crate::input::Stream;
use crate::memory::default_allowance;
use crate::{Error, Input, Result};
use counts::Counts;

/// Counts k-mers exactly, in bounded memory, on the threads of the current rayon pool.
///
/// ```
/// use dnasift::{Input, KmerCounter};
///
/// let input = [Input::bytes("s", ">s\nGGTACC\n")];
/// let mut kmers = Vec::new();
/// KmerCounter::new(4).scan(&input, |kmer| kmers.push((kmer.bases().to_owned(), kmer.count())))?;
/// assert_eq!(kmers, [("GGTA".to_owned(), 2)]);
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct KmerCounter {
    pub(crate) k: usize,
    pub(crate) min_count: u64,
    canonical: bool,
    top: Option<usize>,
    max_memory: Option<u64>,
}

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

impl KmerCounter {
    /// For the k-mers of 1 to 64 bases that occur at least twice, on either strand.
    pub fn new(k: usize) -> Self {
        Self { k, min_count: 2, canonical: true, top: None, max_memory: None }
    }

    /// The fewest occurrences of a k-mer that is listed.
    pub fn min_count(mut self, occurrences: u64) -> Self {
        self.min_count = occurrences;
        self
    }

    /// Whether a k-mer and its reverse complement count as the lesser of the two.
    pub fn canonical(mut self, canonical: bool) -> Self {
        self.canonical = canonical;
        self
    }

    /// Keeps only the most frequent k-mers, and orders them by falling count.
    pub fn top(mut self, kmers: usize) -> Self {
        self.top = Some(kmers);
        self
    }

    /// The bytes to work in; beyond them, counts go to unnamed files in the temporary folder. By
    /// default this is three quarters of the memory of the machine or container.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// Calls `visit` with each listed k-mer, in order.
    pub fn scan(&self, inputs: &[Input], mut visit: impl FnMut(Kmer) + Send) -> Result<()> {
        let convert = |kmers: &[(u128, u64)]| {
            kmers.iter().map(|&(value, count)| self.kmer(value, count)).collect::<Vec<_>>()
        };
        let each = |kmers: Vec<Kmer>| {
            kmers.into_iter().for_each(&mut visit);
            Ok(())
        };
        self.tally(&Stream::quiet(inputs)?, false)?.list(convert, each).map(drop)
    }

    /// Calls `visit` with each occurrence of each listed k-mer, by record and start.
    pub fn positions(&self, inputs: &[Input], mut visit: impl FnMut(KmerSite) + Send) -> Result<()> {
        let site = |site: &Site| {
            let (seq_id, kmer) = (site.id.to_owned(), self.kmer(site.kmer, site.count));
            KmerSite { seq_id, record: site.record, start: site.position, strand: site.strand, kmer }
        };
        let each = |sites: Vec<KmerSite>| {
            sites.into_iter().for_each(&mut visit);
            Ok(())
        };
        self.tally(&Stream::quiet(inputs)?, true)?
            .locate(|sites| sites.iter().map(site).collect(), each)
            .map(drop)
    }

    /// For each count from the least listed, how many distinct k-mers have it.
    pub fn histogram(&self, inputs: &[Input]) -> Result<BTreeMap<u64, u64>> {
        Ok(self.tally(&Stream::quiet(inputs)?, false)?.list(|_| (), Ok)?.split_off(&self.min_count))
    }

    /// Reads a stream. With `keeps_sequence`, the result can also tell positions.
    pub(crate) fn tally(&self, stream: &Stream, keeps_sequence: bool) -> Result<Counts<'_>> {
        if !(1..=64).contains(&self.k) {
            return Err(Error::request("k must be 1 to 64"));
        }
        Counts::read(self, stream, self.max_memory.unwrap_or_else(default_allowance), keeps_sequence)
    }

    fn kmer(&self, value: u128, count: u64) -> Kmer {
        let mut letters = Vec::new();
        rolling::spell(value, self.k, &mut letters);
        Kmer { bases: letters.into_iter().map(char::from).collect(), count }
    }
}

impl Kmer {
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
