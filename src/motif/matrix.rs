//! A position weight matrix.

use crate::error::excerpt;
use crate::{Error, Result};

const MAX_COLUMNS: usize = 100;
/// With a larger score, the sums of the fixed-point scores could overflow.
const MAX_SCORE: f64 = 2000.0;

/// A motif as the counts of A, C, G and T at each of its positions.
///
/// Matrices are equal if their ids and their numbers are.
#[derive(Clone, Debug)]
pub struct Matrix {
    id: String,
    pub(crate) columns: Vec<[f64; 4]>,
    /// Whether those are log-odds scores.
    pub(crate) holds_scores: bool,
    /// The factor's name, or empty.
    pub(crate) name: String,
    /// Whether its file has U for T.
    pub(crate) is_rna: bool,
}

impl Matrix {
    /// A matrix of 1 to 100 columns, each the counts of A, C, G and T.
    pub fn new(id: &str, columns: &[[f64; 4]]) -> Result<Self> {
        Self::checked(id, columns.to_vec(), false)
    }

    pub(super) fn checked(id: &str, columns: Vec<[f64; 4]>, holds_scores: bool) -> Result<Self> {
        let numbers = || columns.as_flattened().iter();
        let cause = if columns.is_empty() {
            "has no columns".to_owned()
        } else if columns.len() > MAX_COLUMNS {
            format!("has {} columns, more than the limit of {MAX_COLUMNS}", columns.len())
        } else if !columns.iter().all(|column| column.iter().sum::<f64>().is_finite()) {
            "has a count that is not finite".to_owned()
        } else if let Some(negative) = numbers().find(|&&number| number < 0.0 && !holds_scores) {
            format!("has {negative}, which is not a count; if these are scores, give --log-odds")
        } else if holds_scores && numbers().any(|number| number.abs() > MAX_SCORE) {
            format!("has a score beyond the limit of ±{MAX_SCORE}")
        } else {
            return Ok(Self { id: id.to_owned(), columns, holds_scores, name: String::new(), is_rna: false });
        };
        Err(Error::request(format_args!("matrix {} {cause}", excerpt(id))))
    }

    /// The id that hits are reported under.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Each position scaled to sum to 1. Scores are taken for bits on a uniform background.
    pub(crate) fn probabilities(&self) -> Vec<[f64; 4]> {
        let scaled = |column: &[f64; 4]| {
            let top = column.iter().copied().fold(f64::MIN, f64::max);
            let weights = column.map(|number| if self.holds_scores { (number - top).exp2() } else { number });
            let total: f64 = weights.iter().sum();
            weights.map(|weight| if total > 0.0 { weight / total } else { 0.25 })
        };
        self.columns.iter().map(scaled).collect()
    }

    /// The most frequent base of each column.
    pub fn consensus(&self) -> String {
        let best =
            |column: &[f64; 4]| (1..4).fold(0, |best, i| if column[i] > column[best] { i } else { best });
        self.columns.iter().map(|column| ['A', 'C', 'G', 'T'][best(column)]).collect()
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        (&self.id, &self.columns, self.holds_scores) == (&other.id, &other.columns, other.holds_scores)
    }
}
