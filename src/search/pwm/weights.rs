//! Log-odds scores in fixed point, kept as what each base falls short of its column's best.

use crate::Matrix;
use crate::dna::alphabet::{is_plain, two_bit};
use crate::search::matches::Label;

/// The units of one bit of score.
const UNIT: f64 = (1_u64 << 36) as f64;
/// Sums that differ by no more than this are equal but for the rounding of their terms.
pub const TOLERANCE: i64 = 256;
/// The shortfall of a base with no probability, or of an ambiguous one. No hit has one.
pub const IMPOSSIBLE: i64 = 1 << 55;

#[derive(Clone)]
pub struct Weights {
    /// For each column, the shortfall of A, C, G and T.
    pub columns: Vec<[i64; 4]>,
    best: i64,
}

impl Weights {
    pub fn new(matrix: &Matrix, pseudocount: f64, background: [f64; 4]) -> Self {
        let mut best = 0;
        let column = |counts: &[f64; 4]| {
            let total = counts.iter().sum::<f64>() + pseudocount;
            let odds =
                |base: usize| (counts[base] + pseudocount * background[base]) / total / background[base];
            // A column with no counts says nothing.
            let scores = [0, 1, 2, 3].map(|base| match total > 0.0 {
                _ if matrix.holds_scores => (counts[base] * UNIT).round() as i64,
                true => (odds(base).log2() * UNIT).round() as i64,
                false => 0,
            });
            let top = scores.into_iter().fold(i64::MIN, i64::max);
            best += top;
            scores.map(|score| top.saturating_sub(score).min(IMPOSSIBLE))
        };
        let columns = matrix.columns.iter().map(column).collect();
        Self { columns, best }
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    /// The weights of the reverse complement.
    pub fn reversed(&self) -> Self {
        let columns = self.columns.iter().rev().map(|&[a, c, g, t]| [t, g, c, a]).collect();
        Self { columns, best: self.best }
    }

    pub fn score(&self, shortfall: i64) -> f64 {
        (self.best - shortfall) as f64 / UNIT
    }

    /// The greatest shortfall that scores at least `score`. It is negative if none does.
    pub fn allowance(&self, score: f64) -> i64 {
        self.best.saturating_sub((score * UNIT) as i64).saturating_add(TOLERANCE).clamp(-1, IMPOSSIBLE - 1)
    }

    /// The same, for a share of the way from the least score that is possible to the greatest.
    pub fn allowance_for_share(&self, share: f64) -> i64 {
        let worst = |column: &[i64; 4]| {
            column.iter().copied().filter(|&shortfall| shortfall < IMPOSSIBLE).max().unwrap_or(0)
        };
        (((1.0 - share) * self.columns.iter().map(worst).sum::<i64>() as f64) as i64 + TOLERANCE)
            .min(IMPOSSIBLE - 1)
    }

    /// The shortfall of a window of plain bases, or of its reverse complement.
    pub fn shortfall(&self, codes: &[u8], reverse: bool) -> i64 {
        let base =
            |at: usize| if reverse { 3 - two_bit(codes[codes.len() - 1 - at]) } else { two_bit(codes[at]) };
        self.columns.iter().enumerate().map(|(at, column)| column[usize::from(base(at))]).sum()
    }

    /// Whether the window at the start of sealed `codes` is a hit.
    #[inline]
    pub fn is_within(&self, codes: &[u8], allowance: i64) -> bool {
        let cost = |(column, &code): (&[i64; 4], &u8)| {
            if is_plain(code) { column[usize::from(two_bit(code))] } else { IMPOSSIBLE }
        };
        self.columns.iter().zip(codes).map(cost).sum::<i64>() <= allowance
    }
}

/// A matrix on one strand.
pub struct Probe {
    pub label: Label,
    pub weights: Weights,
    /// The most that a hit may fall short of the best score.
    pub allowance: i64,
}
