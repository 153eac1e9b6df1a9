//! What scanners for motifs and for matrices have in common: sorted matches, in bounded memory.

use std::ops::Range;

use crate::Result;
use crate::dna::{Block, Shape, Span, Strand};

/// The matches that a worker holds at a time.
const BATCH: usize = 1 << 16;

/// A motif and a strand, in the order of a table's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(u32);

impl Label {
    pub fn new(motif: usize, strand: Strand) -> Self {
        Self((motif as u32) << 2 | strand as u32)
    }

    #[inline]
    pub fn motif(self) -> usize {
        self.0 as usize >> 2
    }

    #[inline]
    pub fn strand(self) -> Strand {
        [Strand::Forward, Strand::Reverse, Strand::Both, Strand::Both][self.0 as usize & 3]
    }
}

/// A hit, by its place in a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub start: u32,
    pub end: u32,
    pub label: Label,
    pub distance: u32,
}

impl Match {
    #[inline]
    pub fn new(range: Range<usize>, label: Label, distance: u32) -> Self {
        Self { start: range.start as u32, end: range.end as u32, label, distance }
    }

    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    fn order(&self) -> u128 {
        let pair = |high: u32, low: u32| u128::from(high) << 32 | u128::from(low);
        pair(self.start, self.end) << 64 | pair(self.label.0, self.distance)
    }
}

/// There was too much to hold: the search must be repeated on fewer starts.
#[derive(Debug)]
pub struct Overflow;

impl Overflow {
    #[inline]
    pub fn past<T>(limit: usize, items: &[T]) -> Result<(), Self> {
        if items.len() > limit { Err(Self) } else { Ok(()) }
    }
}

pub trait Finder: Sync {
    type Scratch: Default + Send;

    fn shape(&self) -> &Shape;

    /// Puts a block into the forms that `find` reads.
    fn prepare(&self, block: &Block, scratch: &mut Self::Scratch);

    /// Appends the matches that start in `starts`, or gives up once it holds more than about
    /// `limit` of anything. Order and duplicates don't matter, nor do matches that leave their span.
    fn find(
        &self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        scratch: &mut Self::Scratch,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow>;
}

/// One thread's state.
pub struct Worker<F: Finder> {
    scratch: F::Scratch,
    matches: Vec<Match>,
    /// How many starts to search at a time. It shrinks where hits are dense.
    step: usize,
}

impl<F: Finder> Default for Worker<F> {
    fn default() -> Self {
        Self { scratch: F::Scratch::default(), matches: Vec::new(), step: usize::MAX }
    }
}

impl<F: Finder> Worker<F> {
    /// Visits the block's matches in the order of a table's rows, some of one span at a time.
    pub fn search(
        &mut self,
        finder: &F,
        block: &Block,
        mut visit: impl FnMut(&Span, &[Match]) -> Result<()>,
    ) -> Result<()> {
        let (Some(first), Some(last)) = (block.spans.first(), block.spans.last()) else { return Ok(()) };
        finder.prepare(block, &mut self.scratch);
        let mut start = first.own.start;
        while start < last.own.end {
            let starts = start..last.own.end.min(start.saturating_add(self.step));
            // Each step searches the context again, so it must be allowed to get that far.
            let limit = if starts.len() == 1 { usize::MAX / 2 } else { BATCH + 2 * finder.shape().after };
            self.matches.clear();
            if finder.find(block, starts.clone(), limit, &mut self.scratch, &mut self.matches).is_err() {
                self.step = starts.len().div_ceil(4);
                continue;
            }
            // Growing slowly wastes few searches on finding out that hits are still dense.
            self.step = self.step.saturating_add(self.step / 16 + 1);
            // Each pattern's matches come as a sorted run, and this sort merges runs.
            self.matches.sort_by_key(Match::order);
            self.matches.dedup_by_key(|found| (found.start, found.end, found.label));
            by_span(block, &mut self.matches, &mut visit)?;
            start = starts.end;
        }
        Ok(())
    }
}

/// Visits the sorted matches that their spans own and hold.
fn by_span(
    block: &Block,
    mut matches: &mut [Match],
    visit: &mut impl FnMut(&Span, &[Match]) -> Result<()>,
) -> Result<()> {
    let mut index = 0;
    while let Some(first) = matches.first().map(|first| first.start as usize) {
        let starts_later = |index: usize| block.spans.get(index).is_none_or(|span| span.codes.start > first);
        index = if starts_later(index + 2) {
            index + usize::from(!starts_later(index + 1))
        } else {
            block.span_at(first)
        };
        let span = &block.spans[index];
        let next = block.spans.get(index + 1).map_or(usize::MAX, |next| next.codes.start);
        let (mut seen, mut kept) = (0, 0);
        while let Some(&found) = matches.get(seen).filter(|found| (found.start as usize) < next) {
            let range = found.range();
            matches[kept] = found;
            kept += usize::from(
                span.own.contains(&range.start)
                    && range.end <= span.codes.end
                    && range.len() <= span.longest_hit(),
            );
            seen += 1;
        }
        if kept > 0 {
            visit(span, &matches[..kept])?;
        }
        matches = &mut matches[seen..];
    }
    Ok(())
}
