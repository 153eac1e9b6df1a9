//! What a run found, in totals: the content of the summary and of the report.

use crate::dna::Totals;

#[derive(Default)]
pub struct Run {
    /// The subcommand, such as `repeats kmers`.
    pub command: String,
    pub inputs: Vec<String>,
    pub read: Totals,
    /// The command's own totals, by their keys in the summary.
    pub figures: Vec<(&'static str, u64)>,
    pub motifs: Vec<MotifTotals>,
    pub charts: Vec<Chart>,
    /// The longest sequences that have hits.
    pub densities: Vec<Density>,
}

pub struct MotifTotals {
    pub name: String,
    pub pattern: String,
    /// Hits on `+`, on `-`, and merged ones.
    pub strands: [u64; 3],
}

impl MotifTotals {
    pub fn hits(&self) -> u64 {
        self.strands.iter().sum()
    }
}

/// Labelled bars.
pub struct Chart {
    pub title: &'static str,
    /// What the labels are, and what is counted.
    pub axes: (&'static str, &'static str),
    pub bars: Vec<(String, u64)>,
}

/// Hits along one sequence.
#[derive(Clone, Default)]
pub struct Density {
    pub id: String,
    pub length: u64,
    pub bin_width: u64,
    /// Hits on `+` (or merged) and on `-`.
    pub bins: Vec<[u64; 2]>,
}
