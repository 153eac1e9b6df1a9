//! Giving each piece to the algorithm that is expected to find it fastest. Costs are in nanoseconds
//! for each base of text.

pub mod costs;
mod passes;

use std::collections::BTreeMap;

use costs::{
    ALIGNED_BASE, CANDIDATE, KMP_STEP, KernelCosts, SITE, SURVIVOR, TRIE_STATE, TRIE_STEP, TextModel,
};
use passes::{Assignment, PassPlanner};

use super::algorithm::Algorithm;
use super::edit::{Aligner, EditProbe};
use super::engines::anchored::Anchor;
use super::engines::kmp;
use super::pattern::{Pattern, Patterns};
use super::piece::Piece;
use super::plan::{Plan, Task};
use super::seed;
use crate::simd::Simd;
use crate::{Error, Result};

/// The overlap with itself from which comparing a piece afresh at each start can take quadratic time.
const SELF_OVERLAP: usize = 128;

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    patterns: &'a Patterns,
    passes: PassPlanner<'a>,
}

/// Fails if an algorithm can't find the patterns.
pub fn check(patterns: &Patterns, algorithm: Algorithm) -> Result<()> {
    let words_only = matches!(algorithm, Algorithm::Kmp | Algorithm::Trie | Algorithm::BoyerMoore);
    if words_only && !patterns.pieces.list.iter().all(|piece| piece.is_word) {
        return Err(Error::request(format_args!(
            "the {algorithm} algorithm can't serve mismatches or IUPAC codes; use auto, bit-parallel or rabin-karp"
        )));
    }
    Ok(())
}

impl<'a> Planner<'a> {
    pub fn new(patterns: &'a Patterns, text: &'a TextModel, simd: Simd) -> Self {
        let passes =
            PassPlanner { pieces: &patterns.pieces, text, kernel: KernelCosts::of(simd), must_seed: false };
        Self { patterns, passes }
    }

    pub fn plan(self, algorithm: Algorithm) -> Plan {
        let all: Vec<u32> = (0..self.patterns.pieces.list.len() as u32).collect();
        let mut plan = Plan::default();
        match algorithm {
            Algorithm::Auto => return self.cheapest(all),
            Algorithm::BitParallel => {
                let (aligned, rest) = self.split_off_edited(all, |_, _| true);
                plan.align(aligned, "as asked");
                let rest = self.add_anchored(rest, &mut plan);
                plan.add(Task::Whole(algorithm, rest), "as asked");
            }
            Algorithm::RabinKarp => add_assignment(
                PassPlanner { must_seed: true, ..self.passes }.assign(&all),
                "as asked",
                &mut plan,
            ),
            _ => plan.add(Task::Whole(algorithm, all), "as asked"),
        }
        plan
    }

    /// Patterns with edits whose pieces are too common go to the edit kernel. The others may too.
    fn cheapest(self, all: Vec<u32>) -> Plan {
        let with_kernel_for = |choose: &dyn Fn(&Pattern, &Aligner) -> bool| {
            let (aligned, rest) = self.split_off_edited(all.clone(), choose);
            let mut plan = self.for_pieces(rest);
            let edited = self.patterns.list.iter().filter_map(|pattern| Some((pattern, pattern.aligner()?)));
            for (pattern, aligner) in edited {
                match choose(pattern, aligner) {
                    true => plan.cost += self.kernel_cost(aligner),
                    false => plan.window_cost += self.window_cost(pattern, aligner),
                }
            }
            plan.cost += plan.window_cost + if aligned.is_empty() { 0.0 } else { self.passes.kernel.layout };
            plan.align(aligned, "exact parts of them would be found too often");
            plan
        };
        if self.patterns.list.iter().all(|pattern| pattern.aligner().is_none()) {
            return self.for_pieces(all);
        }
        let mixed = with_kernel_for(&|pattern, aligner| {
            self.kernel_cost(aligner) < self.window_cost(pattern, aligner)
        });
        cheaper(mixed, with_kernel_for(&|_, _| true))
    }

    /// The patterns with edits that are chosen, and the pieces of all others.
    fn split_off_edited(
        self,
        mut ids: Vec<u32>,
        choose: impl Fn(&Pattern, &Aligner) -> bool,
    ) -> (Vec<u32>, Vec<u32>) {
        let is_chosen = |pattern: &Pattern| pattern.aligner().is_some_and(|aligner| choose(pattern, aligner));
        let chosen: Vec<u32> = (0..)
            .zip(&self.patterns.list)
            .filter(|(_, pattern)| is_chosen(pattern))
            .map(|(id, _)| id)
            .collect();
        ids.retain(|&id| chosen.binary_search(&self.patterns.pieces.get(id).pattern).is_err());
        (chosen, ids)
    }

    fn kernel_cost(self, aligner: &Aligner) -> f64 {
        /// Keeping the score is worth this many rows, and the lanes' overlap this share of the cells.
        const SCORE_ROWS: usize = 4;
        const OVERLAP: f64 = 1.15;
        let rows = EditProbe::new(0, aligner, &self.patterns.pieces).rows.len();
        (rows + SCORE_ROWS) as f64 * OVERLAP * self.passes.kernel.cell
    }

    /// Aligning the windows where the pattern's exact pieces occur by chance.
    fn window_cost(self, pattern: &Pattern, aligner: &Aligner) -> f64 {
        let chance = |piece: &Piece| {
            self.passes.text.chance(seed::total_information(self.patterns.pieces.classes(piece)) / 20)
        };
        let occurrences: f64 = self.patterns.pieces_of(pattern).iter().map(chance).sum();
        let window = aligner.window(0, 0).len() + aligner.edits;
        occurrences * self.passes.text.piece_excess * (CANDIDATE + window as f64 * ALIGNED_BASE)
    }

    fn for_pieces(self, ids: Vec<u32>) -> Plan {
        let pieces = &self.patterns.pieces;
        let is_periodic = |piece: &Piece| {
            piece.len as usize > SELF_OVERLAP && kmp::self_overlap(pieces.classes(piece)).0 > SELF_OVERLAP
        };
        let (periodic, ids): (Vec<_>, Vec<_>) = ids.into_iter().partition(|&id| is_periodic(pieces.get(id)));
        let (words, others): (Vec<_>, Vec<_>) = periodic.into_iter().partition(|&id| pieces.get(id).is_word);

        let mut anchored = Plan::default();
        let rest = self.add_anchored(ids.clone(), &mut anchored);
        let mut plan = Plan::default();
        self.add_seeded_or_trie(&ids, &mut plan);
        if rest.len() < ids.len() {
            self.add_seeded_or_trie(&rest, &mut anchored);
            plan = cheaper(plan, anchored);
        }

        let reason = "they overlap themselves so much that other ways could take quadratic time";
        plan.cost += KMP_STEP * words.len() as f64;
        plan.add(Task::Whole(Algorithm::Kmp, words), reason);
        plan.add(Task::Whole(Algorithm::BitParallel, others), reason);
        plan
    }

    fn add_seeded_or_trie(self, ids: &[u32], plan: &mut Plan) {
        let (pieces, assignment) = (&self.patterns.pieces, self.passes.assign(ids));
        let states: f64 = ids.iter().map(|&id| f64::from(pieces.get(id).len)).sum();
        // The others' costs include verifying each hit. The trie's hits cost about half of that.
        let hits: f64 = ids.iter().map(|&id| 0.25_f64.powi(pieces.get(id).len.min(32) as i32)).sum();
        let trie = TRIE_STEP + TRIE_STATE * states + hits * SURVIVOR / 2.0;
        if trie < assignment.cost && ids.iter().all(|&id| pieces.get(id).is_word) {
            plan.cost += trie;
            plan.add(Task::Whole(Algorithm::Trie, ids.to_vec()), "many words, with no rare seeds");
        } else {
            // Tables that outgrow the cache make each look dearer.
            plan.cost += assignment.cost * (1.0 + (states / 1e7).min(1.0));
            add_assignment(assignment, "many words, with seeds long enough to be rare", plan);
        }
    }

    /// Adds the groups of pieces that gain from sharing an anchor, and gives the other pieces.
    fn add_anchored(self, ids: Vec<u32>, plan: &mut Plan) -> Vec<u32> {
        let (pieces, kernel) = (&self.patterns.pieces, self.passes.kernel);
        let mut groups: BTreeMap<Option<Anchor>, Vec<u32>> = BTreeMap::new();
        for id in ids {
            groups.entry(Anchor::of(pieces.get(id), pieces.classes(pieces.get(id)))).or_default().push(id);
        }
        let mut rest = groups.remove(&None).unwrap_or_default();
        for (anchor, ids) in groups.into_iter().filter_map(|(anchor, ids)| Some((anchor?, ids))) {
            let sites: f64 = anchor.0.iter().map(|(_, class)| f64::from(class.count_ones()) / 4.0).product();
            let members = || ids.iter().map(|&id| pieces.get(id));
            let at_a_site: f64 =
                members().map(|piece| kernel.on_lanes(piece.len as usize, piece.mismatches)).sum();
            let cost = kernel.layout + sites * (SITE + at_a_site);
            if cost < members().map(|piece| kernel.on_planes(pieces.classes(piece), piece.mismatches)).sum() {
                plan.cost += cost;
                plan.add(
                    Task::Anchored(anchor, ids),
                    "they share exact letters, and are tested only where those are",
                );
            } else {
                rest.extend(ids);
            }
        }
        rest
    }
}

fn cheaper(first: Plan, second: Plan) -> Plan {
    if second.cost < first.cost { second } else { first }
}

fn add_assignment(assignment: Assignment, reason: &str, plan: &mut Plan) {
    plan.add(Task::Whole(Algorithm::BitParallel, assignment.unseeded), "few words, or none with a rare seed");
    for task in assignment.passes {
        let reason = format!(
            "{reason} (seeds of {} bases, at one position in {})",
            task.pass.key_len, task.pass.stride
        );
        plan.add(Task::Seeded(task), &reason);
    }
}
