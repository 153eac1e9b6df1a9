//! Which tandem repeats are listed.

use super::repeat::TandemRepeat;

#[derive(Clone, Debug)]
pub struct TandemLimits {
    pub min_period: usize,
    pub max_period: usize,
    pub min_length: u64,
    /// For each period from 1. The last holds for longer ones.
    pub min_copies: Vec<u64>,
    pub min_score: u64,
}

impl TandemLimits {
    /// The fewest bases of a repeat with this period.
    pub fn shortest(&self, period: usize) -> u64 {
        let copies = self.min_copies[period.min(self.min_copies.len()) - 1];
        self.min_length.max(copies.saturating_mul(period as u64))
    }

    pub fn allow(&self, repeat: &TandemRepeat) -> bool {
        repeat.period() >= self.min_period
            && repeat.range.end - repeat.range.start >= self.shortest(repeat.period())
            && repeat.score().is_none_or(|score| score >= self.min_score)
    }
}
