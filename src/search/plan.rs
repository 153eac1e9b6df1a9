//! Which algorithm finds which pieces, and setting the algorithms up.

use super::algorithm::Algorithm;
use super::engines::rabin_karp::{Pass, RabinKarp, Seeding};
use super::engines::{BitParallel, BoyerMoore, Engine, Kmp, Naive, NearAmbiguity, Trie};
use super::piece::Pieces;
use crate::dna::Ambiguity;
use crate::simd::Simd;

#[derive(Default)]
pub struct Plan {
    tasks: Vec<Task>,
    /// What was picked and why.
    pub reasons: Vec<String>,
    /// The expected nanoseconds for each base of text.
    pub cost: f64,
}

pub enum Task {
    /// Pieces for an algorithm that needs no seeds.
    Whole(Algorithm, Vec<u32>),
    /// One pass of Rabin-Karp, for groups of pieces that are seeded alike.
    Seeded(Pass, Vec<(Vec<u32>, Seeding)>),
}

impl Task {
    fn algorithm_and_pieces(&self) -> (Algorithm, Vec<u32>) {
        match self {
            Self::Whole(algorithm, ids) => (*algorithm, ids.clone()),
            Self::Seeded(_, groups) => {
                (Algorithm::RabinKarp, groups.iter().flat_map(|group| &group.0).copied().collect())
            }
        }
    }
}

impl Plan {
    /// Adds a task, unless it has no pieces.
    pub fn add(&mut self, task: Task, reason: &str) {
        let (algorithm, ids) = task.algorithm_and_pieces();
        if !ids.is_empty() {
            self.reasons.push(format!("{algorithm} for {} words: {reason}", ids.len()));
            self.tasks.push(task);
        }
    }

    pub fn engines(&self, pieces: &Pieces, simd: Simd) -> Vec<Box<dyn Engine>> {
        let mut engines: Vec<Box<dyn Engine>> = Vec::new();
        for task in &self.tasks {
            let (algorithm, ids) = task.algorithm_and_pieces();
            engines.push(match (task, algorithm) {
                (Task::Seeded(pass, groups), _) => Box::new(RabinKarp::new(pieces, *pass, groups, simd)),
                (_, Algorithm::Kmp) => Box::new(Kmp::new(pieces, &ids)),
                (_, Algorithm::Trie) => Box::new(Trie::new(pieces, &ids)),
                (_, Algorithm::BoyerMoore) => Box::new(BoyerMoore::new(pieces, &ids)),
                (_, Algorithm::Naive) => Box::new(Naive(ids.clone())),
                _ => Box::new(BitParallel::new(pieces, &ids, simd)),
            });
            let sees_ambiguity = matches!(algorithm, Algorithm::BitParallel | Algorithm::Naive);
            if pieces.ambiguity == Ambiguity::Possible && !sees_ambiguity {
                let longest = ids.iter().map(|&id| pieces.get(id).len as usize).max().unwrap_or(0);
                engines
                    .push(Box::new(NearAmbiguity { kernel: BitParallel::new(pieces, &ids, simd), longest }));
            }
        }
        engines
    }
}
