//! Choosing one row for each site, among the many stretches that are within the edits there.
//!
//! Rows are chosen by rank: fewer edits first, and among equals those without gaps. At each rank:
//!
//! 1. a stretch that overlaps a row is out, and so is one that contains another of its rank;
//! 2. a stretch that no earlier one of the rest overlaps becomes a row, and hides those that do;
//! 3. what is left, which only happens inside tandem arrays, becomes rows too.
//!
//! Exact occurrences skip these steps. Each step looks only at direct neighbours, so a row
//! depends on a bounded context, and blocks can be searched in any order.

use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Rank {
    pub distance: usize,
    pub has_gaps: bool,
}

/// Where some stretches end, and the least distance of any of them.
#[derive(Clone, Copy)]
pub struct StretchEnd {
    pub at: usize,
    pub least: usize,
}

pub struct ChosenRow {
    pub stretch: Range<usize>,
    pub distance: usize,
}

#[derive(Default)]
pub struct RowChoice {
    pub ends: Vec<StretchEnd>,
    /// Sorted. No row contains another.
    pub rows: Vec<ChosenRow>,
    stretches: Vec<Range<usize>>,
}

impl RowChoice {
    /// Turns the ends into rows, for a pattern of `len` letters. `shortest` gives the length of the
    /// shortest stretch of a rank that has an end, if there is one.
    pub fn choose(
        &mut self,
        len: usize,
        edits: usize,
        mut shortest: impl FnMut(usize, Rank) -> Option<usize>,
    ) {
        self.rows.clear();
        for distance in self.ends.iter().map(|end| end.least).min().unwrap_or(0)..=edits {
            for has_gaps in [false, true] {
                let rank = Rank { distance, has_gaps };
                self.gather(rank, &mut shortest);
                if !self.stretches.is_empty() {
                    self.add_rows(distance);
                    self.ends.retain(|end| !overlaps(&self.rows, end.at.saturating_sub(len - edits)..end.at));
                }
                if self.ends.is_empty() {
                    return;
                }
            }
        }
    }

    /// Step 1.
    fn gather(&mut self, rank: Rank, shortest: &mut impl FnMut(usize, Rank) -> Option<usize>) {
        self.stretches.clear();
        for end in self.ends.iter().filter(|end| end.least <= rank.distance) {
            let Some(start) = shortest(end.at, rank).map(|len| end.at - len) else { continue };
            let contains_another = self.stretches.last().is_some_and(|last| last.start >= start);
            if !contains_another && !overlaps(&self.rows, start..end.at) {
                self.stretches.push(start..end.at);
            }
        }
    }

    /// Steps 2 and 3.
    fn add_rows(&mut self, distance: usize) {
        let (mut previous_end, mut hidden_until) = (0, 0);
        for stretch in &self.stretches {
            if distance == 0 || stretch.start >= hidden_until {
                self.rows.push(ChosenRow { stretch: stretch.clone(), distance });
            }
            if stretch.start >= previous_end {
                hidden_until = stretch.end;
            }
            previous_end = stretch.end;
        }
        self.rows.sort_unstable_by_key(|row| row.stretch.start);
    }
}

fn overlaps(rows: &[ChosenRow], stretch: Range<usize>) -> bool {
    let next = rows.partition_point(|row| row.stretch.end <= stretch.start);
    rows.get(next).is_some_and(|row| row.stretch.start < stretch.end)
}
