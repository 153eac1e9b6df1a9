//! The options of a matrix search.

use rayon::prelude::*;

use super::distribution::Distribution;
use super::scanner::MatrixScanner;
use super::weights::{Probe, Weights};
use crate::dna::{Circles, Strand, Strands, circle_options};
use crate::search::matches::Label;
use crate::simd::Simd;
use crate::{Error, Matrix, Result};

/// The options of a [`MatrixScanner`].
#[derive(Clone, Debug)]
#[must_use]
pub struct MatrixScannerBuilder {
    strands: Strands,
    pseudocount: f64,
    background: [f64; 4],
    threshold: Threshold,
    circles: Circles,
}

#[derive(Clone, Copy, Debug)]
enum Threshold {
    PValue(f64),
    Score(f64),
    Share(f64),
}

impl Default for MatrixScannerBuilder {
    fn default() -> Self {
        Self {
            strands: Strands::Both,
            pseudocount: 0.1,
            background: [0.25; 4],
            threshold: Threshold::PValue(1e-4),
            circles: Circles::default(),
        }
    }
}

impl MatrixScannerBuilder {
    /// The strands to search.
    pub fn strands(mut self, strands: Strands) -> Self {
        self.strands = strands;
        self
    }

    /// The count that is shared out over each column in proportion to the background: 0.1 by default.
    pub fn pseudocount(mut self, pseudocount: f64) -> Self {
        self.pseudocount = pseudocount;
        self
    }

    /// The frequencies of A, C, G and T, which are scaled to sum to 1.
    pub fn background(mut self, frequencies: [f64; 4]) -> Self {
        self.background = frequencies;
        self
    }

    /// Makes a window a hit if its p-value is at most this. It replaces any other threshold.
    pub fn p_value(mut self, most: f64) -> Self {
        self.threshold = Threshold::PValue(most);
        self
    }

    /// Makes a window a hit if its score is at least this. It replaces any other threshold.
    pub fn min_score(mut self, least: f64) -> Self {
        self.threshold = Threshold::Score(least);
        self
    }

    /// Makes a window a hit if its score is at least this share, 0 to 1, of the way from its matrix's
    /// least score to its greatest. It replaces any other threshold.
    pub fn min_score_share(mut self, share: f64) -> Self {
        self.threshold = Threshold::Share(share);
        self
    }

    circle_options!(circles);

    /// Prepares the search. It fails if an option is out of its range.
    pub fn build(&self, matrices: &[Matrix]) -> Result<MatrixScanner> {
        self.build_for(matrices, Simd::chosen())
    }

    pub(crate) fn build_for(&self, matrices: &[Matrix], simd: Simd) -> Result<MatrixScanner> {
        self.check().map_err(Error::request)?;
        let total: f64 = self.background.iter().sum();
        let background = self.background.map(|frequency| frequency / total);
        let prepare = |matrix: &Matrix| {
            let weights = Weights::new(matrix, self.pseudocount, background);
            let up_to = |allowance| (Distribution::up_to(&weights, background, allowance), allowance);
            let (distribution, allowance) = match self.threshold {
                Threshold::PValue(most) => Distribution::up_to_p_value(&weights, background, most),
                Threshold::Score(least) => up_to(weights.allowance(least)),
                Threshold::Share(share) => up_to(weights.allowance_for_share(share)),
            };
            ((weights, distribution), allowance)
        };
        let (scorers, allowances): (Vec<_>, Vec<_>) = matrices.par_iter().map(prepare).unzip();
        let mut probes = Vec::new();
        for (index, ((forward, _), allowance)) in scorers.iter().zip(allowances).enumerate() {
            for &strand in self.strands.each().iter().filter(|_| allowance >= 0) {
                let weights = if strand == Strand::Reverse { forward.reversed() } else { forward.clone() };
                probes.push(Probe { label: Label::new(index, strand), weights, allowance });
            }
        }
        let mut scanner = MatrixScanner::assemble(matrices.to_vec(), scorers, probes, self.strands, simd);
        scanner.shape.circles = self.circles.clone();
        Ok(scanner)
    }

    fn check(&self) -> Result<(), &'static str> {
        let total: f64 = self.background.iter().sum();
        match self.threshold {
            Threshold::PValue(most) if !(most > 0.0 && most <= 1.0) => {
                Err("the p-value must be above 0 and at most 1")
            }
            Threshold::Score(least) if !least.is_finite() => Err("the least score must be a finite number"),
            Threshold::Share(share) if !(0.0..=1.0).contains(&share) => {
                Err("a relative score must be from 0% to 100%")
            }
            _ if !(0.0..=1e100).contains(&self.pseudocount) => Err("the pseudocount must be from 0 to 1e100"),
            _ if !(total.is_finite()
                && self.background.iter().all(|&part| part > 0.0 && part / total >= 1e-9)) =>
            {
                Err("the background must be four frequencies above 0, for A, C, G and T")
            }
            _ => Ok(()),
        }
    }
}

impl MatrixScanner {
    /// A scanner for both strands, at a p-value of 1e-4 on a uniform background.
    pub fn new(matrices: &[Matrix]) -> Result<Self> {
        Self::builder().build(matrices)
    }

    /// Starts a scanner with other options.
    pub fn builder() -> MatrixScannerBuilder {
        MatrixScannerBuilder::default()
    }
}
