//! Finding position weight matrices.
//!
//! A filter that can't lose a hit rules out most windows, and the rest are scored exactly. Scores
//! are integers, so they are the same in any order of adding, on any CPU.

mod builder;
mod distribution;
mod pair_filter;
mod weights;
mod word_filter;

use std::fmt;
use std::ops::Range;

pub use builder::MatrixScannerBuilder;

use super::finder::{Finder, Label, Match, Overflow};
use super::{Hit, each_hit};
use crate::dna::{Block, Shape, Span, Strand};
use crate::input::Stream;
use crate::simd::Simd;
use crate::{Input, Matrix, Result};
use distribution::Distribution;
use pair_filter::PairFilter;
use weights::Weights;
use word_filter::WordFilter;

/// Finds the windows that a set of matrices score highly.
///
/// ```
/// use dnasift::{Matrix, MatrixScanner};
///
/// let matrices = Matrix::from_file("data/matrices.jaspar")?;
/// let scanner = MatrixScanner::builder().p_value(1e-5).build(&matrices)?;
/// let best = scanner.find(matrices[0].consensus().as_bytes()).next().unwrap();
/// assert_eq!(best.hit().motif(), 0);
/// assert!(best.score() > 10.0 && best.p_value() < 1e-5);
/// # Ok::<(), dnasift::Error>(())
/// ```
pub struct MatrixScanner {
    /// For each matrix, its forward weights and their distribution.
    scorers: Vec<(Weights, Distribution)>,
    /// One for each strand of each matrix that can reach its threshold.
    probes: Vec<Probe>,
    filter: Filter,
    pub(crate) shape: Shape,
}

/// A matrix on one strand.
struct Probe {
    label: Label,
    weights: Weights,
    /// The most that a hit may fall short of the best score.
    allowance: i64,
}

enum Filter {
    Pairs(PairFilter),
    Words(WordFilter),
}

/// A window that a matrix scores highly.
#[derive(Clone, Debug, PartialEq)]
pub struct MatrixHit {
    hit: Hit,
    score: f64,
    p_value: f64,
}

impl MatrixHit {
    /// Where the window is. Its motif is the matrix's place in the set, and its distance is 0.
    pub fn hit(&self) -> &Hit {
        &self.hit
    }

    /// The sum of log2(probability / background) over the window.
    pub fn score(&self) -> f64 {
        self.score
    }

    /// The chance that a background word scores at least as much. It is at most 1% too high.
    pub fn p_value(&self) -> f64 {
        self.p_value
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

    /// The hits in one sequence, by start, end, matrix and strand. A window that holds anything
    /// but A, C, G, T or U is skipped.
    pub fn find(&self, sequence: &[u8]) -> impl Iterator<Item = MatrixHit> + use<> {
        super::hit::hits_in(self, sequence, |block, span, found| self.hit(block, span, found)).into_iter()
    }

    /// Streams files on the threads of the current rayon pool, and calls `visit` with each hit in order.
    pub fn scan(&self, inputs: &[Input], visit: impl FnMut(MatrixHit) + Send) -> Result<()> {
        each_hit(self, &Stream::quiet(inputs)?, |block, span, found| self.hit(block, span, found), visit)
    }

    /// The places of the matrices whose best word does not reach the threshold.
    pub fn unreachable(&self) -> impl Iterator<Item = usize> {
        let has_probe =
            |&matrix: &usize| self.probes.binary_search_by_key(&matrix, |probe| probe.label.motif()).is_ok();
        (0..self.scorers.len()).filter(move |matrix| !has_probe(matrix))
    }

    fn assemble(scorers: Vec<(Weights, Distribution)>, probes: Vec<Probe>, simd: Simd) -> Self {
        let filter = match simd.level() {
            0 => Filter::Words(WordFilter::new(&probes)),
            _ => Filter::Pairs(PairFilter::new(&probes, simd)),
        };
        let longest = probes.iter().map(|probe| probe.weights.len()).max().unwrap_or(0);
        Self { scorers, probes, filter, shape: Shape::with_context(0, longest) }
    }

    /// The score and the p-value of a match.
    pub(crate) fn assess(&self, block: &Block, found: &Match) -> (f64, f64) {
        let (weights, distribution) = &self.scorers[found.label.motif()];
        let shortfall =
            weights.shortfall(&block.codes[found.range()], found.label.strand() == Strand::Reverse);
        (weights.score(shortfall), distribution.p_value(shortfall))
    }

    fn hit(&self, block: &Block, span: &Span, found: &Match) -> MatrixHit {
        let (score, p_value) = self.assess(block, found);
        MatrixHit { hit: Hit::new(block, span, found), score, p_value }
    }
}

impl fmt::Debug for MatrixScanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatrixScanner").field("matrices", &self.scorers.len()).finish_non_exhaustive()
    }
}

impl Finder for MatrixScanner {
    /// The block's pairs of bases.
    type Scratch = Vec<u8>;

    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn prepare(&self, block: &Block, pairs: &mut Vec<u8>) {
        if let Filter::Pairs(filter) = &self.filter {
            filter.prepare(&block.codes, pairs);
        }
    }

    fn find(
        &self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        pairs: &mut Vec<u8>,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let score = |probe: usize, at: usize| {
            let Probe { label, weights, allowance } = &self.probes[probe];
            if weights.is_within(&block.codes[at..], *allowance) {
                matches.push(Match::new(at..at + weights.len(), *label, 0));
            }
            Overflow::past(limit, matches)
        };
        match &self.filter {
            Filter::Pairs(filter) => filter.sift(pairs, starts, score),
            Filter::Words(filter) => filter.sift(&block.codes, starts, score),
        }
    }
}

#[cfg(test)]
mod tests;
