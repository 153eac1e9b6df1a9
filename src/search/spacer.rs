//! Joining the occurrences of pieces across variable spacers.
//!
//! A spacer is a run of the letter N, so a base that N does not accept, such as X, is a mismatch
//! there as anywhere. Each start costs time linear in the occurrences within its reach.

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
    /// Where each piece's occurrences lie among all.
    lists: Vec<Range<usize>>,
    /// The ends that the pieces so far can have, each with its fewest mismatches; and the next piece's.
    ends: Vec<(usize, u32)>,
    next: Vec<(usize, u32)>,
    window: VecDeque<(usize, i64)>,
}

impl Join<'_> {
    pub fn run(
        &self,
        starts: &Range<usize>,
        limit: usize,
        scratch: &mut JoinScratch,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let JoinScratch { lists, ends, next, window } = scratch;
        lists.clear();
        for list in self.occurrences.chunk_by(|a, b| a.piece == b.piece) {
            let start = lists.last().map_or(0, |last| last.end);
            lists.push(start..start + list.len());
        }
        if lists.len() < self.pieces.len() {
            return Ok(());
        }
        for first in
            self.occurrences[lists[0].clone()].iter().filter(|first| starts.contains(&(first.at as usize)))
        {
            let start = first.at as usize;
            let record_end = self.block.spans[self.block.span_at(start)].codes.end;
            ends.clear();
            ends.push((start + self.pieces[0].len as usize, first.distance));
            for (pair, list) in self.pieces.windows(2).zip(&lists[1..]) {
                self.cross(pair, ends, &self.occurrences[list.clone()], record_end, window, next);
                std::mem::swap(ends, next);
            }
            matches.extend(ends.iter().map(|&(end, distance)| Match::new(start..end, self.label, distance)));
            Overflow::past(limit, matches)?;
        }
        Ok(())
    }

    /// From the `ends` of one piece to those of the next. `window` holds the ends within reach
    /// that no later one beats, so its first is the best.
    fn cross(
        &self,
        pair: &[Piece],
        ends: &[(usize, u32)],
        list: &[Occurrence],
        record_end: usize,
        window: &mut VecDeque<(usize, i64)>,
        next: &mut Vec<(usize, u32)>,
    ) {
        next.clear();
        window.clear();
        let (Some(&(first, _)), Some(&(last, _))) = (ends.first(), ends.last()) else { return };
        let min = (pair[1].lead.0 - pair[0].lead.0 - pair[0].len) as usize;
        let max = (pair[1].lead.1 - pair[0].lead.1 - pair[0].len) as usize;
        let mut ends = ends.iter().peekable();
        let reachable = list[list.partition_point(|found| (found.at as usize) < first + min)..].iter();
        for found in reachable.take_while(|found| found.at as usize <= (last + max).min(record_end)) {
            let at = found.at as usize;
            while let Some(&(end, distance)) = ends.next_if(|&&(end, _)| end + min <= at) {
                let cost = i64::from(distance) - self.rejects.before(end);
                while window.back().is_some_and(|&(_, other)| other >= cost) {
                    window.pop_back();
                }
                window.push_back((end, cost));
            }
            while window.front().is_some_and(|&(end, _)| end + max < at) {
                window.pop_front();
            }
            if let Some(&(_, cost)) = window.front() {
                let distance = (cost + self.rejects.before(at)) as u32 + found.distance;
                if distance <= self.mismatches {
                    next.push((at + pair[1].len as usize, distance));
                }
            }
        }
    }
}
