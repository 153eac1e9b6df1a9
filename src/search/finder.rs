//! The one search loop: any finder on any source, with sorted matches in bounded memory.

use std::ops::Range;

use super::match_sort::MatchSorter;
use super::matches::{Match, Overflow};
use crate::Result;
use crate::dna::{Block, BlockShape, Span};
use crate::pipeline::{self, Flow, Outbox, Source};

/// The matches that a worker holds at a time.
const BATCH: usize = 1 << 16;

/// A scanner for motifs or for matrices, or a query of an index.
pub trait Finder: Sync {
    fn shape(&self) -> &BlockShape;

    /// The finder with scratch space for one thread.
    fn for_thread(&self) -> Box<dyn BlockFinder + '_>;
}

pub trait BlockFinder: Send {
    /// Puts a block into the forms that `find` reads.
    fn prepare(&mut self, block: &Block);

    /// Appends the matches that start in `starts`, or gives up once it holds more than about
    /// `limit` of anything. Order and duplicates don't matter, nor do matches that leave their span.
    fn find(
        &mut self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow>;
}

/// Runs `work` on each block of a source, with a searcher and a state for each thread, and gives
/// what it sends to `sink` in order. `shape` has at least the context that the finder needs.
pub fn search_blocks<S: Default + Send, T: Send + 'static>(
    finder: &dyn Finder,
    source: &dyn Source,
    shape: &BlockShape,
    work: impl Fn(&mut BlockSearcher, &mut S, &Block, &Outbox<T>) -> Result<()> + Sync,
    sink: impl FnMut(T) -> Result<Flow> + Send,
) -> Result<()> {
    let states = pipeline::workers::<S>().into_iter();
    let mut workers: Vec<_> = states.map(|state| (BlockSearcher::new(finder), state)).collect();
    pipeline::process_blocks(
        source,
        shape,
        &mut workers,
        |(searcher, state), block, outbox| work(searcher, state, block, outbox),
        sink,
    )
}

/// One thread's search.
pub struct BlockSearcher<'a> {
    finder: Box<dyn BlockFinder + 'a>,
    /// The finder's context after a start.
    context: usize,
    matches: Vec<Match>,
    sorter: MatchSorter,
    /// How many starts to search at a time. It shrinks where hits are dense.
    step: usize,
}

impl<'a> BlockSearcher<'a> {
    pub fn new(finder: &'a dyn Finder) -> Self {
        Self {
            finder: finder.for_thread(),
            context: finder.shape().after,
            matches: Vec::new(),
            sorter: MatchSorter::default(),
            step: usize::MAX,
        }
    }

    /// Visits the block's matches in the order of a table's rows, some of one span at a time.
    pub fn search(
        &mut self,
        block: &Block,
        mut visit: impl FnMut(&Span, &[Match]) -> Result<()>,
    ) -> Result<()> {
        let (Some(first), Some(last)) = (block.spans.first(), block.spans.last()) else { return Ok(()) };
        self.finder.prepare(block);
        let mut start = first.own.start;
        while start < last.own.end {
            let starts = start..last.own.end.min(start.saturating_add(self.step));
            // Each step searches the context again, so it must be allowed to get that far.
            let limit = if starts.len() == 1 { usize::MAX / 2 } else { BATCH + 2 * self.context };
            self.matches.clear();
            if self.finder.find(block, starts.clone(), limit, &mut self.matches).is_err() {
                self.step = starts.len().div_ceil(4);
                continue;
            }
            // Growing slowly wastes few searches on finding out that hits are still dense.
            self.step = self.step.saturating_add(self.step / 16 + 1);
            self.sorter.sort(&mut self.matches);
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
        // Where matches are dense, the next is in this span or the one after.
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
