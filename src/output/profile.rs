//! Gathering what the report plots, in memory that does not grow with the input.

use std::collections::BTreeMap;
use std::ops::Range;

use super::summary::{Chart, Density};
use crate::dna::Strand;

/// The sequences that get a plot of their hits, and of their repeats.
const SEQUENCES: usize = 8;
const COVERED_SEQUENCES: usize = 30;
const BINS: usize = 256;
/// The values that get a bar each: enough for the coverage peak of a k-mer spectrum.
const SINGLES: u64 = 128;

/// The density of hits along the longest sequences that have any.
pub struct Densities {
    most: usize,
    current: Density,
    /// The longest first; of equals, the earlier.
    longest: Vec<Density>,
}

impl Default for Densities {
    fn default() -> Self {
        Self { most: SEQUENCES, current: Density::default(), longest: Vec::new() }
    }
}

impl Densities {
    /// Ends the current record and starts another.
    pub fn start(&mut self, id: &str) {
        let place = self.longest.partition_point(|other| other.length >= self.current.length);
        if place < self.most && !self.current.bins.is_empty() {
            self.longest.insert(place, self.current.clone());
            self.longest.truncate(self.most);
        }
        id.clone_into(&mut self.current.id);
        self.current.bins.clear();
        (self.current.length, self.current.bin_width) = (0, 1);
    }

    /// The current record is at least this long.
    pub fn reach(&mut self, length: u64) {
        let Density { length: known, bin_width, bins, .. } = &mut self.current;
        *known = length.max(*known);
        while *known > *bin_width * BINS as u64 {
            *bins = bins
                .chunks(2)
                .map(|pair| [0, 1].map(|strand| pair.iter().map(|bin| bin[strand]).sum()))
                .collect();
            *bin_width *= 2;
        }
    }

    pub fn add(&mut self, position: u64, strand: Strand) {
        let Density { bin_width, bins, .. } = &mut self.current;
        let bin = (position / *bin_width) as usize;
        bins.resize(bins.len().max(bin + 1), [0; 2]);
        bins[bin][usize::from(strand == Strand::Reverse)] += 1;
    }

    pub fn finish(mut self) -> Vec<Density> {
        self.start("");
        self.longest
    }
}

/// The bases that repeats cover: in all, and along the longest sequences that have any.
pub struct Coverage {
    densities: Densities,
    /// The current record, and how far it is covered.
    record: Option<u64>,
    covered_until: u64,
    pub bases: u64,
}

impl Default for Coverage {
    fn default() -> Self {
        let densities = Densities { most: COVERED_SEQUENCES, ..Densities::default() };
        Self { densities, record: None, covered_until: 0, bases: 0 }
    }
}

impl Coverage {
    /// Adds a repeat. They come by record and start, and may overlap.
    pub fn add(&mut self, record: u64, id: &str, range: Range<u64>) {
        if self.record.replace(record) != Some(record) {
            self.densities.start(id);
            self.covered_until = 0;
        }
        self.densities.reach(range.end);
        let Density { bin_width, bins, .. } = &mut self.densities.current;
        let mut at = range.start.max(self.covered_until);
        bins.resize(bins.len().max(range.end.div_ceil(*bin_width) as usize), [0; 2]);
        while at < range.end {
            let end = range.end.min((at + 1).next_multiple_of(*bin_width));
            bins[(at / *bin_width) as usize][0] += end - at;
            self.bases += end - at;
            (at, self.covered_until) = (end, end);
        }
    }

    /// The record that was last added to is this long.
    pub fn reach(&mut self, length: u64) {
        self.densities.reach(length);
    }

    /// Tells the length of a record that has ended, whether or not it was added to.
    pub fn end_record(&mut self, length: u64) {
        if self.record.take().is_some() {
            self.densities.reach(length);
        }
    }

    pub fn finish(self) -> Vec<Density> {
        self.densities.finish()
    }
}

/// How often each value occurs.
#[derive(Default)]
pub struct Histogram(pub BTreeMap<u64, u64>);

impl Histogram {
    pub fn add(&mut self, value: u64, times: u64) {
        *self.0.entry(value).or_default() += times;
    }

    /// How many values were added.
    pub fn total(&self) -> u64 {
        self.0.values().sum()
    }

    /// The greatest value, or 0.
    pub fn greatest(&self) -> u64 {
        self.0.last_key_value().map_or(0, |(&value, _)| value)
    }

    /// A bar for each value; or where values spread far, for the first ones and then for ranges
    /// that double.
    pub fn chart(&self, title: &'static str, labels: &'static str, counted: &'static str) -> Chart {
        let mut bars = Vec::new();
        if let (Some((&least, _)), Some((&most, _))) = (self.0.first_key_value(), self.0.last_key_value()) {
            let singles = if most - least < SINGLES { u64::MAX } else { SINGLES };
            let mut low = least;
            while low <= most {
                let high = if low < singles { low } else { (low + 1).next_power_of_two() - 1 };
                let label = if low == high { low.to_string() } else { format!("{low}–{high}") };
                bars.push((label, self.0.range(low..=high).map(|(_, times)| times).sum()));
                low = high + 1;
            }
        }
        Chart { title, labels, counted, bars }
    }
}
