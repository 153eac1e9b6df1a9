//! A scanner's search of an index.
//!
//! The trie gives leads, and only the regions around them are unpacked. Where each pattern is one
//! piece, the verifier looks at just the leads. Otherwise, and in blind spots, the scanner searches
//! the regions as it would a file.

use std::ops::Range;

use super::locate::Lead;
use super::open::Index;
use super::text_ranges::TextRanges;
use crate::Scanner;
use crate::dna::{Block, BlockShape, Span};
use crate::ranges::join_ranges;
use crate::search::pattern::PatternKind;
use crate::search::{BlockFinder, Finder, Match, Overflow};

/// What starting a new region costs, in bases that are searched and in bases that are only unpacked.
const REGION_IN_SEARCHED: usize = 64;
const REGION_IN_UNPACKED: usize = 400;

pub struct Query<'a> {
    scanner: &'a Scanner,
    /// Sorted, if they are all the starts outside the blind spots.
    leads: Option<Vec<Lead>>,
    blind_spots: Vec<Range<usize>>,
    /// The blocks to search.
    pub regions: TextRanges<'a>,
    /// Whether the trie narrowed those down.
    pub uses_trie: bool,
}

impl<'a> Query<'a> {
    pub fn new(index: &'a Index, scanner: &'a Scanner) -> Self {
        let Some(leads) = index.leads(scanner) else {
            let regions = TextRanges::whole(index);
            return Self { scanner, leads: None, blind_spots: Vec::new(), regions, uses_trie: false };
        };
        let (patterns, is_guided) = (&scanner.patterns, scanner.has_whole_pieces());
        let gap = scanner.shape.before
            + scanner.shape.after
            + if is_guided { REGION_IN_UNPACKED } else { REGION_IN_SEARCHED };
        let starts_of = |lead: Lead| {
            let piece = patterns.pieces.get(lead.piece());
            let slack = if let PatternKind::Edited(aligner) = &patterns.list[piece.pattern as usize].kind {
                aligner.edits
            } else {
                0
            };
            lead.at().saturating_sub(piece.lead.1 as usize + slack)
                ..(lead.at() + slack + 1).saturating_sub(piece.lead.0 as usize)
        };
        let blind_spots = index.blind_spots(scanner);
        let mut starts = blind_spots.clone();
        if is_guided {
            starts.extend(
                leads
                    .chunk_by(|a, b| b.at() <= a.at() + gap)
                    .map(|near| near[0].at()..near[near.len() - 1].at() + 1),
            );
        } else {
            starts.extend(leads.iter().map(|&lead| starts_of(lead)));
        }
        join_ranges(&mut starts, gap);
        Self {
            scanner,
            leads: is_guided.then_some(leads),
            blind_spots,
            regions: TextRanges::new(index, starts),
            uses_trie: true,
        }
    }

    /// The positions of the text that a span owns.
    fn owned(&self, span: &Span) -> Range<usize> {
        let start = self.regions.reference.catalog.bases(span.record as usize).start + span.position as usize;
        start..start + span.own.len()
    }

    fn has_blind_spot(&self, span: &Span) -> bool {
        let owned = self.owned(span);
        let next = self.blind_spots.partition_point(|spot| spot.end <= owned.start);
        self.blind_spots.get(next).is_some_and(|spot| spot.start < owned.end)
    }

    /// The leads, if they are all that a block needs.
    fn leads_for(&self, block: &Block) -> Option<&[Lead]> {
        self.leads.as_deref().filter(|_| {
            self.blind_spots.is_empty() || !block.spans.iter().any(|span| self.has_blind_spot(span))
        })
    }
}

impl Finder for Query<'_> {
    fn shape(&self) -> &BlockShape {
        self.scanner.shape()
    }

    fn for_thread(&self) -> Box<dyn BlockFinder + '_> {
        Box::new(ThreadQuery { query: self, scanner: self.scanner.for_thread() })
    }
}

struct ThreadQuery<'a> {
    query: &'a Query<'a>,
    scanner: Box<dyn BlockFinder + 'a>,
}

impl BlockFinder for ThreadQuery<'_> {
    fn prepare(&mut self, block: &Block) {
        if self.query.leads_for(block).is_none() {
            self.scanner.prepare(block);
        }
    }

    fn find(
        &mut self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        match self.query.leads_for(block) {
            Some(leads) => self.query.verify(leads, block, starts, limit, matches),
            None => self.scanner.find(block, starts, limit, matches),
        }
    }
}

impl Query<'_> {
    /// As [`BlockFinder::find`], by looking at just the leads.
    fn verify(
        &self,
        leads: &[Lead],
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let (patterns, spans) = (&self.scanner.patterns, &block.spans[block.span_at(starts.start)..]);
        let first = self.owned(&spans[0]).start
            + starts.start.saturating_sub(spans[0].own.start).min(spans[0].own.len());
        let mut leads = &leads[leads.partition_point(|lead| lead.at() < first)..];
        for span in spans {
            let owned = self.owned(span);
            while let Some(lead) = leads.first().filter(|lead| lead.at() < owned.end) {
                leads = &leads[1..];
                // Only a damaged index has leads between its records.
                let Some(at) = lead.at().checked_sub(owned.start).map(|offset| span.own.start + offset)
                else {
                    continue;
                };
                if at >= starts.end {
                    return Ok(());
                }
                let piece = patterns.pieces.get(lead.piece());
                if let Some(distance) = patterns.pieces.distance(piece, &block.codes, at) {
                    matches.push(Match::new(
                        at..at + piece.len as usize,
                        patterns.list[piece.pattern as usize].label,
                        distance,
                    ));
                    Overflow::past(limit, matches)?;
                }
            }
        }
        Ok(())
    }
}
