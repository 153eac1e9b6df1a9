//! Joining the occurrences of pieces across variable spacers.
//!
//! A spacer is a run of the letter N, so a base that N does not accept, such as X, is a mismatch
//! there as anywhere. Occurrences that are in no hit are dropped first, in linear time. Without
//! mismatches, the ends of each start are then neighbours in their list, and cost no more than their
//! rows. With mismatches, each start costs time linear in the occurrences within its reach.

use std::collections::VecDeque;
use std::ops::Range;

use super::matches::{Label, Match, Overflow};
use super::piece::{Occurrence, Piece};
use crate::dna::Block;

/// Counts the bases before a place that N does not accept.
#[derive(Default)]
pub struct Rejects {
    /// For each word: those before it, and its own.
    words: Vec<(u32, u64)>,
}

impl Rejects {
    pub fn fill(&mut self, accepted: &[u64]) {
        let mut count = 0;
        self.words.clear();
        self.words.extend(accepted.iter().map(|&word| {
            count += word.count_zeros();
            (count - word.count_zeros(), !word)
        }));
    }

    fn before(&self, at: usize) -> i64 {
        let (count, word) = self.words[at / 64];
        i64::from(count + (word & !(u64::MAX << (at % 64))).count_ones())
    }
}

/// One pattern's pieces, and their occurrences in the order of piece and place.
pub struct Join<'a> {
    pub block: &'a Block,
    pub rejects: &'a Rejects,
    pub label: Label,
    pub pieces: &'a [Piece],
    pub mismatches: u32,
    pub occurrences: &'a [Occurrence],
}

#[derive(Default)]
pub struct JoinScratch {
    /// For each piece, its occurrences that can be in a hit.
    lists: Vec<Vec<Link>>,
    /// Those that one start can reach, each with its fewest mismatches; and the next piece's.
    reached: Vec<Link>,
    next: Vec<Link>,
    window: VecDeque<(usize, i64)>,
}

/// An occurrence, with the fewest mismatches of a chain of pieces that ends in it.
#[derive(Clone, Copy)]
struct Link {
    at: usize,
    own: u32,
    chain: u32,
}

/// What lies between the start of one piece and that of the next.
#[derive(Clone, Copy)]
struct Gap {
    /// The first piece's length, and the least and the most bases from its start to the other's.
    len: usize,
    min: usize,
    max: usize,
}

impl Join<'_> {
    pub fn run(
        &self,
        starts: &Range<usize>,
        limit: usize,
        scratch: &mut JoinScratch,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let count = self.pieces.len();
        if self.occurrences.chunk_by(|a, b| a.piece == b.piece).count() < count {
            return Ok(());
        }
        self.keep_those_in_hits(starts, scratch);
        let JoinScratch { lists, reached, next, window } = scratch;
        let last_len = self.pieces[count - 1].len as usize;
        for first in &lists[0] {
            let record_end = self.block.spans[self.block.span_at(first.at)].codes.end;
            let mut ends = std::slice::from_ref(first);
            for (index, list) in lists[1..count].iter().enumerate() {
                let gap = self.gap(index);
                let (Some(nearest), Some(furthest)) = (ends.first(), ends.last()) else { break };
                let list = &list[list.partition_point(|link| link.at < nearest.at + gap.min)..];
                if self.mismatches == 0 {
                    let is_reached = |link: &Link| {
                        link.at <= furthest.at + gap.max
                            && self.rejects.before(link.at) <= self.rejects.before(furthest.at + gap.len)
                    };
                    ends = &list[..list.partition_point(is_reached)];
                } else {
                    let reach = (furthest.at + gap.max).min(record_end);
                    self.cross(
                        gap,
                        ends,
                        &list[..list.partition_point(|link| link.at <= reach)],
                        window,
                        next,
                    );
                    std::mem::swap(reached, next);
                    ends = reached;
                }
            }
            matches.extend(
                ends.iter().map(|last| Match::new(first.at..last.at + last_len, self.label, last.chain)),
            );
            Overflow::past(limit, matches)?;
        }
        Ok(())
    }

    fn gap(&self, index: usize) -> Gap {
        let (piece, next) = (&self.pieces[index], &self.pieces[index + 1]);
        Gap {
            len: piece.len as usize,
            min: (next.lead.0 - piece.lead.0) as usize,
            max: (next.lead.1 - piece.lead.1) as usize,
        }
    }

    /// Fills the lists with the occurrences that a chain from a start reaches, and that lead on to a last piece.
    fn keep_those_in_hits(
        &self,
        starts: &Range<usize>,
        JoinScratch { lists, next, window, .. }: &mut JoinScratch,
    ) {
        lists.resize_with(lists.len().max(self.pieces.len()), Vec::new);
        for (list, found) in lists.iter_mut().zip(self.occurrences.chunk_by(|a, b| a.piece == b.piece)) {
            list.clear();
            list.extend(found.iter().map(|found| Link {
                at: found.at as usize,
                own: found.distance,
                chain: found.distance,
            }));
        }
        lists[0].retain(|link| starts.contains(&link.at));
        for index in (0..self.pieces.len() - 1).rev() {
            let (earlier, later) = lists.split_at_mut(index + 1);
            self.cross_back(self.gap(index), &mut earlier[index], &later[0], window);
        }
        lists[0].iter_mut().for_each(|link| link.chain = link.own);
        for index in 0..self.pieces.len() - 1 {
            self.cross(self.gap(index), &lists[index], &lists[index + 1], window, next);
            lists[index + 1].clone_from(next);
        }
    }

    /// Replaces `next` with the occurrences in `list` that a chain through one of `from` reaches.
    /// `window` holds the links within reach that no later one beats, so its first is the best.
    fn cross(
        &self,
        gap: Gap,
        from: &[Link],
        list: &[Link],
        window: &mut VecDeque<(usize, i64)>,
        next: &mut Vec<Link>,
    ) {
        next.clear();
        window.clear();
        let mut from = from.iter().peekable();
        for link in list {
            while let Some(earlier) = from.next_if(|earlier| earlier.at + gap.min <= link.at) {
                admit(
                    window,
                    earlier.at,
                    i64::from(earlier.chain) - self.rejects.before(earlier.at + gap.len),
                );
            }
            while window.front().is_some_and(|&(at, _)| at + gap.max < link.at) {
                window.pop_front();
            }
            let chain =
                window.front().map(|&(_, cost)| (cost + self.rejects.before(link.at)) as u32 + link.own);
            next.extend(chain.filter(|&chain| chain <= self.mismatches).map(|chain| Link { chain, ..*link }));
        }
    }

    /// As [`Join::cross`] from right to left: keeps the links of `list` that lead on through one of `to`.
    fn cross_back(&self, gap: Gap, list: &mut Vec<Link>, to: &[Link], window: &mut VecDeque<(usize, i64)>) {
        window.clear();
        let mut to = to.iter().rev().peekable();
        for link in list.iter_mut().rev() {
            while let Some(later) = to.next_if(|later| later.at >= link.at + gap.min) {
                admit(window, later.at, i64::from(later.chain) + self.rejects.before(later.at));
            }
            while window.front().is_some_and(|&(at, _)| at > link.at + gap.max) {
                window.pop_front();
            }
            let chain =
                |&(_, cost): &(usize, i64)| (cost - self.rejects.before(link.at + gap.len)) as u32 + link.own;
            link.chain = window.front().map_or(u32::MAX, chain);
        }
        list.retain(|link| link.chain <= self.mismatches);
    }
}

/// Adds a link to a window, in place of those that cost no less.
fn admit(window: &mut VecDeque<(usize, i64)>, at: usize, cost: i64) {
    while window.back().is_some_and(|&(_, other)| other >= cost) {
        window.pop_back();
    }
    window.push_back((at, cost));
}
