//! The upper tail of a matrix's scores over background words, by dynamic programming.
//!
//! The table holds each distinct shortfall with its probability, column by column. Once it is
//! large, neighbours are merged into the better one while their probability is a share ε of all
//! that is better. That raises any p-value by a factor of at most 1 + ε a column, whatever the
//! matrix, which rounding scores to a grid can't promise.

use super::weights::{IMPOSSIBLE, TOLERANCE, Weights};

/// Tables up to this size are exact.
const EXACT: usize = 4096;
/// How much too high all columns together may make a p-value, and how much the final thinning may.
const COLUMNS_ERROR: f64 = 0.008;
const THINNING_ERROR: f64 = 0.001;
/// The same, for the first pass, which only finds out how much of the tail is needed.
const ROUGH_ERROR: f64 = 0.7;

/// Shortfalls, rising, each with the chance of it or a lesser one.
pub struct Distribution(Vec<(i64, f64)>);

impl Distribution {
    /// The distribution of the shortfalls up to `allowance`.
    pub fn up_to(weights: &Weights, background: [f64; 4], allowance: i64) -> Self {
        Self::accumulate(thin(
            tail(weights, background, allowance, COLUMNS_ERROR, EXACT),
            THINNING_ERROR,
            EXACT,
        ))
    }

    /// The distribution up to a p-value, and the greatest shortfall within it, or -1.
    pub fn up_to_p_value(weights: &Weights, background: [f64; 4], p_value: f64) -> (Self, i64) {
        let rough = Self::accumulate(tail(weights, background, IMPOSSIBLE - 1, ROUGH_ERROR, 64));
        let fine = Self::up_to(weights, background, rough.first_beyond(p_value * ROUGH_ERROR.exp() * 1.01));
        let allowance = fine.first_beyond(p_value) - TOLERANCE - 1;
        (fine, allowance.max(-1))
    }

    fn accumulate(mut table: Vec<(i64, f64)>) -> Self {
        (1..table.len()).for_each(|at| table[at].1 += table[at - 1].1);
        table.shrink_to_fit();
        Self(table)
    }

    /// The least shortfall whose p-value is above `p_value`, rounding apart.
    fn first_beyond(&self, p_value: f64) -> i64 {
        let within = self.0.partition_point(|&(_, chance)| chance <= p_value * (1.0 + 1e-9));
        self.0.get(within).map_or(IMPOSSIBLE - 1, |&(shortfall, _)| shortfall)
    }

    pub fn p_value(&self, shortfall: i64) -> f64 {
        let reached = self.0.partition_point(|&(other, _)| other <= shortfall + TOLERANCE);
        reached.checked_sub(1).map_or(0.0, |last| self.0[last].1.min(1.0))
    }
}

/// The shortfalls up to `allowance`, each with its own probability.
fn tail(
    weights: &Weights,
    background: [f64; 4],
    allowance: i64,
    error: f64,
    exact: usize,
) -> Vec<(i64, f64)> {
    // Columns that punish most go first, since they keep the table short.
    let mut columns = weights.columns.clone();
    columns.sort_by_key(|column| -column.iter().sum::<i64>());
    let reach = (allowance + TOLERANCE).min(IMPOSSIBLE - 1);
    let mut table = vec![(0, 1.0)];
    for column in &columns {
        let mut next = Vec::with_capacity(4 * table.len());
        for (cost, chance) in column.iter().zip(background) {
            let extended = table.iter().map(|&(shortfall, so_far)| (shortfall + cost, so_far * chance));
            next.extend(extended.take_while(|&(shortfall, _)| shortfall <= reach));
        }
        // Four sorted runs, which the stable sort merges.
        next.sort_by_key(|&(shortfall, _)| shortfall);
        table = thin(next, error / columns.len() as f64, exact);
    }
    table
}

/// Merges equal shortfalls, and in a table longer than `exact`, neighbours of little weight.
fn thin(mut table: Vec<(i64, f64)>, share: f64, exact: usize) -> Vec<(i64, f64)> {
    let share = if table.len() > exact { share } else { 0.0 };
    let mut total = table.first().map_or(0.0, |first| first.1);
    let mut spare = share * total;
    table.dedup_by(|&mut (shortfall, chance), kept| {
        total += chance;
        let merged = shortfall == kept.0 || chance <= spare;
        if merged {
            (kept.1, spare) = (kept.1 + chance, spare - chance);
        } else {
            spare = share * total;
        }
        merged
    });
    table
}
