//! The best alignment of some bases with a unit that repeats without end (Fischetti and others, 1993).

use std::hint::select_unpredictable;

use crate::dna::alphabet::is_plain;
use crate::repeats::tandem::repeat::Fit;

pub const MATCH: i64 = 2;
pub const ERROR: i64 = -7;

/// A cell is what its alignment loses against all bases matching, above the number of its deletions.
const MISMATCH_OR_INSERTION: u64 = ((MATCH - ERROR) as u64) << 32;
const DELETION: u64 = (-ERROR as u64) << 32 | 1;

/// The best alignment so far, of those that take the bases from the first on.
#[derive(Clone, Copy, Default)]
pub struct BestEnd {
    pub length: usize,
    pub fit: Fit,
    /// The place in the unit of the next base.
    pub phase: usize,
}

pub struct Wraparound {
    unit: Vec<u8>,
    /// For each place of the unit, the best alignment that ends after it.
    cells: Vec<u64>,
    pub taken: usize,
    pub best: BestEnd,
    pub has_ended: bool,
}

impl Wraparound {
    pub fn new(unit: &[u8]) -> Self {
        Self {
            unit: unit.to_vec(),
            cells: vec![0; unit.len()],
            taken: 0,
            best: BestEnd::default(),
            has_ended: false,
        }
    }

    /// Takes bases until the score is `most_lost` below its best, and the first `sure` of all in any case.
    pub fn extend(&mut self, codes: &[u8], sure: usize, most_lost: i64) {
        for &code in codes {
            self.has_ended |= !is_plain(code);
            if self.has_ended {
                return;
            }
            let (least, last) = self.take(code);
            let (lost, deletions) = ((least >> 32) as i64, least & u64::from(u32::MAX));
            let (length, score) = (self.taken as u64, MATCH * self.taken as i64 - lost);
            if score >= self.best.fit.score {
                let errors = (lost + ERROR * deletions as i64) / (MATCH - ERROR);
                let fit = Fit { score, matches: length - errors as u64, columns: length + deletions };
                self.best = BestEnd {
                    length: self.taken,
                    fit,
                    phase: if last + 1 == self.unit.len() { 0 } else { last + 1 },
                };
            }
            self.has_ended = self.taken > sure && score < self.best.fit.score - most_lost;
        }
    }

    /// Adds a base, and gives the least cell with its first place.
    fn take(&mut self, code: u8) -> (u64, usize) {
        let (mut diagonal, mut deleted, mut least) = (self.cells[self.cells.len() - 1], u64::MAX, u64::MAX);
        let mut place_of_least = 0;
        for (place, (cell, &letter)) in self.cells.iter_mut().zip(&self.unit).enumerate() {
            let aligned = diagonal + u64::from(letter != code) * MISMATCH_OR_INSERTION;
            diagonal = *cell;
            let with_this_base = aligned.min(*cell + MISMATCH_OR_INSERTION);
            *cell = with_this_base.min(deleted);
            place_of_least = select_unpredictable(with_this_base < least, place, place_of_least);
            (deleted, least) = (*cell + DELETION, least.min(with_this_base));
        }
        // Deletions may go on round the unit's end.
        for cell in &mut self.cells {
            if *cell <= deleted {
                break;
            }
            (*cell, deleted) = (deleted, deleted + DELETION);
        }
        self.taken += 1;
        (least, place_of_least)
    }
}
