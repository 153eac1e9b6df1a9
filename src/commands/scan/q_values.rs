//! Q-values (Benjamini and Hochberg, 1995), for each matrix over all its hits.
//!
//! A matrix has a few thousand p-values at most, so counting the hits of each is enough to rank
//! them. The hits themselves wait until the search has ended.

use std::collections::BTreeMap;

use super::held::{HeldHits, OwnedRecord};
use super::sink::HitSink;
use crate::dna::RecordInfo;
use crate::pipeline::{Flow, MORE};
use crate::search::FoundHit;
use crate::{MatrixScanner, Result};

pub struct QValues<'a> {
    scanner: &'a MatrixScanner,
    most: f64,
    next: &'a mut dyn HitSink,
    /// The widths of the matrices, sorted, and the windows of each.
    widths: &'a [usize],
    windows: Vec<u64>,
    /// For each matrix, the hits of each p-value. The bits of positive numbers sort as they do.
    counts: Vec<BTreeMap<u64, u64>>,
    hits: HeldHits,
}

impl<'a> QValues<'a> {
    pub fn new(
        scanner: &'a MatrixScanner,
        most: f64,
        widths: &'a [usize],
        next: &'a mut dyn HitSink,
    ) -> Self {
        let (windows, counts) = (vec![0; widths.len()], vec![BTreeMap::new(); scanner.matrices.len()]);
        Self { scanner, most, next, widths, windows, counts, hits: HeldHits::default() }
    }

    /// Each p-value of a matrix with its q-value.
    fn table(&self, matrix: usize) -> BTreeMap<u64, f64> {
        let width = self.widths.partition_point(|&width| width < self.scanner.matrices[matrix].columns.len());
        let tests = (self.windows[width] * self.scanner.strands.each().len() as u64) as f64;
        let (mut rank, mut least) = (self.counts[matrix].values().sum::<u64>(), 1.0_f64);
        let q_value = |(&p_value, &hits): (&u64, &u64)| {
            least = least.min(f64::from_bits(p_value) * tests / rank as f64);
            rank -= hits;
            (p_value, least)
        };
        self.counts[matrix].iter().rev().map(q_value).collect()
    }
}

impl HitSink for QValues<'_> {
    fn windows(&mut self, counts: &[u64]) {
        self.windows.iter_mut().zip(counts).for_each(|(windows, more)| *windows += more);
    }

    fn record(&mut self, record: &RecordInfo) -> Result<()> {
        self.hits.push_record(record)
    }

    fn hit(&mut self, _: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        let (_, p_value) = self.scanner.assess(hit);
        *self.counts[hit.label.motif()].entry(p_value.to_bits()).or_default() += 1;
        self.hits.push_hit(hit).and(MORE)
    }

    fn finish(&mut self) -> Result<()> {
        let tables: Vec<_> = (0..self.counts.len()).map(|matrix| self.table(matrix)).collect();
        self.hits.replay(&mut OwnedRecord::default(), |record, hit| {
            let Some(hit) = hit else { return self.next.record(record).map(|()| true) };
            let q_value = tables[hit.label.motif()][&self.scanner.assess(&hit).1.to_bits()];
            Ok(q_value > self.most
                || self.next.hit(record, &FoundHit { q_value: Some(q_value), ..hit })? != Flow::Stop)
        })?;
        self.next.finish()
    }
}
