//! An array in a window, and the two strands that it is worked on.

use std::ops::Range;

use super::consensus::{UnitAlignment, push_gaps_right};
use super::extension::{Extender, Step};
use super::wraparound::Wraparound;
use crate::dna::alphabet::complement;
use crate::repeats::tandem::repeat::Fit;
use crate::search::kmp;

/// The rounds of alignment and voting. Each can add or drop only one letter at a place.
const ROUNDS: usize = 5;

/// The bases that find the phase before an end is looked for, and how far the score may fall beyond that end.
const LEAD_IN: usize = 64;
const MOST_LOST: i64 = 200;

/// One strand of a window, and the other.
#[derive(Clone, Copy)]
pub struct StrandView<'a> {
    pub codes: &'a [u8],
    pub opposite: &'a [u8],
    pub is_reverse: bool,
}

/// A stretch that repeats a unit.
#[derive(Clone)]
pub struct Array {
    /// On the forward strand.
    pub range: Range<usize>,
    /// The strand that it is worked on, and its unit there.
    pub is_reverse: bool,
    pub unit: Vec<u8>,
    /// Until the array is finished, only a score that it reaches at least.
    pub fit: Fit,
}

/// What came of a seed.
pub struct Growth {
    /// All that was aligned, on the forward strand.
    pub explored: Range<usize>,
    pub array: Option<Array>,
}

pub fn reverse_complement(codes: &[u8]) -> Vec<u8> {
    codes.iter().rev().map(|&code| complement(code)).collect()
}

impl<'a> StrandView<'a> {
    pub fn on_strand(self, is_reverse: bool) -> Self {
        if is_reverse == self.is_reverse {
            self
        } else {
            Self { codes: self.opposite, opposite: self.codes, is_reverse }
        }
    }

    pub fn mirrored(self, range: Range<usize>) -> Range<usize> {
        self.codes.len() - range.end..self.codes.len() - range.start
    }

    /// Turns a range of this strand into one of the forward strand, or back.
    pub fn convert(self, range: Range<usize>) -> Range<usize> {
        if self.is_reverse { self.mirrored(range) } else { range }
    }

    /// Grows an array from the copy that starts at `anchor`, unless it stays under `shortest` bases.
    pub fn grow(self, anchor: usize, period: usize, shortest: usize, extender: &mut Extender) -> Growth {
        let (mut unit, mut steps) = (self.codes[anchor..anchor + period].to_vec(), Vec::new());
        let mut growth = Growth { explored: self.convert(anchor..anchor + period), array: None };

        let mut last_score = 0;
        for round in 0..ROUNDS {
            let bases = |steps: &[Step]| steps.iter().filter(|&&step| step != Step::Deleted).count();
            steps.clear();
            extender.extend(
                &self.opposite[self.codes.len() - anchor..],
                &reverse_complement(&unit),
                &mut steps,
            );
            let (start, letters_before) =
                (anchor - bases(&steps), steps.iter().filter(|&&step| step != Step::Inserted).count());
            // The first unit needs no aligning with the copy that it is.
            let skipped = if round == 0 { period } else { 0 };
            steps.resize(steps.len() + skipped, Step::Aligned);
            let known = steps.len();
            extender.extend(&self.codes[anchor + skipped..], &unit, &mut steps);
            steps[known..].reverse();
            let range = start..start + bases(&steps);
            growth.explored = self.convert(range.clone());
            if range.len() < shortest.max(2 * unit.len() - unit.len() / 8) {
                break;
            }
            let phase = (unit.len() - letters_before % unit.len()) % unit.len();
            push_gaps_right(&self.codes[range.clone()], &unit, phase, &mut steps);
            let alignment = UnitAlignment { codes: &self.codes[range], unit: &unit, steps: &steps, phase };
            let (stretch, score) = alignment.best_stretch();
            if score <= std::mem::replace(&mut last_score, score) {
                break;
            }
            if stretch.len() >= 2 * unit.len() - unit.len() / 8 {
                let (range, fit) = (
                    self.convert(start + stretch.start..start + stretch.end),
                    Fit { score, ..Fit::default() },
                );
                growth.array = Some(Array {
                    range,
                    is_reverse: self.is_reverse,
                    unit: kmp::primitive_root(&unit).to_vec(),
                    fit,
                });
            }
            let consensus = alignment.consensus();
            if consensus == unit || consensus.is_empty() {
                break;
            }
            unit = consensus;
        }
        growth
    }

    /// Gives an array its best ends, its exact score, and its unit on the forward strand in the phase
    /// of its start. One that reaches `open_from` is scored when it has ended, and keeps its estimate.
    pub fn finish(self, array: &Array, open_from: usize) -> Array {
        let view = self.on_strand(array.is_reverse);
        let (range, opposite_unit) = (view.convert(array.range.clone()), reverse_complement(&array.unit));
        let most_lost = array.fit.score.min(MOST_LOST).min(40 + 5 * array.unit.len() as i64);
        // The best end of an alignment that starts `known` bases before the end so far.
        let best_end = |codes: &[u8], end: usize, known: usize, unit: &[u8]| {
            let mut alignment = Wraparound::new(unit);
            alignment.extend(&codes[end - known..], known, most_lost);
            (end - known + alignment.best.length, alignment.best)
        };
        let (end, onward) = best_end(view.codes, range.end, range.len().min(LEAD_IN), &array.unit);
        let (range, may_be_open) = (view.mirrored(range.start..end), array.range.end >= open_from + LEAD_IN);
        let known = if may_be_open { range.len().min(LEAD_IN) } else { range.len() };
        let (opposite_end, back) = best_end(view.opposite, range.end, known, &opposite_unit);
        let (mut unit, phase) =
            if array.is_reverse { (opposite_unit, onward.phase) } else { (array.unit.clone(), back.phase) };
        unit.rotate_right(phase);
        let range = view.convert(view.mirrored(range.start..opposite_end));
        Array { range, is_reverse: false, unit, fit: if may_be_open { array.fit } else { back.fit } }
    }
}
