//! Gathering what the report plots, in memory that does not grow with the input.

use std::collections::BTreeMap;

use super::summary::{Chart, Density};
use crate::dna::Strand;

/// The sequences that get a plot.
const SEQUENCES: usize = 8;
const BINS: usize = 256;
/// The values that get a bar each: enough for the coverage peak of a k-mer spectrum.
const SINGLES: u64 = 128;

/// The density of hits along the longest sequences that have any.
#[derive(Default)]
pub struct Densities {
    current: Density,
    /// The longest first; of equals, the earlier.
    longest: Vec<Density>,
}

impl Densities {
    /// Ends the current record and starts another.
    pub fn start(&mut self, id: &str) {
        let place = self.longest.partition_point(|other| other.length >= self.current.length);
        if place < SEQUENCES && !self.current.bins.is_empty() {
            self.longest.insert(place, self.current.clone());
            self.longest.truncate(SEQUENCES);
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
