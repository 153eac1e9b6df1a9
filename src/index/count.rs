//! Counting exact hits from the sizes of subtrees.

use super::locate::{TrieBudget, look_up};
use super::open::Index;
use super::query::Query;
use super::text_ranges::TextRanges;
use crate::dna::alphabet::is_plain;
use crate::dna::{Block, Span};
use crate::pipeline::{MORE, Outbox};
use crate::search::pattern::PatternKind;
use crate::search::{BlockSearcher, Finder, Label, Match, search_blocks};
use crate::{Motif, Scanner};

/// For each motif, its hits on each strand.
type StrandCounts = Vec<[u64; 3]>;

impl Index {
    /// The exact hits of a motif on both strands, from the sizes of subtrees where that can tell.
    pub fn count(&self, motif: &Motif) -> u64 {
        let scanner = Scanner::new(std::slice::from_ref(motif)).expect("one motif suits the default options");
        let counts = self.count_exact(&scanner).unwrap_or_else(|| {
            let (query, mut counts) = (Query::new(self, &scanner), vec![[0; 3]]);
            count_matches(&query, &query.regions, |_, _, _| true, &mut counts);
            counts
        });
        counts[0].iter().sum()
    }

    /// The hits of each of a scanner's motifs, or `None` if they must be listed.
    pub(crate) fn count_exact(&self, scanner: &Scanner) -> Option<StrandCounts> {
        let (patterns, budget) = (&scanner.patterns, TrieBudget::new(self, scanner));
        let mut pieces = Vec::new();
        // The two strands of a merged palindrome have one label, and the same exact hits.
        for pattern in patterns.list.chunk_by(|a, b| a.label == b.label).map(|same| &same[0]) {
            if !matches!(pattern.kind, PatternKind::Fixed) || patterns.pieces_of(pattern)[0].mismatches > 0 {
                return None;
            }
            pieces.push(pattern.pieces.start);
        }
        let mut counts = vec![[0; 3]; scanner.names.len()];
        let whole = |classes: &[u8], _| Some((std::iter::once(0..classes.len()).collect(), 0));
        for part in self.parts() {
            for seeded in look_up(part, patterns, &pieces, &budget, 0, whole)? {
                let label = patterns.list[patterns.pieces.get(seeded.piece).pattern as usize].label;
                counts[label.motif()][label.strand() as usize] += seeded.ranks.len() as u64;
            }
        }
        let (catalog, cuts): (_, Vec<usize>) = (self.catalog(), self.cuts().collect());
        let is_unseen_by_trie = |block: &Block, span: &Span, found: &Match| {
            let (codes, bases) = (&block.codes[found.range()], catalog.bases(span.record as usize));
            let start = bases.start + span.position_of(found.range().start) as usize;
            let next_cut = cuts.get(cuts.partition_point(|&cut| cut <= start));
            let seen_until = next_cut.map_or(bases.end, |&cut| cut.min(bases.end));
            start + codes.len() > seen_until || !codes.iter().all(|&code| is_plain(code))
        };
        count_matches(
            scanner,
            &TextRanges::new(self, self.blind_spots(scanner)),
            is_unseen_by_trie,
            &mut counts,
        );
        Some(counts)
    }
}

fn count_matches(
    finder: &dyn Finder,
    ranges: &TextRanges,
    is_counted: impl Fn(&Block, &Span, &Match) -> bool + Sync,
    counts: &mut StrandCounts,
) {
    let work = |searcher: &mut BlockSearcher, (): &mut (), block: &Block, outbox: &Outbox<Vec<Label>>| {
        searcher.search(block, |span, matches| {
            let counted = matches.iter().filter(|found| is_counted(block, span, found));
            outbox.send(counted.map(|found| found.label).collect())
        })
    };
    let add = |labels: Vec<Label>| {
        labels.iter().for_each(|label| counts[label.motif()][label.strand() as usize] += 1);
        MORE
    };
    search_blocks(finder, ranges, finder.shape(), work, add).expect("an open index can always be read");
}
