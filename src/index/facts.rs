//! What the command line tells of an index, beyond its public methods.

use super::Index;
use crate::dna::Totals;

pub struct Facts {
    pub skips_lowercase: bool,
    pub totals: Totals,
    /// The bases that are not A, C, G or T.
    pub ambiguous: u64,
    pub bytes: u64,
}

impl Facts {
    pub fn of(index: &Index) -> Self {
        let ambiguous = index.catalog().runs().map(|(run, _)| run.len() as u64).sum();
        Self {
            skips_lowercase: index.skips_lowercase,
            totals: index.totals(),
            ambiguous,
            bytes: index.map.len() as u64,
        }
    }

    /// The names of the inputs that an index was built from.
    pub fn inputs(index: &Index) -> &[String] {
        &index.inputs
    }
}
