//! Brute force: the verifier at every position. O(nm).

use std::ops::Range;

use super::engine::{Engine, Found, Text};
use super::finder::Overflow;

pub struct Naive(pub Vec<u32>);

impl Engine for Naive {
    fn find(&self, text: &Text, starts: Range<usize>, found: &mut Found) -> Result<(), Overflow> {
        self.0.iter().try_for_each(|&piece| starts.clone().try_for_each(|at| found.verify(text, piece, at)))
    }
}
