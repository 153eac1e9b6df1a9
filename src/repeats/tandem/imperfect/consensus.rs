//! What an alignment with a unit says: a better unit, and the stretch that fits best.

use std::ops::Range;

use super::extension::Step;
use super::wraparound::{ERROR, MATCH};
use crate::dna::alphabet::two_bit;

/// An alignment of some bases with a unit repeated.
pub struct UnitAlignment<'a> {
    pub codes: &'a [u8],
    pub unit: &'a [u8],
    pub steps: &'a [Step],
    /// The place in the unit of the first step.
    pub phase: usize,
}

/// What the copies have at one letter of the unit.
#[derive(Clone, Copy, Default)]
struct Votes {
    bases: [u32; 4],
    deleted: u32,
    /// The last base of an insertion before the letter.
    inserted: [u32; 4],
}

/// Moves each gap as far right as it goes at no loss. In a run of one letter a gap may lie
/// anywhere, and the copies must agree on where for their votes to add up.
pub fn push_gaps_right(codes: &[u8], unit: &[u8], mut phase: usize, steps: &mut [Step]) {
    let mut at = 0;
    for index in 0..steps.len() {
        if steps[index] != Step::Aligned && codes.get(at) == Some(&unit[phase]) {
            let gap = steps[index..].iter().take_while(|&&step| step == steps[index]).count();
            if steps.get(index + gap) == Some(&Step::Aligned) {
                steps.swap(index, index + gap);
            }
        }
        at += usize::from(steps[index] != Step::Deleted);
        phase += usize::from(steps[index] != Step::Inserted);
        phase = if phase == unit.len() { 0 } else { phase };
    }
}

impl UnitAlignment<'_> {
    /// Each step, with its place in the bases and in the unit.
    fn columns(&self) -> impl Iterator<Item = (Step, usize, usize)> {
        let (mut at, mut phase) = (0, self.phase);
        self.steps.iter().map(move |&step| {
            let column = (step, at, phase);
            at += usize::from(step != Step::Deleted);
            phase += usize::from(step != Step::Inserted);
            phase = if phase == self.unit.len() { 0 } else { phase };
            column
        })
    }

    /// The unit that most copies vote for. Where the votes are even, it stays as it is.
    pub fn consensus(&self) -> Vec<u8> {
        let (mut votes, mut inserted) = (vec![Votes::default(); self.unit.len()], None);
        for (step, at, phase) in self.columns() {
            let base = || usize::from(two_bit(self.codes[at]));
            match step {
                Step::Inserted => inserted = Some(base()),
                Step::Aligned => votes[phase].bases[base()] += 1,
                Step::Deleted => votes[phase].deleted += 1,
            }
            if let Some(base) = inserted.take_if(|_| step != Step::Inserted) {
                votes[phase].inserted[base] += 1;
            }
        }
        let winner = |votes: [u32; 4], holder: u8| {
            (0..4)
                .map(|base| (votes[base], 1 << base == holder, 1_u8 << base))
                .max()
                .map_or(holder, |(.., code)| code)
        };
        let mut unit = Vec::new();
        for (Votes { bases, deleted, inserted }, &letter) in votes.into_iter().zip(self.unit) {
            let copies = bases.iter().sum::<u32>() + deleted;
            unit.extend((2 * inserted.iter().sum::<u32>() > copies).then(|| winner(inserted, letter)));
            unit.extend((2 * deleted <= copies).then(|| winner(bases, letter)));
        }
        unit
    }

    /// The bases that score best by a row's scores, and that score.
    pub fn best_stretch(&self) -> (Range<usize>, i64) {
        let (mut start, mut score, mut best) = (0, 0, (0..0, 0));
        for (step, at, phase) in self.columns() {
            if score < 0 {
                (start, score) = (at, 0);
            }
            score += if step == Step::Aligned && self.codes[at] == self.unit[phase] { MATCH } else { ERROR };
            if score >= best.1 {
                best = (start..at + 1, score);
            }
        }
        best
    }
}
