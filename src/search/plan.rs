//! Which algorithm finds which pieces, and setting the algorithms up.

use super::algorithm::Algorithm;
use super::edit::{EditKernel, EditProbe};
use super::engines::anchored::{Anchor, Anchored};
use super::engines::rabin_karp::{Pass, RabinKarp, Seeding};
use super::engines::{BitParallel, BoyerMoore, Engine, Kmp, Naive, NearAmbiguity, Trie};
use super::forms::Needs;
use super::pattern::Patterns;
use super::piece::Pieces;
use crate::dna::Ambiguity;
use crate::simd::Simd;

#[derive(Default)]
pub struct Plan {
    pub tasks: Vec<Task>,
    /// The patterns for the edit kernel. No task looks for their pieces.
    aligned: Vec<u32>,
    /// What was picked and why.
    pub reasons: Vec<String>,
    /// The expected nanoseconds for each base of text, and their share in aligning windows in vain.
    pub cost: f64,
    pub window_cost: f64,
}

pub enum Task {
    /// Pieces for an algorithm that needs no seeds.
    Whole(Algorithm, Vec<u32>),
    Anchored(Anchor, Vec<u32>),
    Seeded(SeededPass),
}

/// One pass of Rabin-Karp.
pub struct SeededPass {
    pub pass: Pass,
    /// Groups of pieces that are seeded alike.
    pub groups: Vec<(Vec<u32>, Seeding)>,
    pub seeds: f64,
    /// The starts that it is expected to verify in vain, for each base of text.
    pub candidates: f64,
}

/// A plan, ready to search.
pub struct Engines {
    /// Each with the number of its task.
    pub list: Vec<(usize, Box<dyn Engine>)>,
    pub edit_kernel: EditKernel,
    pub needs: Needs,
}

impl Task {
    fn algorithm(&self) -> Algorithm {
        match self {
            Self::Whole(algorithm, _) => *algorithm,
            Self::Anchored(..) => Algorithm::BitParallel,
            Self::Seeded(_) => Algorithm::RabinKarp,
        }
    }

    fn pieces(&self) -> Vec<u32> {
        match self {
            Self::Whole(_, ids) | Self::Anchored(_, ids) => ids.clone(),
            Self::Seeded(task) => task.groups.iter().flat_map(|(ids, _)| ids).copied().collect(),
        }
    }

    fn engine(&self, pieces: &Pieces, simd: Simd) -> Box<dyn Engine> {
        match self {
            Self::Seeded(task) => Box::new(RabinKarp::new(pieces, task.pass, &task.groups, simd)),
            Self::Anchored(anchor, ids) => Box::new(Anchored::new(pieces, anchor, ids, simd)),
            Self::Whole(Algorithm::Kmp, ids) => Box::new(Kmp::new(pieces, ids)),
            Self::Whole(Algorithm::Trie, ids) => Box::new(Trie::new(pieces, ids)),
            Self::Whole(Algorithm::BoyerMoore, ids) => Box::new(BoyerMoore::new(pieces, ids)),
            Self::Whole(Algorithm::Naive, ids) => Box::new(Naive(ids.clone())),
            Self::Whole(_, ids) => Box::new(BitParallel::new(pieces, ids, simd)),
        }
    }
}

impl Plan {
    /// Adds a task, unless it has no pieces.
    pub fn add(&mut self, task: Task, reason: &str) {
        let words = task.pieces().len();
        if words > 0 {
            self.reasons.push(format!("{} for {words} words: {reason}", task.algorithm()));
            self.tasks.push(task);
        }
    }

    /// Gives patterns to the edit kernel.
    pub fn align(&mut self, patterns: Vec<u32>, reason: &str) {
        if !patterns.is_empty() {
            self.reasons.push(format!("bit-parallel alignment for {} patterns: {reason}", patterns.len()));
        }
        self.aligned = patterns;
    }

    pub fn engines(&self, patterns: &Patterns, simd: Simd) -> Engines {
        let (pieces, mut list) = (&patterns.pieces, Vec::new());
        for (number, task) in self.tasks.iter().enumerate() {
            list.push((number, task.engine(pieces, simd)));
            let sees_ambiguity = matches!(task.algorithm(), Algorithm::BitParallel | Algorithm::Naive);
            if pieces.ambiguity == Ambiguity::Possible && !sees_ambiguity {
                let ids = task.pieces();
                let longest = ids.iter().map(|&id| pieces.get(id).len as usize).max().unwrap_or(0);
                list.push((
                    number,
                    Box::new(NearAmbiguity { kernel: BitParallel::new(pieces, &ids, simd), longest }),
                ));
            }
        }
        let probe = |&id: &u32| Some(EditProbe::new(id, patterns.list[id as usize].aligner()?, pieces));
        let edit_kernel = EditKernel::new(self.aligned.iter().filter_map(probe).collect(), simd);
        let needs = list.iter().map(|(_, engine)| engine.needs()).fold(edit_kernel.needs(), Needs::and);
        Engines { list, edit_kernel, needs }
    }
}
