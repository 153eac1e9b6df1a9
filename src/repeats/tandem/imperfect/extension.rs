//! Aligning bases with a unit repeated, from a known place, by the greedy method of Zhang, Schwartz,
//! Wagner and Miller (2000): for each number of errors, the furthest point on each diagonal.
//!
//! The scores are milder than those of a row, since at first the unit is only one copy, with errors
//! of its own: +2 a match, −4 a mismatch, −5 an indel. That is 1 for each base and letter, less 6 an error.

use crate::dna::set_bits;

const ERROR: i32 = 6;
/// A point this far below the best score is dropped.
const DROP: i32 = 32;
/// So is one this far behind the best point with one error fewer.
const LAG: i32 = 10;
/// A short unit has equally good diagonals whole periods apart, which would add up for ever.
const WIDEST: usize = 40;
const DROPPED: i32 = i32::MIN / 4;

/// A column of an alignment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// A base and a letter of the unit.
    Aligned,
    Inserted,
    Deleted,
}

/// The points with one number of errors. A diagonal is the letters taken less the bases taken.
#[derive(Clone, Copy)]
struct Front {
    /// Where its points start in the list of all, and the first one's diagonal.
    first: usize,
    diagonal: i32,
    count: usize,
}

#[derive(Default)]
pub struct Extender {
    /// The unit, as often as has been needed.
    letters: Vec<u8>,
    /// The bases that each point has taken. Each front has two dropped points on either side.
    /// What follows the last front is left from earlier calls.
    points: Vec<i32>,
    fronts: Vec<Front>,
}

impl Extender {
    /// Appends the steps of the best alignment from the first base and the unit's start, the last first.
    pub fn extend(&mut self, codes: &[u8], unit: &[u8], steps: &mut Vec<Step>) {
        self.letters.clear();
        self.letters.extend_from_slice(unit);
        let exact = slide(codes, &mut self.letters, 0, 0);
        self.points.resize(self.points.len().max(5), DROPPED);
        self.points[..5].copy_from_slice(&[DROPPED, DROPPED, exact, DROPPED, DROPPED]);
        let mut front = Front { first: 2, diagonal: 0, count: 1 };
        self.fronts.clear();
        // The best score, with its errors and its diagonal.
        let mut best = (2 * exact, 0, 0);
        let mut last_top = best.0;
        loop {
            self.fronts.push(front);
            let errors = self.fronts.len();
            let penalty = ERROR * errors as i32;
            let Some((next, top, diagonal)) =
                self.advance(codes, front, (best.0 - DROP + penalty).max(last_top - LAG))
            else {
                break;
            };
            if top - penalty >= best.0 {
                best = (top - penalty, errors, diagonal);
            }
            (front, last_top) = (next, top);
        }
        self.trace_back(best.1, best.2, steps);
    }

    /// The front with one more error, without the points that would start below `least`. It comes
    /// with its best point's bases and letters together, and that point's diagonal.
    fn advance(&mut self, codes: &[u8], front: Front, least: i32) -> Option<(Front, i32, i32)> {
        let (first, width, lowest) = (front.first + front.count + 2, front.count + 2, front.diagonal - 1);
        if self.points.len() < first + WIDEST + 8 {
            self.points.resize(2 * (first + WIDEST + 8), DROPPED);
        }
        let (earlier, next) = self.points.split_at_mut(first);
        let (earlier, next) = (&earlier[front.first - 2..][..width + 2], &mut next[..WIDEST + 8]);
        next.fill(DROPPED);
        // The points that live, as bits, and the best one's bases and letters above its place.
        let (mut alive, mut top) = (0_u64, 0);
        let mut letters = &self.letters[..];
        for (index, (three, point)) in earlier.windows(3).zip(next.iter_mut()).enumerate() {
            let (bases, diagonal) = (three[0].max(three[1] + 1).max(three[2] + 1), lowest + index as i32);
            if 2 * bases + diagonal < least || bases as usize > codes.len() {
                continue;
            }
            let (at, letter) = (bases as usize, (bases + diagonal) as usize);
            *point = match equal_of_eight(codes, at, letters, letter) {
                Some(equal) => bases + equal,
                None => {
                    let end = slide(codes, &mut self.letters, at, letter);
                    letters = &self.letters;
                    end
                }
            };
            alive |= 1 << index;
            top = top.max(((2 * *point + diagonal) as usize) << 6 | index);
        }
        if alive == 0 {
            return None;
        }
        let (top, top_index) = (top >> 6, top & 63);
        let near_top =
            (u64::MAX << top_index.saturating_sub(WIDEST / 2)) & (u64::MAX >> (63 - WIDEST / 2 - top_index));
        set_bits(alive & !near_top).for_each(|index| next[index] = DROPPED);
        let (start, last) =
            ((alive & near_top).trailing_zeros() as usize, (alive & near_top).ilog2() as usize);
        let next = Front { first: first + start, diagonal: lowest + start as i32, count: last + 1 - start };
        Some((next, top as i32, lowest + top_index as i32))
    }

    fn point(&self, errors: usize, diagonal: i32) -> i32 {
        let front = self.fronts[errors];
        self.points[front.first.wrapping_add_signed((diagonal - front.diagonal) as isize)]
    }

    fn trace_back(&self, errors: usize, mut diagonal: i32, steps: &mut Vec<Step>) {
        let mut bases = self.point(errors, diagonal);
        for fewer in (0..errors).rev() {
            // Of equal ways, the last counts.
            let ways = [(Step::Deleted, -1, 0), (Step::Inserted, 1, 1), (Step::Aligned, 0, 1)];
            let reach = |&(_, shift, taken): &(Step, i32, i32)| self.point(fewer, diagonal + shift) + taken;
            let way @ (step, shift, taken) = ways.into_iter().max_by_key(reach).unwrap_or(ways[2]);
            let after_error = reach(&way);
            steps.resize(steps.len() + (bases - after_error) as usize, Step::Aligned);
            steps.push(step);
            (bases, diagonal) = (after_error - taken, diagonal + shift);
        }
        steps.resize(steps.len() + bases as usize, Step::Aligned);
    }
}

/// How many bases equal their letters, if one of the next eight does not.
#[inline(always)]
fn equal_of_eight(codes: &[u8], at: usize, letters: &[u8], letter: usize) -> Option<i32> {
    let eight = |bytes: &[u8], at: usize| Some(u64::from_le_bytes(bytes.get(at..at + 8)?.try_into().ok()?));
    let differences = eight(codes, at)? ^ eight(letters, letter)?;
    (differences != 0).then(|| differences.trailing_zeros() as i32 / 8)
}

/// The place of the first base from `at` on that differs from its letter, eight at a time.
#[cold]
#[inline(never)]
fn slide(codes: &[u8], letters: &mut Vec<u8>, mut at: usize, mut letter: usize) -> i32 {
    loop {
        while letters.len() < letter + 8 {
            letters.extend_from_within(..);
        }
        if let Some(equal) = equal_of_eight(codes, at, letters, letter) {
            return at as i32 + equal;
        } else if codes.len() < at + 8 {
            let last = codes[at..].iter().zip(&letters[letter..]);
            return (at + last.take_while(|(base, letter)| base == letter).count()) as i32;
        }
        (at, letter) = (at + 8, letter + 8);
    }
}
