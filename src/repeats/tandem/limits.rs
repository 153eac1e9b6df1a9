//! Which tandem repeats are listed.

#[derive(Clone, Debug)]
pub struct TandemLimits {
    pub max_period: usize,
    pub min_length: u64,
    pub min_copies: u64,
}

impl TandemLimits {
    /// The fewest bases of a run with this period.
    pub fn shortest(&self, period: usize) -> u64 {
        self.min_length.max(self.min_copies.saturating_mul(period as u64))
    }
}
