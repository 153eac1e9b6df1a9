//! The best alignment of some bases with a unit that repeats without end (Fischetti and others, 1993).

use crate::dna::alphabet::{is_plain, two_bit};
use crate::repeats::tandem::repeat::Fit;
use crate::simd::Simd;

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

/// For one base, and each place of the unit: the way there by a match at the nearest earlier letter
/// that equals the base, and deletions after it. No other way that ends in deletions can be better,
/// since the cells before this base already include theirs. So no cell waits for its neighbour.
struct LastMatches {
    /// The cell before that letter.
    sources: Vec<u16>,
    costs: Vec<u64>,
}

pub struct Wraparound {
    last_matches: [LastMatches; 4],
    /// The best alignment that ends before each place of the unit, and then the first of them again.
    cells: Vec<u64>,
    /// The same, one base earlier.
    earlier: Vec<u64>,
    pub taken: usize,
    pub best: BestEnd,
    pub has_ended: bool,
}

impl LastMatches {
    fn new(unit: &[u8], base: u8) -> Self {
        let is_base = |letter: &u8| two_bit(*letter) == base;
        let (mut source, mut cost) = match unit.iter().rposition(is_base) {
            Some(last) => (last, (unit.len() - 1 - last) as u64 * DELETION),
            // An insertion, from the place itself, is a way that there always is.
            None => {
                let sources = (1..=unit.len() as u16).collect();
                return Self { sources, costs: vec![MISMATCH_OR_INSERTION; unit.len()] };
            }
        };
        let way = |(place, letter)| {
            (source, cost) = if is_base(letter) { (place, 0) } else { (source, cost + DELETION) };
            (source as u16, cost)
        };
        let (sources, costs) = unit.iter().enumerate().map(way).unzip();
        Self { sources, costs }
    }
}

impl Wraparound {
    pub fn new(unit: &[u8]) -> Self {
        Self {
            last_matches: [0, 1, 2, 3].map(|base| LastMatches::new(unit, base)),
            cells: vec![0; unit.len() + 1],
            earlier: vec![0; unit.len() + 1],
            taken: 0,
            best: BestEnd::default(),
            has_ended: false,
        }
    }

    /// Takes bases until the score is `most_lost` below its best, and the first `sure` of all in any case.
    pub fn extend(&mut self, codes: &[u8], sure: usize, most_lost: i64) {
        Simd::chosen().run_plain(
            #[inline(always)]
            || self.take_all(codes, sure, most_lost),
        );
    }

    #[inline(always)]
    fn take_all(&mut self, codes: &[u8], sure: usize, most_lost: i64) {
        // While each base gives a new best end, its phase is not looked for. This is its cell.
        let mut rising = None;
        for &code in codes {
            self.has_ended |= !is_plain(code);
            if self.has_ended {
                break;
            }
            let least = self.take(code);
            let (lost, deletions) = ((least >> 32) as i64, least & u64::from(u32::MAX));
            let (length, score) = (self.taken as u64, MATCH * self.taken as i64 - lost);
            if score >= self.best.fit.score {
                let errors = (lost + ERROR * deletions as i64) / (MATCH - ERROR);
                self.best.length = self.taken;
                self.best.fit = Fit { score, matches: length - errors as u64, columns: length + deletions };
                rising = Some(least);
            } else if let Some(least) = rising.take() {
                self.best.phase = phase_after(&self.earlier, least);
            }
            self.has_ended = self.taken > sure && score < self.best.fit.score - most_lost;
        }
        if let Some(least) = rising {
            self.best.phase = phase_after(&self.cells, least);
        }
    }

    /// Adds a base, and gives the least cell.
    #[inline(always)]
    fn take(&mut self, code: u8) -> u64 {
        std::mem::swap(&mut self.cells, &mut self.earlier);
        let LastMatches { sources, costs } = &self.last_matches[usize::from(two_bit(code))];
        let (cells, earlier) = (&mut self.cells[1..], &self.earlier[..]);
        cells.iter_mut().zip(sources).for_each(|(cell, &source)| *cell = earlier[usize::from(source)]);
        let mut least = u64::MAX;
        for ((cell, cost), (before, here)) in
            cells.iter_mut().zip(costs).zip(earlier.iter().zip(&earlier[1..]))
        {
            *cell = (*cell + cost).min((*before).min(*here) + MISMATCH_OR_INSERTION);
            least = least.min(*cell);
        }
        self.cells[0] = self.cells[sources.len()];
        self.taken += 1;
        least
    }
}

/// The place in the unit after the first of the least cells.
#[inline(always)]
fn phase_after(cells: &[u64], least: u64) -> usize {
    cells[1..].iter().position(|&cell| cell == least).map_or(0, |place| (place + 1) % (cells.len() - 1))
}
