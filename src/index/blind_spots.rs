//! The starts of the hits that the trie can't see: those that cover an ambiguous letter, a cut
//! between parts, or the origin of a circle. They are scanned.

use std::ops::Range;

use super::file::Version;
use super::open::Index;
use crate::Scanner;
use crate::dna::Ambiguity;
use crate::dna::alphabet::{N, is_plain};
use crate::ranges::join_ranges;
use crate::search::pattern::{PatternKind, Patterns};

impl Index {
    /// Sorted and apart.
    pub(super) fn blind_spots(&self, scanner: &Scanner) -> Vec<Range<usize>> {
        let (Patterns { list, pieces, .. }, catalog) = (&scanner.patterns, self.catalog());
        let longest = list.iter().map(|pattern| pattern.longest as usize).max().unwrap_or(0);
        let before = |at: usize| at.saturating_sub(longest)..at;
        let mut spots: Vec<_> = self.cuts().map(before).collect();
        if scanner.shape.circles.are_requested() || self.directory.version == Version::WithCircles {
            let circles = (0..catalog.len()).filter(|&number| {
                let record = catalog.record(number);
                scanner.shape.circles.contain(record.id, record.circular)
            });
            spots.extend(circles.map(|number| before(catalog.bases(number).end)));
        }
        // Every hit holds a piece whole. If pieces are words, none of those covers an ambiguous letter.
        let has_edits = list.iter().any(|pattern| matches!(pattern.kind, PatternKind::Edited(_)));
        if has_edits
            || pieces.ambiguity == Ambiguity::Possible
            || !pieces.list.iter().all(|piece| piece.is_word)
        {
            let matches_inside: [bool; 16] = std::array::from_fn(|code| {
                let rejects = |piece| {
                    pieces
                        .classes(piece)
                        .iter()
                        .filter(|&&class| !pieces.ambiguity.accepts(class & N, code as u8))
                };
                !is_plain(code as u8)
                    && pieces.list.iter().any(|piece| rejects(piece).nth(piece.mismatches as usize).is_none())
            });
            for (run, code) in catalog.runs() {
                spots.extend([before(run.start + 1), before(run.end)]);
                spots.extend(matches_inside[usize::from(code)].then_some(run));
            }
        }
        join_ranges(&mut spots, 0);
        spots
    }
}
