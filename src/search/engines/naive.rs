//! Brute force: the verifier at every position. O(nm).

use std::ops::Range;

use super::engine::{Engine, Haystack, Occurrences};
use crate::search::matches::Overflow;

pub struct Naive(pub Vec<u32>);

impl Engine for Naive {
    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        self.0.iter().try_for_each(|&piece| starts.clone().try_for_each(|at| found.verify(text, piece, at)))
    }
}
