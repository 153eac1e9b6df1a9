//! Hits with insertions and deletions.
//!
//! Exact pieces point to windows. In each, Myers' algorithm (1999), from `bio`, finds the ends of
//! the stretches within the allowed edits. Rows are then chosen by rank: fewer edits first, and
//! among equals those without gaps. At each rank:
//!
//! 1. a stretch that overlaps a row is out, and so is one that contains another of its rank;
//! 2. a stretch that no earlier one of the rest overlaps becomes a row, and hides those that do;
//! 3. what is left, which only happens inside tandem arrays, becomes rows too.
//!
//! Exact occurrences skip these steps. Each step looks only at direct neighbours, so a row
//! depends on a bounded context, and blocks can be searched in any order.

use std::ops::Range;
use std::sync::OnceLock;

use bio::pattern_matching::myers::{Myers, MyersBuilder, long};

use super::matches::{Label, Match, Overflow};
use super::piece::{Occurrence, Piece, Pieces};
use crate::dna::Block;
use crate::dna::alphabet::N;

pub struct Aligner {
    /// The pattern, with as many mismatches as edits.
    whole: Piece,
    pub edits: usize,
    /// The letters at the start and at the end that must match exactly.
    ends: (usize, usize),
    /// Built at the first window: its tables take kilobytes.
    myers: OnceLock<Automaton>,
}

enum Automaton {
    Short(Box<Myers<u64>>),
    Long(long::Myers<u64>),
}

/// A stretch of a window, and its distance.
type Alignment = (Range<usize>, usize);

#[derive(Default)]
pub struct EditScratch {
    /// Ends of stretches, each with the least distance of any stretch that ends there.
    ends: Vec<(usize, usize)>,
    stretches: Vec<Range<usize>>,
    rows: Vec<Alignment>,
    band: Vec<usize>,
    windows: Vec<Range<usize>>,
}

impl Aligner {
    pub fn new(whole: Piece, edits: usize, ends: (usize, usize)) -> Self {
        Self { whole, edits, ends, myers: OnceLock::new() }
    }

    /// How far from a row the bases that decide it can lie: three steps for each of two ranks a
    /// distance, and the window of the furthest stretch.
    pub fn context(len: usize, edits: usize) -> usize {
        (6 * edits + 2) * (len + 2 * edits)
    }

    /// The bases that can be in a hit, if a piece `lead` bases into the pattern lies at `at`.
    pub fn window(&self, at: usize, lead: usize) -> Range<usize> {
        at.saturating_sub(lead + self.edits)..at + self.whole.len as usize - lead + self.edits
    }

    /// Appends the rows around the occurrences of this pattern's pieces.
    pub fn run(
        &self,
        (block, pieces, label): (&Block, &Pieces, Label),
        occurrences: &[Occurrence],
        (starts, limit): (&Range<usize>, usize),
        scratch: &mut EditScratch,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let mut windows = std::mem::take(&mut scratch.windows);
        windows.clear();
        let mut span = &block.spans[0];
        for found in occurrences {
            let at = found.at as usize;
            if !span.codes.contains(&at) {
                span = &block.spans[block.span_at(at)];
            }
            let window = self.window(at, pieces.get(found.piece).lead.0 as usize);
            windows.push(window.start.max(span.codes.start)..window.end.min(span.codes.end));
        }
        windows.retain(|window| window.len() + self.edits >= self.whole.len as usize);
        windows.sort_unstable_by_key(|window| window.start);
        windows.dedup_by(|next, kept| {
            let overlap = next.start < kept.end;
            kept.end = if overlap { kept.end.max(next.end) } else { kept.end };
            overlap
        });
        for window in windows.iter().filter(|window| window.start < starts.end && starts.start < window.end) {
            scratch.ends.clear();
            self.each_end(pieces, &block.codes[window.clone()], |end| scratch.ends.push(end));
            if !scratch.ends.is_empty() {
                let longest = block.spans[block.span_at(window.start)].longest_hit();
                self.choose(pieces, &block.codes[window.start..], longest, scratch);
                let place = |(row, distance): &Alignment| {
                    Match::new(window.start + row.start..window.start + row.end, label, *distance as u32)
                };
                matches
                    .extend(scratch.rows.iter().map(place).filter(|row| starts.contains(&row.range().start)));
                Overflow::past(limit, matches)?;
            }
        }
        scratch.windows = windows;
        Ok(())
    }

    /// Visits the end of each stretch of `codes` within the edits, with its least distance.
    pub fn each_end(&self, pieces: &Pieces, codes: &[u8], mut visit: impl FnMut((usize, usize))) {
        match self.myers.get_or_init(|| self.automaton(pieces)) {
            Automaton::Short(myers) => {
                myers
                    .find_all_end(codes, self.edits as u8)
                    .for_each(|(last, distance)| visit((last + 1, distance.into())));
            }
            Automaton::Long(myers) => {
                myers
                    .find_all_end(codes, self.edits)
                    .for_each(|(last, distance)| visit((last + 1, distance)));
            }
        }
    }

    fn automaton(&self, pieces: &Pieces) -> Automaton {
        // A symbol always matches itself, so classes get symbols that no code has.
        let symbol = |class: u8| 0x40 | (class & N);
        let mut builder = MyersBuilder::new();
        for class in 1..=N {
            builder.ambig(symbol(class), (1..=N).filter(|&code| pieces.ambiguity.accepts(class, code)));
        }
        let symbols = pieces.classes(&self.whole).iter().map(|&class| symbol(class));
        match self.whole.len {
            ..=64 => Automaton::Short(Box::new(builder.build_64(symbols))),
            _ => Automaton::Long(builder.build_long_64(symbols)),
        }
    }

    /// Turns the scratch's ends into its rows, sorted. No row contains another.
    fn choose(&self, pieces: &Pieces, codes: &[u8], longest: usize, scratch: &mut EditScratch) {
        let EditScratch { ends, stretches, rows, band, .. } = scratch;
        let len = self.whole.len as usize;
        rows.clear();
        for (distance, gaps) in (0..=self.edits).flat_map(|distance| [(distance, false), (distance, true)]) {
            stretches.clear();
            ends.retain(|&(end, _)| !overlaps(rows, end.saturating_sub(len - self.edits)..end));
            for &(end, _) in ends.iter().filter(|&&(_, least)| least <= distance) {
                let gapless =
                    |&start: &usize| pieces.distance(&self.whole, codes, start) == Some(distance as u32);
                let start = match gaps {
                    false => end.checked_sub(len).filter(gapless),
                    true if distance == 0 => None,
                    true => self.shortest(pieces, &codes[..end], distance, band).map(|len| end - len),
                };
                let stands = |stretch: &Range<usize>| {
                    let contains_another =
                        stretches.last().is_some_and(|last: &Range<usize>| last.start >= stretch.start);
                    stretch.len() <= longest && !contains_another && !overlaps(rows, stretch.clone())
                };
                stretches.extend(start.map(|start| start..end).filter(stands));
            }
            let (mut previous_end, mut hidden_until) = (0, 0);
            for stretch in stretches.iter() {
                if distance == 0 || stretch.start >= hidden_until {
                    rows.push((stretch.clone(), distance));
                }
                if stretch.start >= previous_end {
                    hidden_until = stretch.end;
                }
                previous_end = stretch.end;
            }
            rows.sort_unstable_by_key(|(row, _)| row.start);
        }
    }

    /// The length of the shortest end of `codes` within `distance` that has the exact ends.
    ///
    /// Myers' traceback gives one start of its own choosing, and the rule needs the last, so this
    /// aligns backward from the end, in the band that `distance` allows.
    fn shortest(
        &self,
        pieces: &Pieces,
        codes: &[u8],
        distance: usize,
        band: &mut Vec<usize>,
    ) -> Option<usize> {
        let classes = pieces.classes(&self.whole);
        let accepts = |class: u8, code: u8| pieces.ambiguity.accepts(class & N, code);
        let all_match = |classes: &[u8], codes: &[u8]| {
            classes.iter().zip(codes).all(|(&class, &code)| accepts(class, code))
        };
        let (len, far) = (classes.len(), distance + 1);
        if !all_match(&classes[len - self.ends.1..], &codes[codes.len().checked_sub(self.ends.1)?..]) {
            return None;
        }
        // After `i` letters of the pattern, `band[k]` is their distance from the last
        // `i + k - distance` codes. One more cell closes the band.
        band.clear();
        band.extend(
            (0..=2 * distance + 1)
                .map(|k| k.checked_sub(distance).filter(|&taken| taken <= codes.len()).unwrap_or(far)),
        );
        for (i, &class) in (1..).zip(classes.iter().rev()) {
            let mut left = far;
            for k in 0..=2 * distance {
                left = match (i + k).checked_sub(distance).filter(|&taken| taken <= codes.len()) {
                    None => far,
                    Some(0) => i,
                    Some(taken) => {
                        let substitution = band[k] + usize::from(!accepts(class, codes[codes.len() - taken]));
                        substitution.min(band[k + 1] + 1).min(left + 1)
                    }
                };
                band[k] = left;
            }
            band[2 * distance + 1] = far;
        }
        let lengths = (0..=2 * distance).filter(|&k| band[k] <= distance).map(|k| len + k - distance);
        lengths.into_iter().find(|&taken| {
            taken >= self.ends.0 + self.ends.1
                && all_match(&classes[..self.ends.0], &codes[codes.len() - taken..])
        })
    }
}

fn overlaps(rows: &[Alignment], stretch: Range<usize>) -> bool {
    let next = rows.partition_point(|(row, _)| row.end <= stretch.start);
    rows.get(next).is_some_and(|(row, _)| row.start < stretch.end)
}
