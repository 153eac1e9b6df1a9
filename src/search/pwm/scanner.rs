//! The matrix scanner.

use std::collections::{BTreeSet, HashSet};
use std::fmt;
use std::ops::Range;

use super::distribution::Distribution;
use super::pair_filter::PairFilter;
use super::weights::{Probe, TOLERANCE, Weights};
use super::word_filter::WordFilter;
use crate::dna::{Block, BlockShape, RecordInfo, Strand, Strands};
use crate::error::first_few;
use crate::search::finder::{BlockFinder, Finder};
use crate::search::hit::{FoundHit, Hit, HitRef};
use crate::search::matches::{Match, Overflow};
use crate::search::names::MotifNames;
use crate::search::searcher::Searcher;
use crate::simd::Simd;
use crate::{Matrix, Monitor};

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
    pub(super) scorers: Vec<(Weights, Distribution)>,
    pub(crate) matrices: Vec<Matrix>,
    pub(crate) names: MotifNames,
    /// One for each strand of each matrix that can reach its threshold.
    pub(super) probes: Vec<Probe>,
    filter: WindowFilter,
    pub(crate) strands: Strands,
    pub(crate) shape: BlockShape,
}

enum WindowFilter {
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
    pub(crate) fn of(hit: &HitRef) -> Option<Self> {
        hit.assessment.map(|(score, p_value)| Self { hit: hit.to_hit(), score, p_value })
    }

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
    /// The hits in one sequence, by start, end, matrix and strand. A window that holds anything
    /// but A, C, G, T or U is skipped.
    pub fn find(&self, sequence: &[u8]) -> impl Iterator<Item = MatrixHit> + use<> {
        let (mut hits, mut letters) = (Vec::new(), Vec::new());
        Searcher::new(self).each_found(sequence, |found| {
            let (score, p_value) = self.assess(found);
            hits.push(MatrixHit {
                hit: HitRef::new(&RecordInfo::default(), found, &mut letters).to_hit(),
                score,
                p_value,
            });
        });
        hits.into_iter()
    }

    /// The places of the matrices whose best word does not reach the threshold.
    pub fn unreachable(&self) -> impl Iterator<Item = usize> {
        let has_probe =
            |&matrix: &usize| self.probes.binary_search_by_key(&matrix, |probe| probe.label.motif()).is_ok();
        (0..self.scorers.len()).filter(move |matrix| !has_probe(matrix))
    }

    /// Each kind of warning is one line, however many matrices share it.
    pub(crate) fn warn(&self, monitor: &Monitor) {
        let ids = |matrices: Vec<usize>| {
            matrices.into_iter().map(|matrix| self.names.name(matrix)).collect::<Vec<_>>()
        };
        let describe =
            |matrix| format!("{} ({} columns)", self.names.name(matrix), self.names.pattern(matrix).len());
        let advice = "no hits; raise --p-value, or lower --min-score";
        match &self.unreachable().map(describe).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => monitor
                .warn(format_args!("matrix {only} is too short to reach the threshold, so it has {advice}")),
            all => monitor.warn(format_args!(
                "matrices {} are too short to reach the threshold, so they have {advice}",
                first_few(all)
            )),
        }
        let mut seen = HashSet::new();
        let repeated =
            ids((0..self.names.len()).filter(|&matrix| !seen.insert(self.names.name(matrix))).collect());
        if !repeated.is_empty() {
            monitor.warn(format_args!(
                "several matrices have the same id ({}), so their hits can't be told apart",
                first_few(&repeated)
            ));
        }
        let is_on_both_strands = |pair: &&[Probe]| pair[0].label.motif() == pair[1].label.motif();
        let on_both_strands =
            self.probes.windows(2).filter(is_on_both_strands).map(|pair| pair[0].label.motif());
        let rna = ids(on_both_strands.filter(|&matrix| self.matrices[matrix].is_rna).collect());
        if !rna.is_empty() {
            monitor.warn(format_args!(
                "RNA motifs ({}) are searched on both strands; for transcripts, give --strand forward",
                first_few(&rna)
            ));
        }
    }

    pub(super) fn assemble(
        matrices: Vec<Matrix>,
        scorers: Vec<(Weights, Distribution)>,
        probes: Vec<Probe>,
        strands: Strands,
        simd: Simd,
    ) -> Self {
        let filter = match simd {
            Simd::Scalar => WindowFilter::Words(WordFilter::new(&probes)),
            _ => WindowFilter::Pairs(PairFilter::new(&probes, simd)),
        };
        let longest = probes.iter().map(|probe| probe.weights.len()).max().unwrap_or(0);
        let mut names = MotifNames::default();
        matrices.iter().for_each(|matrix| names.push(matrix.id(), &matrix.consensus()));
        Self {
            matrices,
            names,
            scorers,
            probes,
            filter,
            strands,
            shape: BlockShape::with_context(0, longest),
        }
    }

    /// The widths that the matrices have, sorted.
    pub(crate) fn widths(&self) -> Vec<usize> {
        let widths: BTreeSet<usize> = self.matrices.iter().map(|matrix| matrix.columns.len()).collect();
        widths.into_iter().collect()
    }

    /// What a match's score lacks of its matrix's best, in fixed point.
    pub(crate) fn shortfall(&self, hit: &FoundHit) -> i64 {
        let (weights, _) = &self.scorers[hit.label.motif()];
        weights.shortfall(hit.codes, hit.label.strand() == Strand::Reverse)
    }

    /// Whether one shortfall is a higher score than another, rounding apart.
    pub(crate) fn beats(shortfall: i64, other: i64) -> bool {
        shortfall + TOLERANCE < other
    }

    /// The score and the p-value of a match.
    pub(crate) fn assess(&self, hit: &FoundHit) -> (f64, f64) {
        let (weights, distribution) = &self.scorers[hit.label.motif()];
        let shortfall = self.shortfall(hit);
        (weights.score(shortfall), distribution.p_value(shortfall))
    }
}

impl fmt::Debug for MatrixScanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatrixScanner").field("matrices", &self.scorers.len()).finish_non_exhaustive()
    }
}

impl Finder for MatrixScanner {
    fn shape(&self) -> &BlockShape {
        &self.shape
    }

    fn for_thread(&self) -> Box<dyn BlockFinder + '_> {
        Box::new(ThreadMatrixScanner { scanner: self, pairs: Vec::new() })
    }
}

struct ThreadMatrixScanner<'a> {
    scanner: &'a MatrixScanner,
    /// The block's pairs of bases.
    pairs: Vec<u8>,
}

impl BlockFinder for ThreadMatrixScanner<'_> {
    fn prepare(&mut self, block: &Block) {
        if let WindowFilter::Pairs(filter) = &self.scanner.filter {
            filter.prepare(&block.codes, &mut self.pairs);
        }
    }

    fn find(
        &mut self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let score = |probe: usize, at: usize| {
            let Probe { label, weights, allowance } = &self.scanner.probes[probe];
            if weights.is_within(&block.codes[at..], *allowance) {
                matches.push(Match::new(at..at + weights.len(), *label, 0));
            }
            Overflow::past(limit, matches)
        };
        match &self.scanner.filter {
            WindowFilter::Pairs(filter) => filter.sift(&self.pairs, starts, score),
            WindowFilter::Words(filter) => filter.sift(&block.codes, starts, score),
        }
    }
}
