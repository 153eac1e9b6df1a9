//! What a run found, in totals: the content of the summary file and of the report.

use super::gel::{CutMap, Gel};
use crate::dna::Totals;

/// The totals of a run.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The subcommand, such as `repeats kmers`.
    pub(crate) command: &'static str,
    pub(crate) inputs: Vec<String>,
    pub(crate) read: Totals,
    /// The command's own totals, by their keys in the summary file.
    pub(crate) figures: Vec<(&'static str, u64)>,
    pub(crate) warnings: Vec<String>,
    /// What is only gathered when a report or a summary file is asked for.
    pub(crate) motifs: Vec<MotifTotals>,
    pub(crate) charts: Vec<Chart>,
    /// The longest sequences that have hits.
    pub(crate) densities: Vec<Density>,
    /// The longest sequences that have repeats. Their bins count repeated bases.
    pub(crate) coverage: Vec<Density>,
    pub(crate) gel: Gel,
    pub(crate) maps: Vec<CutMap>,
}

impl Summary {
    pub(crate) fn new(read: Totals, figures: &[(&'static str, u64)]) -> Self {
        Self { read, figures: figures.to_vec(), ..Self::default() }
    }

    /// The records that were read.
    pub fn records(&self) -> u64 {
        self.read.records
    }

    /// The bases that were read.
    pub fn bases(&self) -> u64 {
        self.read.bases
    }

    /// One of the command's own totals, by its key in the summary file: `hits` for a scan, for
    /// example, or `records_kept` for a filter.
    pub fn total(&self, key: &str) -> Option<u64> {
        self.figures.iter().find(|&&(name, _)| name == key).map(|&(_, total)| total)
    }

    /// The run's warnings, sorted.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

#[derive(Clone, Debug)]
pub struct MotifTotals {
    pub name: String,
    pub pattern: String,
    /// Hits on `+`, on `-`, and merged ones.
    pub strands: [u64; 3],
    /// For a matrix, the probabilities of A, C, G and T at each position.
    pub logo: Vec<[f64; 4]>,
}

impl MotifTotals {
    pub fn hits(&self) -> u64 {
        self.strands.iter().sum()
    }
}

/// Labelled bars.
#[derive(Clone, Debug)]
pub struct Chart {
    pub title: &'static str,
    /// What the bars' labels are, and what their heights count.
    pub labels: &'static str,
    pub counted: &'static str,
    pub bars: Vec<(String, u64)>,
}

/// Hits along one sequence.
#[derive(Clone, Debug, Default)]
pub struct Density {
    pub id: String,
    pub length: u64,
    pub bin_width: u64,
    /// Hits on `+` (or merged) and on `-`.
    pub bins: Vec<[u64; 2]>,
}
