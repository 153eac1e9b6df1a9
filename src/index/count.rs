//! Counting exact hits from the sizes of subtrees.

use super::Index;
use super::locate::{Budget, look_up};
use super::regions::Regions;
use crate::Scanner;
use crate::dna::alphabet::is_plain;
use crate::dna::{Block, Span};
use crate::search::pattern::Kind;
use crate::search::{Match, each_hit};

impl Index {
    /// The hits of each of a scanner's `motifs` by strand, or `None` if they must be listed.
    pub(crate) fn count_exact(&self, scanner: &Scanner, motifs: usize) -> Option<Vec<[u64; 3]>> {
        let (patterns, budget) = (&scanner.patterns, Budget::new(self, scanner));
        let mut pieces = Vec::new();
        // The two strands of a merged palindrome have one label, and the same exact hits.
        for same in patterns.list.chunk_by(|a, b| a.label == b.label) {
            let piece = &patterns.pieces_of(&same[0])[0];
            pieces.push(
                (matches!(same[0].kind, Kind::Fixed) && piece.mismatches == 0)
                    .then_some(same[0].pieces.start)?,
            );
        }
        let mut counts = vec![[0; 3]; motifs];
        let mut add = |label: crate::search::Label, hits: usize| {
            counts[label.motif()][label.strand() as usize] += hits as u64
        };
        let whole = |classes: &[u8], _| Some((std::iter::once(0..classes.len()).collect(), 0));
        for part in self.parts() {
            for seeded in look_up(part, patterns, &pieces, &budget, 0, whole)? {
                add(
                    patterns.list[patterns.pieces.get(seeded.piece).pattern as usize].label,
                    seeded.ranks.len(),
                );
            }
        }
        let (catalog, cuts): (_, Vec<usize>) = (self.catalog(), self.cuts().collect());
        let unseen = |block: &Block, span: &Span, found: &Match| {
            let (codes, bases) = (&block.codes[found.range()], catalog.bases(span.record as usize));
            let start = bases.start + span.position_of(found.range().start) as usize;
            let next_cut = cuts
                .get(cuts.partition_point(|&cut| cut <= start))
                .map_or(bases.end, |&cut| cut.min(bases.end));
            (start + codes.len() > next_cut || !codes.iter().all(|&code| is_plain(code)))
                .then_some(found.label)
        };
        let spots = Regions { index: self, starts: self.blind_spots(scanner) };
        each_hit(scanner, &spots, unseen, |label| label.into_iter().for_each(|label| add(label, 1))).ok()?;
        Some(counts)
    }
}
