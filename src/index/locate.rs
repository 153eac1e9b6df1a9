//! Asking the trie where a scanner's hits may start.
//!
//! Costs are in nanoseconds. Once the trie has cost what scanning the stored text would, or is
//! expected to, it is given up, so a query is never much slower than a scan.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::regions::Regions;
use super::text::Word;
use super::{Index, Part, join_ranges};
use crate::Scanner;
use crate::dna::alphabet::{N, is_plain};
use crate::dna::{Ambiguity, Circles, packed};
use crate::search::pattern::{Kind, Patterns};
use crate::search::piece::Piece;
use crate::search::seed;
use crate::simd::prefetch;

/// Finding a word, visiting a node of a walk, and following up a leaf.
const FIND: usize = 150;
const NODE: usize = 60;
const LEAF: usize = 100;
/// Unpacking a base for a scan.
const UNPACK: f64 = 0.1;
/// What a query may always spend on the trie.
const PETTY: usize = 200_000;
/// The most classes of a seed. Any more would rule out nothing.
const SEED: usize = 32;
/// The words that are found together.
const BATCH: usize = 64;

/// What is left to spend.
pub(super) struct Budget(AtomicUsize);

impl Budget {
    pub fn new(index: &Index, scanner: &Scanner) -> Self {
        Self((((scanner.cost() + UNPACK) * index.text().limit as f64) as usize).max(PETTY).into())
    }

    fn spend(&self, cost: usize) -> Option<()> {
        self.0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(cost))
            .ok()
            .map(drop)
    }
}

/// Suffixes at which a seed matches, `offset` bases into its piece.
pub(super) struct Seeded<'a> {
    pub piece: &'a Piece,
    offset: usize,
    pub ranks: Range<usize>,
}

/// Where to look a piece up: ranges of its classes, and the mismatches of each.
pub(super) type Seeds = (Vec<Range<usize>>, usize);

impl Index {
    /// Regions that hold the start of every hit of a scanner.
    pub(crate) fn regions(&self, scanner: &Scanner) -> Regions<'_> {
        let Some(mut starts) = self.ask_trie(scanner) else {
            return Regions {
                index: self,
                starts: std::iter::once(0..self.text().limit).collect(),
                from_trie: false,
            };
        };
        starts.extend(self.blind_spots(scanner));
        self.regions_of(starts, scanner)
    }

    pub(super) fn regions_of(&self, mut starts: Vec<Range<usize>>, scanner: &Scanner) -> Regions<'_> {
        join_ranges(&mut starts, scanner.shape.before + scanner.shape.after + 64);
        Regions { index: self, starts, from_trie: true }
    }

    fn ask_trie(&self, scanner: &Scanner) -> Option<Vec<Range<usize>>> {
        let (patterns, budget) = (&scanner.patterns, Budget::new(self, scanner));
        let mut anchors = Vec::with_capacity(patterns.list.len());
        for pattern in &patterns.list {
            let pieces = patterns.pieces_of(pattern);
            let rarity = |piece: &&Piece| {
                seed::total_information(patterns.pieces.classes(piece)) as i64
                    - 50 * i64::from(piece.mismatches)
            };
            match pattern.kind {
                Kind::Spaced { .. } => anchors.extend(pieces.iter().max_by_key(rarity)),
                _ => anchors.extend(pieces),
            }
        }
        let mut starts = Vec::new();
        for part in self.parts() {
            let seeded = look_up(part, patterns, &anchors, &budget, LEAF, |classes, errors| {
                cheapest_seeds(part, classes, errors)
            })?;
            starts.par_extend(seeded.par_iter().flat_map_iter(|seeded| follow(part, patterns, seeded)));
        }
        Some(starts)
    }

    /// The starts of the hits that the trie can't see: those that cover an ambiguous letter, a cut
    /// between parts, or the origin of a circle.
    pub(super) fn blind_spots(&self, scanner: &Scanner) -> Vec<Range<usize>> {
        let (Patterns { list, pieces, .. }, catalog) = (&scanner.patterns, self.catalog());
        let longest = list.iter().map(|pattern| pattern.longest as usize).max().unwrap_or(0);
        let before = |at: usize| at.saturating_sub(longest)..at;
        let mut spots: Vec<_> = self.cuts().map(before).collect();
        if scanner.shape.circles != Circles::None {
            let circles =
                (0..catalog.len()).filter(|&number| scanner.shape.circles.contain(catalog.record(number).id));
            spots.extend(circles.map(|number| before(catalog.bases(number).end)));
        }
        // Every hit holds a piece whole. If pieces are words, none of those covers an ambiguous letter.
        let has_edits = list.iter().any(|pattern| matches!(pattern.kind, Kind::Edited(_)));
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
        spots
    }
}

/// Finds pieces in a part: words whole, the others by the seeds that `choose` picks. Each suffix
/// found costs `leaf`.
pub(super) fn look_up<'a>(
    part: Part,
    patterns: &Patterns,
    pieces: &[&'a Piece],
    budget: &Budget,
    leaf: usize,
    choose: impl Fn(&[u8], usize) -> Option<Seeds> + Sync,
) -> Option<Vec<Seeded<'a>>> {
    let (words, others): (Vec<&Piece>, Vec<&Piece>) = pieces.iter().partition(|piece| piece.is_word);
    budget.spend(FIND * pieces.len())?;
    let paid = |seeded: Vec<Seeded<'a>>| {
        budget.spend(leaf * seeded.iter().map(|seeded| seeded.ranks.len()).sum::<usize>()).map(|()| seeded)
    };
    let find = |batch: &[&'a Piece]| {
        let (mut packed, mut starts, mut found) = (Vec::new(), Vec::new(), Vec::new());
        for piece in batch {
            starts.push(packed.len() * packed::BASES);
            packed.extend(patterns.pieces.classes(piece).chunks(packed::BASES).map(packed::word));
        }
        let word = |(piece, at): (&&Piece, usize)| Word { words: &packed, at, len: piece.len as usize };
        part.find(&batch.iter().zip(starts).map(word).collect::<Vec<_>>(), &mut found);
        paid(batch.iter().zip(found).map(|(piece, ranks)| Seeded { piece, offset: 0, ranks }).collect())
    };
    let walk = |&piece: &&'a Piece| {
        let (classes, mut seeded) = (patterns.pieces.classes(piece), Vec::new());
        let (seeds, errors) = choose(classes, piece.mismatches as usize)?;
        for seed in seeds {
            let (most, offset) = (budget.0.load(Ordering::Relaxed) / NODE, seed.start);
            let steps = part
                .walk(&classes[seed], errors, most, |ranks| seeded.push(Seeded { piece, offset, ranks }))?;
            budget.spend(NODE * steps)?;
        }
        paid(seeded)
    };
    let all: Option<Vec<_>> = words.par_chunks(BATCH).map(find).chain(others.par_iter().map(walk)).collect();
    Some(all?.into_iter().flatten().filter(|seeded| !seeded.ranks.is_empty()).collect())
}

fn cheapest_seeds(part: Part, classes: &[u8], mismatches: usize) -> Option<Seeds> {
    let seeds = |scheme: seed::Scheme| {
        // The top levels branch on every letter, so a seed starts where letters are most telling.
        let trim = |range: &Range<usize>| {
            let start = seed::best_window(classes, range, range.len().min(part.q + 4)).start;
            start..range.end.min(start + SEED)
        };
        (scheme.parts.iter().map(trim).collect::<Vec<_>>(), scheme.errors)
    };
    let cost = |(seeds, errors): &Seeds| {
        let of_seed = |seed: &Range<usize>| {
            let classes = &classes[seed.clone()];
            let nodes = seed::count_words(&classes[..classes.len().min(part.q + 2)], *errors)
                * (classes.len().saturating_sub(part.q).min(3) * 2 + 1) as f64;
            let leaves =
                seed::count_words(classes, *errors) * part.ranks().len() as f64 * seed::chance(classes.len());
            nodes * NODE as f64 + leaves * LEAF as f64
        };
        seeds.iter().map(of_seed).sum::<f64>()
    };
    seed::schemes(classes, mismatches).map(seeds).min_by(|a, b| cost(a).total_cmp(&cost(b)))
}

/// The starts that a seed's suffixes point to. Checking the piece on the packed text here is much
/// cheaper than making a region of a false lead. It may miss a hit that covers an ambiguous letter,
/// but those are blind spots anyway.
fn follow(part: Part, patterns: &Patterns, seeded: &Seeded) -> impl Iterator<Item = Range<usize>> {
    let (piece, pieces, words) = (seeded.piece, &patterns.pieces, part.text.words);
    let kind = &patterns.list[piece.pattern as usize].kind;
    let mut codes = Vec::new();
    seeded.ranks.clone().filter_map(move |rank| {
        let at = part.suffix(rank).checked_sub(seeded.offset)?;
        let (mut holds, mut slack) = (piece.is_word, 0);
        if !holds || matches!(kind, Kind::Edited(_)) {
            prefetch(words, part.suffix((rank + 4).min(part.ranks().end - 1)) / packed::BASES);
            codes.clear();
        }
        if let Kind::Edited(aligner) = kind {
            (holds, slack) = (false, aligner.edits);
            packed::unpack(words, aligner.window(at, piece.lead.0 as usize), &mut codes);
            aligner.each_end(pieces, &codes, |_| holds = true);
        } else if !holds {
            packed::unpack(words, at..at + piece.len as usize + 8, &mut codes);
            holds = pieces.distance(piece, &codes, 0).is_some();
        }
        let last = (at + slack).checked_sub(piece.lead.0 as usize).filter(|_| holds)?;
        Some(at.saturating_sub(piece.lead.1 as usize + slack)..last + 1)
    })
}
