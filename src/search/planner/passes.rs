//! Sharing pieces out between passes of Rabin-Karp and the bit-parallel kernel.

use std::collections::HashMap;

use super::costs::{CANDIDATE, KernelCosts, LOOK, SEED, TextModel};
use crate::memory::default_allowance;
use crate::search::engines::rabin_karp::{BYTES_A_SEED, Pass, Seeding};
use crate::search::piece::{EXACT, Pieces};
use crate::search::plan::SeededPass;
use crate::search::seed::{self, Scheme};

const KEY_LENGTHS: [usize; 22] =
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 22, 25, 29, 32];
const STRIDES: [usize; 4] = [1, 2, 4, 8];
/// The families that every pass is tried on. The others only choose among the passes picked.
const SAMPLED_FAMILIES: usize = 100;
/// Up to this many seeds, nobody needs to ask how much memory there is.
const FEW_SEEDS: f64 = 1e6;

/// Pieces that cost the same: they have the same mismatches, and classes of the same sizes.
struct Family {
    ids: Vec<u32>,
    /// What one of them costs, and how it is seeded unless it goes to the bit-parallel kernel.
    cost: f64,
    seeded: Option<SeededFamily>,
}

struct SeededFamily {
    pass: Pass,
    seeding: Seeding,
    /// For one piece.
    seeds: f64,
}

pub struct Assignment {
    /// The pieces for the bit-parallel kernel.
    pub unseeded: Vec<u32>,
    pub passes: Vec<SeededPass>,
    pub cost: f64,
}

#[derive(Clone, Copy)]
pub struct PassPlanner<'a> {
    pub pieces: &'a Pieces,
    pub text: &'a TextModel,
    pub kernel: KernelCosts,
    /// Whether Rabin-Karp was asked for, whatever it costs.
    pub must_seed: bool,
}

impl PassPlanner<'_> {
    /// The cheapest assignment whose seeds take at most half the memory.
    pub fn assign(self, ids: &[u32]) -> Assignment {
        let mut seed_cost = SEED;
        loop {
            let assignment = self.assign_at(ids, seed_cost);
            let seeds: f64 = assignment.passes.iter().map(|pass| pass.seeds).sum();
            if seeds < FEW_SEEDS
                || seeds * BYTES_A_SEED as f64 <= default_allowance() as f64 / 2.0
                || seed_cost > 1e3 * SEED
            {
                return assignment;
            }
            seed_cost *= 4.0;
        }
    }

    fn assign_at(self, ids: &[u32], seed_cost: f64) -> Assignment {
        let (mut families, mut passes) = (self.families(ids), Vec::new());
        // Each round looks at a sample of the families that no pass serves yet.
        loop {
            let unseeded: Vec<&Family> = families.iter().filter(|family| family.seeded.is_none()).collect();
            let picked = self.pick_passes(&unseeded, &passes, seed_cost);
            let is_complete = picked.is_empty() || unseeded.len() <= SAMPLED_FAMILIES;
            for family in families.iter_mut().filter(|_| !picked.is_empty()) {
                let schemes = self.schemes(family);
                for (cost, seeded) in
                    picked.iter().filter_map(|&pass| self.seed(family.ids[0], &schemes, pass, seed_cost))
                {
                    if cost < family.cost {
                        (family.cost, family.seeded) = (cost, Some(seeded));
                    }
                }
            }
            passes.extend(picked);
            if is_complete {
                return self.collect(families);
            }
        }
    }

    fn families(self, ids: &[u32]) -> Vec<Family> {
        let mut families: Vec<Family> = Vec::new();
        let (mut known, mut last_word) = (HashMap::new(), None);
        for &id in ids {
            let piece = self.pieces.get(id);
            let classes = self.pieces.classes(piece);
            let index = match last_word {
                Some((len, index)) if piece.is_word && len == piece.len => index,
                _ => {
                    let sizes: Vec<u8> =
                        classes.iter().map(|class| class.count_ones() as u8 | (class & EXACT)).collect();
                    *known.entry((sizes, piece.mismatches)).or_insert(families.len())
                }
            };
            if index == families.len() {
                let cost =
                    if self.must_seed { 1e12 } else { self.kernel.on_planes(classes, piece.mismatches) };
                families.push(Family { ids: Vec::new(), cost, seeded: None });
            }
            families[index].ids.push(id);
            last_word = piece.is_word.then_some((piece.len, index));
        }
        families
    }

    /// Adds passes to those that there are, while one saves more than it costs.
    fn pick_passes(self, families: &[&Family], running: &[Pass], seed_cost: f64) -> Vec<Pass> {
        let all = KEY_LENGTHS.iter().flat_map(|&key_len| STRIDES.map(|stride| Pass { key_len, stride }));
        let all: Vec<Pass> = all.filter(|pass| !running.contains(pass)).collect();
        // For each family of the sample: what it costs now, and with each pass.
        let mut sample: Vec<(f64, Vec<f64>)> = Vec::new();
        for alike in families.chunks(families.len().div_ceil(SAMPLED_FAMILIES).max(1)) {
            let pieces = alike.iter().map(|family| family.ids.len()).sum::<usize>() as f64;
            let largest = alike.iter().max_by_key(|family| family.ids.len()).unwrap_or(&alike[0]);
            let schemes = self.schemes(largest);
            let cost_with = |&pass: &Pass| {
                self.seed(largest.ids[0], &schemes, pass, seed_cost)
                    .map_or(f64::INFINITY, |(cost, _)| pieces * cost)
            };
            sample.push((pieces * largest.cost, all.iter().map(cost_with).collect()));
        }
        let mut picked = Vec::new();
        loop {
            let saving = |index: usize| {
                let saved: f64 = sample.iter().map(|(now, with)| (now - with[index]).max(0.0)).sum();
                (saved - running_cost(all[index]), index)
            };
            let best = (0..all.len()).map(saving).max_by(|(a, _), (b, _)| a.total_cmp(b));
            let Some((_, index)) = best.filter(|&(saving, _)| saving > 0.0) else { return picked };
            sample.iter_mut().for_each(|(now, with)| *now = now.min(with[index]));
            picked.push(all[index]);
        }
    }

    fn schemes(self, family: &Family) -> Vec<Scheme> {
        let piece = self.pieces.get(family.ids[0]);
        seed::schemes(self.pieces.classes(piece), piece.mismatches as usize).collect()
    }

    /// The cheapest way to seed a piece for a pass, with its cost.
    fn seed(self, id: u32, schemes: &[Scheme], pass: Pass, seed_cost: f64) -> Option<(f64, SeededFamily)> {
        let classes = self.pieces.classes(self.pieces.get(id));
        let seed = |scheme: &Scheme| {
            let windows: Vec<usize> = scheme
                .parts
                .iter()
                .map(|part| seed::best_window(classes, part, pass.window()).start)
                .collect();
            let offsets = windows.iter().flat_map(|&window| window..window + pass.stride);
            let seeds: f64 =
                offsets.map(|at| seed::count_words(&classes[at..at + pass.key_len], scheme.errors)).sum();
            let cost = seeds * (seed_cost + self.candidates_a_seed(pass) * CANDIDATE);
            (cost, SeededFamily { pass, seeding: Seeding { windows, errors: scheme.errors }, seeds })
        };
        let fitting =
            schemes.iter().filter(|scheme| scheme.parts.iter().all(|part| part.len() >= pass.window()));
        fitting.map(seed).min_by(|(a, _), (b, _)| a.total_cmp(b))
    }

    fn candidates_a_seed(self, pass: Pass) -> f64 {
        self.text.chance(pass.key_len) / pass.stride as f64
    }

    fn collect(self, families: Vec<Family>) -> Assignment {
        let mut assignment = Assignment { unseeded: Vec::new(), passes: Vec::new(), cost: 0.0 };
        for Family { ids, cost, seeded } in families {
            assignment.cost += cost * ids.len() as f64;
            let Some(SeededFamily { pass, seeding, seeds }) = seeded else {
                assignment.unseeded.extend(ids);
                continue;
            };
            let index = assignment.passes.iter().position(|known| known.pass == pass).unwrap_or_else(|| {
                assignment.cost += running_cost(pass);
                assignment.passes.push(SeededPass { pass, groups: Vec::new(), seeds: 0.0, candidates: 0.0 });
                assignment.passes.len() - 1
            });
            let (task, seeds) = (&mut assignment.passes[index], seeds * ids.len() as f64);
            task.seeds += seeds;
            task.candidates += seeds * self.candidates_a_seed(pass);
            task.groups.push((ids, seeding));
        }
        assignment
    }
}

/// What a pass costs with no seeds. Packing the text is worth a tenth of a look.
fn running_cost(pass: Pass) -> f64 {
    LOOK * (0.1 + 1.0 / pass.stride as f64)
}
