//! Asking the trie where a scanner's hits may start.
//!
//! Costs are in nanoseconds. Once the trie has cost what scanning the stored text would, or is
//! expected to, it is given up, so a query is never much slower than a scan.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::find::BATCH;
use super::open::Index;
use super::part::Part;
use super::text::PackedWord;
use crate::Scanner;
use crate::dna::packed;
use crate::search::pattern::{PatternKind, Patterns};
use crate::search::seed;
use crate::simd::prefetch;

/// Finding a word, visiting a node of a walk, and following up a leaf.
const FIND: usize = 250;
const NODE: usize = 60;
const LEAF: usize = 40;
/// Unpacking a base for a scan.
const UNPACK: f64 = 0.1;
/// What a query may always spend on the trie.
const PETTY: usize = 200_000;
/// The most classes of a seed. Any more would rule out nothing.
const SEED: usize = 32;

/// What is left to spend.
pub(super) struct TrieBudget(AtomicUsize);

impl TrieBudget {
    pub fn new(index: &Index, scanner: &Scanner) -> Self {
        /// The pages that the look-up of a word touches, and the walk for any other piece.
        const PAGES: [usize; 2] = [8, 500];
        let pieces = &scanner.patterns.pieces.list;
        index.expect_reads(pieces.iter().map(|piece| PAGES[usize::from(!piece.is_word)]).sum());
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
pub(super) struct Seeded {
    pub piece: u32,
    offset: usize,
    pub ranks: Range<usize>,
}

/// Where to look a piece up: ranges of its classes, and the mismatches of each.
pub(super) type SeedChoice = (Vec<Range<usize>>, usize);

/// A place of the text where a piece may start, shifted left over the piece's number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lead(u64);

impl Lead {
    const PIECE_BITS: u32 = 26;

    pub fn at(self) -> usize {
        (self.0 >> Self::PIECE_BITS) as usize
    }

    pub fn piece(self) -> u32 {
        self.0 as u32 % (1 << Self::PIECE_BITS)
    }
}

impl Index {
    /// SortedSuffixes leads, one of which every hit outside the blind spots has, or `None` to scan instead.
    pub(super) fn leads(&self, scanner: &Scanner) -> Option<Vec<Lead>> {
        let (patterns, budget) = (&scanner.patterns, TrieBudget::new(self, scanner));
        let pieces = &patterns.pieces;
        if pieces.list.len() >> Lead::PIECE_BITS > 0 || self.text().limit >> (64 - Lead::PIECE_BITS) > 0 {
            return None;
        }
        let rarity = |&id: &u32| {
            seed::total_information(pieces.classes(pieces.get(id))) as i64
                - 50 * i64::from(pieces.get(id).mismatches)
        };
        let mut anchors = Vec::with_capacity(patterns.list.len());
        for pattern in &patterns.list {
            match pattern.kind {
                PatternKind::Spaced { .. } => anchors.extend(pattern.pieces.clone().max_by_key(rarity)),
                _ => anchors.extend(pattern.pieces.clone()),
            }
        }
        let mut batches = Vec::new();
        for part in self.parts() {
            let seeded = look_up(part, patterns, &anchors, &budget, LEAF, |classes, errors| {
                cheapest_seeds(part, classes, errors)
            })?;
            batches.par_extend(seeded.par_chunks(BATCH).map(|batch| follow(part, patterns, batch)));
        }
        let mut leads = batches.concat();
        leads.par_sort_unstable();
        Some(leads)
    }
}

/// Finds pieces in a part: words whole, the others by the seeds that `choose` picks. Each suffix
/// found costs `leaf`.
pub(super) fn look_up(
    part: Part,
    patterns: &Patterns,
    pieces: &[u32],
    budget: &TrieBudget,
    leaf: usize,
    choose: impl Fn(&[u8], usize) -> Option<SeedChoice> + Sync,
) -> Option<Vec<Seeded>> {
    let (words, others): (Vec<u32>, Vec<u32>) =
        pieces.iter().partition(|&&id| patterns.pieces.get(id).is_word);
    let classes = |id: u32| patterns.pieces.classes(patterns.pieces.get(id));
    budget.spend(FIND * pieces.len())?;
    let paid = |seeded: Vec<Seeded>| {
        budget.spend(leaf * seeded.iter().map(|seeded| seeded.ranks.len()).sum::<usize>()).map(|()| seeded)
    };
    let find = |batch: &[u32]| {
        let (mut packed, mut starts, mut found) = (Vec::new(), Vec::new(), Vec::new());
        for &piece in batch {
            starts.push(packed.len() * packed::BASES);
            packed.extend(classes(piece).chunks(packed::BASES).map(packed::word));
        }
        let word = |(&piece, at): (&u32, usize)| PackedWord { words: &packed, at, len: classes(piece).len() };
        part.find(&batch.iter().zip(starts).map(word).collect::<Vec<_>>(), &mut found);
        paid(batch.iter().zip(found).map(|(&piece, ranks)| Seeded { piece, offset: 0, ranks }).collect())
    };
    let walk = |&piece: &u32| {
        let (classes, mut seeded) = (classes(piece), Vec::new());
        let (seeds, errors) = choose(classes, patterns.pieces.get(piece).mismatches as usize)?;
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

fn cheapest_seeds(part: Part, classes: &[u8], mismatches: usize) -> Option<SeedChoice> {
    let seeds = |scheme: seed::Scheme| {
        // The top levels branch on every letter, so a seed starts where letters are most telling.
        let trim = |range: &Range<usize>| {
            let start = seed::best_window(classes, range, range.len().min(part.q + 4)).start;
            start..range.end.min(start + SEED)
        };
        (scheme.parts.iter().map(trim).collect::<Vec<_>>(), scheme.errors)
    };
    let cost = |(seeds, errors): &SeedChoice| {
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

/// The leads of some seeds' suffixes. Checking a piece on the packed text here is much cheaper than
/// making a region of a false lead. It may drop a hit that covers an ambiguous letter, but those
/// are blind spots anyway.
fn follow(part: Part, patterns: &Patterns, batch: &[Seeded]) -> Vec<Lead> {
    const AHEAD: usize = 8;
    batch.iter().for_each(|seeded| prefetch(part.suffixes, seeded.ranks.start));
    let mut leads = Vec::with_capacity(batch.iter().map(|seeded| seeded.ranks.len()).sum());
    for Seeded { piece, offset, ranks } in batch {
        let starts = ranks.clone().filter_map(|rank| part.suffix(rank).checked_sub(*offset));
        leads.extend(starts.map(|at| Lead((at as u64) << Lead::PIECE_BITS | u64::from(*piece))));
    }
    let (pieces, words, mut codes, mut kept) = (&patterns.pieces, part.text.words, Vec::new(), 0);
    for index in 0..leads.len() {
        let (piece, at) = (pieces.get(leads[index].piece()), leads[index].at());
        let mut unpack = |range| {
            leads.get(index + AHEAD).inspect(|lead| part.text.prefetch(lead.at()));
            codes.clear();
            packed::unpack(words, range, &mut codes);
        };
        let mut holds = piece.is_word;
        if let PatternKind::Edited(aligner) = &patterns.list[piece.pattern as usize].kind {
            unpack(aligner.window(at, piece.lead.0 as usize));
            holds = false;
            aligner.each_end(pieces, &codes, |_, _| holds = true);
        } else if !holds {
            unpack(at..at + piece.len as usize + 8);
            holds = pieces.distance(piece, &codes, 0).is_some();
        }
        leads[kept] = leads[index];
        kept += usize::from(holds);
    }
    leads.truncate(kept);
    leads.shrink_to_fit();
    leads
}
