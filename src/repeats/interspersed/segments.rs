//! The stretches of cells with the most evidence: the best path through two states, repeated or not.

use std::ops::Range;

use super::evidence::{BIT, CELL, Cell};

/// What each cell of a repeat must earn, and what starting one costs.
const TOLL: i32 = 7 * BIT / 8;
const OPENING: i64 = 24 * BIT as i64;

/// Visits the repeats within some plain bases of the text, in order.
pub fn each_segment(cells: &[Cell], bases: Range<usize>, mut visit: impl FnMut(Range<usize>)) {
    let (first, end) = (bases.start / CELL, bases.end.div_ceil(CELL));
    // A word speaks for the cell of its middle, so a repeat reaches a little beyond its cells.
    let mut visit = |cells: Range<usize>| {
        visit(
            bases.start.max((cells.start * CELL).saturating_sub(CELL / 2))
                ..bases.end.min(cells.end * CELL + CELL / 2),
        )
    };
    // The running sum since the segment's start, and its peak.
    let (mut segment, mut sum, mut peak) = (first..first, 0, 0);
    for (index, cell) in (first..).zip(&cells[first..end]) {
        sum += i64::from(i32::from(cell.evidence) - TOLL);
        if sum > peak {
            (peak, segment.end) = (sum, index + 1);
        } else if sum <= 0 || sum < peak - OPENING {
            if peak > OPENING {
                visit(segment);
            }
            (segment, sum, peak) = (index + 1..index + 1, 0, 0);
        }
    }
    if peak > OPENING {
        visit(segment);
    }
}

/// About how many copies a repeat has. Diverged copies lack most words of each other, so each cell
/// speaks with its most frequent word. The median is taken of those that recur.
pub fn copies(cells: &[Cell], bases: &Range<usize>) -> u64 {
    let inside = &cells[bases.start / CELL..bases.end.div_ceil(CELL)];
    let mut counts: Vec<u16> = inside.iter().map(|cell| cell.copies).filter(|&copies| copies > 1).collect();
    counts.sort_unstable();
    counts.get(counts.len() / 2).map_or(2, |&copies| copies.into())
}
