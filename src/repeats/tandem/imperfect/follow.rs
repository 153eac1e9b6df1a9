//! Putting the tiles of a record together, in order.

use std::ops::Range;

use super::array::Array;
use super::choice::is_redundant;
use super::wraparound::Wraparound;

/// What a worker found in a window. Positions are the record's.
pub struct TileFindings {
    /// The arrays that reach into the tile, each with whether it may go on beyond the window.
    pub arrays: Vec<(Array, bool)>,
    pub window: Range<usize>,
    /// The window's bases, if the record has several.
    pub codes: Vec<u8>,
    /// Where the next window starts, if there is one.
    pub next_window: Option<usize>,
}

#[derive(Default)]
pub struct Follower {
    /// The arrays that may go on, with the alignment so far.
    open: Vec<(Array, Wraparound)>,
    /// Whole arrays that an earlier one may still come before.
    waiting: Vec<Array>,
    /// Those that were given out and that the next window sees too, with their periods.
    given: Vec<(Range<usize>, usize)>,
}

impl Follower {
    /// Takes the next tile, and gives the arrays that are now due, by start and end.
    pub fn take(&mut self, tile: TileFindings) -> Vec<Array> {
        let TileFindings { mut arrays, window, codes, next_window } = tile;
        let follow = |(array, alignment): &mut (Array, Wraparound), sure: usize| {
            // An indel of any size costs less than five a base of the unit.
            let most_lost = 100 + 5 * array.unit.len() as i64;
            alignment.extend(&codes[array.range.start + alignment.taken - window.start..], sure, most_lost);
            (array.range.end, array.fit) = (array.range.start + alignment.best.length, alignment.best.fit);
        };
        self.open.iter_mut().for_each(|open| follow(open, 0));
        self.close(false);
        let with_period = |array: &Array| (array.range.clone(), array.unit.len());
        arrays.retain(|(array, is_open)| {
            let open = self.open.iter().map(|(array, _)| with_period(array));
            let whole = self.waiting.iter().map(with_period).chain(self.given.iter().cloned());
            !is_redundant(&array.range, open.chain(whole.filter(|_| !is_open)))
        });
        for (array, is_open) in arrays {
            if is_open {
                let (sure, alignment) = (array.range.len(), Wraparound::new(&array.unit));
                let mut open = (array, alignment);
                follow(&mut open, sure);
                self.open.push(open);
            } else {
                self.waiting.push(array);
            }
        }
        self.close(next_window.is_none());

        let next_window = next_window.unwrap_or(usize::MAX);
        let earliest_to_come =
            self.open.iter().map(|(array, _)| array.range.start).fold(next_window, usize::min);
        let mut due: Vec<_> =
            self.waiting.extract_if(.., |array| array.range.start < earliest_to_come).collect();
        due.sort_by_key(|array| (array.range.start, array.range.end, array.unit.len()));
        self.given.extend(due.iter().map(with_period));
        self.given.retain(|(range, _)| range.end > next_window);
        due
    }

    fn close(&mut self, all: bool) {
        self.waiting.extend(
            self.open.extract_if(.., |(_, alignment)| all || alignment.has_ended).map(|(array, _)| array),
        );
    }
}
