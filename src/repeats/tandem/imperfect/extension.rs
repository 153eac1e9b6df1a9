//! Aligning bases with a unit repeated, from a known place, by the greedy method of Zhang, Schwartz,
//! Wagner and Miller (2000): for each number of errors, the furthest point on each diagonal.
//!
//! The scores are milder than those of a row, since at first the unit is only one copy, with errors
//! of its own: +2 a match, −4 a mismatch, −5 an indel. That is 1 for each base and letter, less 6 an error.

const ERROR: i32 = 6;
/// A point this far below the best score is dropped.
const DROP: i32 = 32;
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
    points: Vec<i32>,
    fronts: Vec<Front>,
}

impl Extender {
    /// Appends the steps of the best alignment from the first base and the unit's start, the last first.
    pub fn extend(&mut self, codes: &[u8], unit: &[u8], steps: &mut Vec<Step>) {
        self.letters.clear();
        self.letters.extend_from_slice(unit);
        let exact = slide(codes, &mut self.letters, 0, 0);
        self.points.clear();
        self.points.extend([DROPPED, DROPPED, exact, DROPPED, DROPPED]);
        let mut front = Front { first: 2, diagonal: 0, count: 1 };
        self.fronts.clear();
        // The best score, with its errors and its diagonal.
        let mut best = (2 * exact, 0, 0);
        while front.count > 0 {
            self.fronts.push(front);
            let (errors, first) = (self.fronts.len(), self.points.len());
            let (least, mut top) = (best.0 - DROP + ERROR * errors as i32, (DROPPED, 0));
            self.points.resize(first + front.count + 4, DROPPED);
            let (earlier, next) = self.points.split_at_mut(first);
            let neighbours = earlier[front.first - 2..front.first + front.count + 2].windows(3);
            for ((index, diagonal), (three, point)) in
                (0..).zip(front.diagonal - 1..).zip(neighbours.zip(next.iter_mut()))
            {
                let bases = three[0].max(three[1] + 1).max(three[2] + 1);
                if 2 * bases + diagonal >= least && bases as usize <= codes.len() {
                    *point = slide(codes, &mut self.letters, bases as usize, (bases + diagonal) as usize);
                    top = top.max((2 * *point + diagonal, index));
                }
            }
            if top.0 - ERROR * errors as i32 >= best.0 {
                best = (top.0 - ERROR * errors as i32, errors, front.diagonal - 1 + top.1 as i32);
            }
            let is_kept = |&index: &usize| next[index] != DROPPED && index.abs_diff(top.1) <= WIDEST / 2;
            let Some((start, last)) = (0..next.len()).find(is_kept).zip((0..next.len()).rfind(is_kept))
            else {
                break;
            };
            next[..start].fill(DROPPED);
            next[last + 1..].fill(DROPPED);
            front = Front {
                first: first + start,
                diagonal: front.diagonal - 1 + start as i32,
                count: last + 1 - start,
            };
        }
        self.trace_back(best.1, best.2, steps);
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

/// The place of the first base from `at` on that differs from its letter, eight at a time.
#[inline(always)]
fn slide(codes: &[u8], letters: &mut Vec<u8>, mut at: usize, mut letter: usize) -> i32 {
    loop {
        while letters.len() < letter + 8 {
            letters.extend_from_within(..);
        }
        let Some((bases, unit)) = codes[at..].first_chunk().zip(letters[letter..].first_chunk()) else {
            return (at
                + codes[at..]
                    .iter()
                    .zip(&letters[letter..])
                    .take_while(|(base, letter)| base == letter)
                    .count()) as i32;
        };
        let differences = u64::from_le_bytes(*bases) ^ u64::from_le_bytes(*unit);
        if differences != 0 {
            return (at + differences.trailing_zeros() as usize / 8) as i32;
        }
        (at, letter) = (at + 8, letter + 8);
    }
}
