//! Aligning one pattern in the windows where it may be.

use std::ops::Range;
use std::sync::OnceLock;

use bio::pattern_matching::myers::{Myers, MyersBuilder, long};

use super::backward::{BackwardAligner, ColumnWord};
use super::rows::{Rank, RowChoice, StretchEnd};
use crate::dna::Block;
use crate::dna::alphabet::N;
use crate::search::matches::{Label, Match, Overflow};
use crate::search::piece::{ExactEnds, Piece, Pieces};

pub struct Aligner {
    /// The pattern, with as many mismatches as edits.
    pub whole: Piece,
    pub edits: usize,
    pub exact: ExactEnds,
    /// Built at the first window: their tables take kilobytes.
    forward: OnceLock<ForwardAligner>,
    backward: OnceLock<BackwardAligner>,
}

/// Myers' algorithm from any start.
enum ForwardAligner {
    Short(Box<Myers<u64>>),
    Long(long::Myers<u64>),
}

#[derive(Default)]
pub struct EditScratch {
    choice: RowChoice,
    column: Vec<ColumnWord>,
    windows: Vec<Range<usize>>,
    /// The bases of the windows that held no stretch.
    pub bases_in_vain: u64,
}

/// The search of one block for patterns with edits.
pub struct EditedSearch<'a> {
    pub block: &'a Block,
    pub pieces: &'a Pieces,
    pub starts: &'a Range<usize>,
    pub limit: usize,
    pub scratch: &'a mut EditScratch,
    pub matches: &'a mut Vec<Match>,
}

impl EditedSearch<'_> {
    /// Appends a pattern's rows. Each hint is a place of the block that may be in a hit, and the
    /// letter of the pattern that would be there. Every hit must have one.
    pub fn run(
        &mut self,
        aligner: &Aligner,
        label: Label,
        hints: impl Iterator<Item = (usize, usize)>,
    ) -> Result<(), Overflow> {
        let Self { block, pieces, starts, .. } = *self;
        let EditScratch { choice, column, windows, bases_in_vain } = &mut *self.scratch;
        aligner.join_windows(block, hints, windows);
        for window in windows.iter().filter(|window| window.start < starts.end && starts.start < window.end) {
            let codes = &block.codes[window.start..];
            choice.ends.clear();
            aligner.each_end(pieces, &codes[..window.len()], |at, least| {
                choice.ends.push(StretchEnd { at, least })
            });
            if choice.ends.is_empty() {
                *bases_in_vain += window.len() as u64;
                continue;
            }
            let longest = block.spans[block.span_at(window.start)].longest_hit();
            choice.choose(aligner.whole.len as usize, aligner.edits, |end, rank| {
                aligner.shortest(pieces, codes, end, rank, column).filter(|&len| len <= longest)
            });
            for row in &choice.rows {
                let range = window.start + row.stretch.start..window.start + row.stretch.end;
                if starts.contains(&range.start) {
                    self.matches.push(Match::new(range, label, row.distance as u32));
                }
            }
            Overflow::past(self.limit, self.matches)?;
        }
        Ok(())
    }
}

impl Aligner {
    pub fn new(whole: Piece, edits: usize, exact: ExactEnds) -> Self {
        Self { whole, edits, exact, forward: OnceLock::new(), backward: OnceLock::new() }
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

    /// Replaces `windows` with those of the hints, cut to their records, sorted and apart.
    fn join_windows(
        &self,
        block: &Block,
        hints: impl Iterator<Item = (usize, usize)>,
        windows: &mut Vec<Range<usize>>,
    ) {
        windows.clear();
        let mut span = &block.spans[0];
        for (at, lead) in hints {
            if !span.codes.contains(&at) {
                span = &block.spans[block.span_at(at)];
            }
            let window = self.window(at, lead);
            windows.push(window.start.max(span.codes.start)..window.end.min(span.codes.end));
        }
        windows.retain(|window| window.len() + self.edits >= self.whole.len as usize);
        windows.sort_unstable_by_key(|window| window.start);
        windows.dedup_by(|next, kept| {
            let overlap = next.start < kept.end;
            kept.end = if overlap { kept.end.max(next.end) } else { kept.end };
            overlap
        });
    }

    /// Visits the end of each stretch of `codes` within the edits, with its least distance.
    pub fn each_end(&self, pieces: &Pieces, codes: &[u8], mut visit: impl FnMut(usize, usize)) {
        match self.forward.get_or_init(|| self.build_forward(pieces)) {
            ForwardAligner::Short(myers) => {
                myers
                    .find_all_end(codes, self.edits as u8)
                    .for_each(|(last, least)| visit(last + 1, least.into()));
            }
            ForwardAligner::Long(myers) => {
                myers.find_all_end(codes, self.edits).for_each(|(last, least)| visit(last + 1, least));
            }
        }
    }

    fn build_forward(&self, pieces: &Pieces) -> ForwardAligner {
        // A symbol always matches itself, so classes get symbols that no code has.
        let symbol = |class: u8| 0x40 | (class & N);
        let mut builder = MyersBuilder::new();
        for class in 1..=N {
            builder.ambig(symbol(class), (1..=N).filter(|&code| pieces.ambiguity.accepts(class, code)));
        }
        let symbols = pieces.classes(&self.whole).iter().map(|&class| symbol(class));
        match self.whole.len {
            ..=64 => ForwardAligner::Short(Box::new(builder.build_64(symbols))),
            _ => ForwardAligner::Long(builder.build_long_64(symbols)),
        }
    }

    /// The length of the shortest stretch of a rank that ends at `end` and has the exact ends.
    fn shortest(
        &self,
        pieces: &Pieces,
        codes: &[u8],
        end: usize,
        rank: Rank,
        column: &mut Vec<ColumnWord>,
    ) -> Option<usize> {
        let classes = pieces.classes(&self.whole);
        let len = classes.len();
        if !rank.has_gaps {
            let distance = pieces.distance(&self.whole, codes, end.checked_sub(len)?)?;
            return (distance as usize == rank.distance).then_some(len);
        }
        let match_at = |classes: &[u8], at: usize| {
            classes.iter().zip(&codes[at..]).all(|(&class, &code)| pieces.ambiguity.accepts(class & N, code))
        };
        let ExactEnds { first, last } = self.exact;
        if rank.distance == 0 || !match_at(&classes[len - last..], end.checked_sub(last)?) {
            return None;
        }
        let has_exact_ends = |taken: usize| taken >= first + last && match_at(&classes[..first], end - taken);
        let longest =
            (len - rank.distance..=end.min(len + rank.distance)).rfind(|&taken| has_exact_ends(taken))?;
        let backward = self.backward.get_or_init(|| BackwardAligner::new(classes, pieces.ambiguity));
        let mut distances = (1..).zip(backward.distances(&codes[end - longest..end], column));
        distances
            .find(|&(taken, distance)| distance <= rank.distance && has_exact_ends(taken))
            .map(|(taken, _)| taken)
    }
}
