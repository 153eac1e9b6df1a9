//! Giving each piece to the algorithm that is expected to find it fastest.
//!
//! Costs are in nanoseconds for each base of text. The constants are fitted to the `algorithms`
//! benchmark; only their ratios matter.

use std::collections::HashMap;

use super::algorithm::Algorithm;
use super::engines::rabin_karp::{Pass, Seeding};
use super::engines::{bit_parallel, kmp};
use super::piece::{EXACT, Piece, Pieces};
use super::plan::{Plan, Task};
use super::seed;
use crate::simd::Simd;
use crate::{Error, Result};

/// One test of the bit-parallel kernel, and each mismatch's share in it, by instruction set.
const TEST: [(f64, f64); 3] = [(0.0100, 0.0003), (0.0031, 0.0003), (0.0027, 0.0002)];
/// Verifying a start that the bit-parallel kernel let through.
const SURVIVOR: f64 = 10.0;
/// Looking one position up in Rabin-Karp's filter.
const LOOK: f64 = 0.9;
/// Following up a position whose key is a seed.
const CANDIDATE: f64 = 25.0;
/// Storing a seed, spread over a text of typical size, and the cache that it takes.
const SEED: f64 = 3e-6;
/// A step in a trie that fits the cache, and what each state adds as it outgrows it.
const TRIE: (f64, f64) = (0.9, 1e-5);
const KMP: f64 = 3.0;
/// The overlap with itself from which comparing a word afresh at each start can cost more than KMP.
const SELF_OVERLAP: usize = 128;

const KEY_LENGTHS: [usize; 22] =
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 22, 25, 29, 32];
const STRIDES: [usize; 4] = [1, 2, 4, 8];

/// Pieces that cost the same: they have the same mismatches, and classes of the same sizes.
struct Family {
    ids: Vec<u32>,
    /// For one piece: the bit-parallel kernel's cost, and each pass's.
    alone: f64,
    seeded: Vec<Option<(f64, Seeding)>>,
    /// The pass that it was given to.
    pass: Option<usize>,
}

impl Family {
    fn cost_with(&self, pass: Option<usize>) -> f64 {
        let each = pass.map_or(Some(self.alone), |pass| self.seeded[pass].as_ref().map(|seeded| seeded.0));
        each.unwrap_or(f64::INFINITY) * self.ids.len() as f64
    }
}

struct Planner<'a> {
    pieces: &'a Pieces,
    simd: Simd,
    plan: Plan,
}

pub fn plan(pieces: &Pieces, algorithm: Algorithm, simd: Simd) -> Result<Plan> {
    let ids: Vec<u32> = (0..pieces.list.len() as u32).collect();
    let mut planner = Planner { pieces, simd, plan: Plan::default() };
    let words_only = matches!(algorithm, Algorithm::Kmp | Algorithm::Trie | Algorithm::BoyerMoore);
    if words_only && !pieces.list.iter().all(|piece| piece.is_word) {
        return Err(Error::request(format_args!(
            "the {algorithm} algorithm can't serve mismatches or IUPAC codes; use auto, bit-parallel or rabin-karp"
        )));
    }
    match algorithm {
        Algorithm::Auto => planner.choose(ids),
        Algorithm::RabinKarp => {
            let mut families = planner.families(&ids);
            families.iter_mut().for_each(|family| family.alone = 1e12);
            planner.assign_passes(&mut families);
            planner.add_families(&families, "as asked");
        }
        _ => planner.add(algorithm, &ids, "as asked"),
    }
    Ok(planner.plan)
}

fn passes() -> Vec<Pass> {
    KEY_LENGTHS.iter().flat_map(|&key_len| STRIDES.map(|stride| Pass { key_len, stride })).collect()
}

impl Planner<'_> {
    fn choose(&mut self, ids: Vec<u32>) {
        let pieces = self.pieces;
        let is_periodic = |piece: &Piece| {
            piece.is_word
                && piece.len as usize > SELF_OVERLAP
                && kmp::self_overlap(pieces.classes(piece)).0 > SELF_OVERLAP
        };
        let (periodic, ids): (Vec<_>, Vec<_>) = ids.into_iter().partition(|&id| is_periodic(pieces.get(id)));
        self.add(
            Algorithm::Kmp,
            &periodic,
            "they overlap themselves so much that other ways could take quadratic time",
        );
        let mut families = self.families(&ids);
        let cost = self.assign_passes(&mut families);
        let states: f64 = ids.iter().map(|&id| f64::from(pieces.get(id).len)).sum();
        let trie = TRIE.0 + TRIE.1 * states;
        let all_words = ids.iter().all(|&id| pieces.get(id).is_word);
        // The others' costs include verifying each hit. The trie's hits cost about half of that.
        let hits: f64 = ids.iter().map(|&id| 0.25_f64.powi(pieces.get(id).len.min(32) as i32)).sum();
        // Tables that outgrow the cache make each look dearer.
        self.plan.cost = KMP * periodic.len() as f64 + cost * (1.0 + (states / 1e7).min(1.0));
        if all_words && trie + hits * SURVIVOR / 2.0 < cost {
            self.add(Algorithm::Trie, &ids, "many short words, too short to seed");
        } else {
            self.add_families(&families, "many words, with seeds long enough to be rare");
        }
    }

    fn families(&self, ids: &[u32]) -> Vec<Family> {
        let mut families: Vec<Family> = Vec::new();
        let (mut known, mut last) = (HashMap::new(), None);
        for &id in ids {
            let piece = self.pieces.get(id);
            let classes = self.pieces.classes(piece);
            let index = match last {
                Some((len, index)) if piece.is_word && len == piece.len => index,
                _ => {
                    let sizes: Vec<u8> =
                        classes.iter().map(|class| class.count_ones() as u8 | (class & EXACT)).collect();
                    *known.entry((sizes, piece.mismatches)).or_insert(families.len())
                }
            };
            if index == families.len() {
                let (tests, survivors) = bit_parallel::effort(classes, piece.mismatches);
                let (test, level) = TEST[self.simd.level()];
                let alone = (tests + 2) as f64 * (test + level * f64::from(piece.mismatches.min(12)))
                    + survivors * SURVIVOR;
                families.push(Family { ids: Vec::new(), alone, seeded: Vec::new(), pass: None });
            }
            families[index].ids.push(id);
            last = piece.is_word.then_some((piece.len, index));
        }
        families
    }

    /// Adds Rabin-Karp passes while one saves more than it costs, and gives the total cost.
    fn assign_passes(&self, families: &mut [Family]) -> f64 {
        let passes = passes();
        for family in families.iter_mut() {
            let piece = self.pieces.get(family.ids[0]);
            family.seeded = seedings(self.pieces.classes(piece), piece.mismatches as usize, &passes);
        }
        // Packing the text is worth a tenth of a look.
        let fixed = |pass: usize| LOOK * (0.1 + 1.0 / passes[pass].stride as f64);
        let mut chosen = Vec::new();
        loop {
            let saving = |pass: usize| {
                let saved = families
                    .iter()
                    .map(|family| (family.cost_with(family.pass) - family.cost_with(Some(pass))).max(0.0));
                (saved.sum::<f64>() - fixed(pass), pass)
            };
            let best = (0..passes.len()).map(saving).max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, pass)) = best.filter(|best| best.0 > 0.0) else { break };
            for family in families
                .iter_mut()
                .filter(|family| family.cost_with(Some(pass)) < family.cost_with(family.pass))
            {
                family.pass = Some(pass);
            }
            chosen.push(pass);
        }
        chosen.retain(|&pass| families.iter().any(|family| family.pass == Some(pass)));
        chosen.into_iter().map(fixed).chain(families.iter().map(|family| family.cost_with(family.pass))).sum()
    }

    fn add_families(&mut self, families: &[Family], reason: &str) {
        let given_to = |pass| families.iter().filter(move |family| family.pass == pass);
        let rest: Vec<u32> = given_to(None).flat_map(|family| family.ids.iter().copied()).collect();
        self.add(Algorithm::BitParallel, &rest, "few words, or none with a rare seed");
        for (index, pass) in passes().into_iter().enumerate() {
            let seeded = |family: &Family| Some((family.ids.clone(), family.seeded[index].clone()?.1));
            let groups: Vec<_> = given_to(Some(index)).filter_map(seeded).collect();
            let reason =
                format!("{reason} (seeds of {} bases, at one position in {})", pass.key_len, pass.stride);
            self.plan.add(Task::Seeded(pass, groups), &reason);
        }
    }

    fn add(&mut self, algorithm: Algorithm, ids: &[u32], reason: &str) {
        self.plan.add(Task::Whole(algorithm, ids.to_vec()), reason);
    }
}

/// For each pass, the cheapest way to seed a piece, with its cost.
fn seedings(classes: &[u8], mismatches: usize, passes: &[Pass]) -> Vec<Option<(f64, Seeding)>> {
    let schemes: Vec<_> = seed::schemes(classes, mismatches).collect();
    let seed = |pass: Pass, scheme: &seed::Scheme| {
        if scheme.parts.iter().any(|part| part.len() < pass.window()) {
            return None;
        }
        let windows: Vec<usize> =
            scheme.parts.iter().map(|part| seed::best_window(classes, part, pass.window()).start).collect();
        let offsets = windows.iter().flat_map(|&window| window..window + pass.stride);
        let seeds: f64 =
            offsets.map(|at| seed::count_words(&classes[at..at + pass.key_len], scheme.errors)).sum();
        let chance = seed::chance(pass.key_len);
        Some((
            seeds * (SEED + chance * CANDIDATE / pass.stride as f64),
            Seeding { windows, errors: scheme.errors },
        ))
    };
    let best = |&pass: &Pass| {
        schemes.iter().filter_map(|scheme| seed(pass, scheme)).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    passes.iter().map(best).collect()
}
