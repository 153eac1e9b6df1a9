//! Correcting the plan during a search.
//!
//! The planner assumes a typical genome. In text that is richer in A and T, or more repetitive,
//! seeds match more often in vain. Each thread counts that waste, and once it has cost more than a
//! new plan would, has the planner try again with what was seen. The text may change back, as after
//! a satellite, so a corrected plan lapses in time. Each change doubles what the next must be worth.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use super::algorithm::Algorithm;
use super::pattern::Patterns;
use super::plan::{Engines, Plan, Task};
use super::planner::costs::{CANDIDATE, STORING_A_SEED, TextModel};
use super::planner::{self, Planner};
use crate::Result;
use crate::pipeline::lock;
use crate::simd::Simd;

/// The nanoseconds that planning takes, and that it takes for each piece.
const PLANNING: f64 = 200_000.0;
const PLANNING_A_PIECE: f64 = 100.0;
/// The share of a plan's cost that may be wasted without a correction.
const TOLERANCE: f64 = 0.15;
/// A corrected plan lapses when its caution has cost this many times what a change must be worth.
const LAPSE: f64 = 32.0;

/// A scanner's current plan.
pub struct Tuner {
    algorithm: Algorithm,
    simd: Simd,
    /// What the first plan was expected to cost for each base.
    pub usual_cost: f64,
    current: Mutex<Arc<Setup>>,
}

pub struct Setup {
    pub plan: Plan,
    text: TextModel,
    pub changes: i32,
    is_replaced: AtomicBool,
    /// Set up by the first search that needs them, which a query of an index may never be.
    engines: OnceLock<Engines>,
}

/// One thread's plan, and what it has seen under it.
pub struct Observer {
    pub setup: Arc<Setup>,
    pub bases: u64,
    /// For each task, the candidates that were verified in vain.
    pub misses: Vec<u64>,
    /// The nanoseconds spent on the pieces of patterns with edits, and on windows without a hit.
    pub window_cost: f64,
}

impl Setup {
    fn new(
        patterns: &Patterns,
        text: TextModel,
        algorithm: Algorithm,
        simd: Simd,
        changes: i32,
    ) -> Arc<Self> {
        let plan = Planner::new(patterns, &text, simd).plan(algorithm);
        Arc::new(Self { plan, text, changes, is_replaced: AtomicBool::new(false), engines: OnceLock::new() })
    }
}

impl Tuner {
    pub fn new(patterns: &Patterns, algorithm: Algorithm, simd: Simd) -> Result<Self> {
        planner::check(patterns, algorithm)?;
        let setup = Setup::new(patterns, TextModel::default(), algorithm, simd, 0);
        Ok(Self { algorithm, simd, usual_cost: setup.plan.cost, current: Mutex::new(setup) })
    }

    pub fn current(&self) -> Arc<Setup> {
        lock(&self.current).clone()
    }

    pub fn observer(&self) -> Observer {
        let setup = self.current();
        Observer { misses: vec![0; setup.plan.tasks.len()], setup, bases: 0, window_cost: 0.0 }
    }

    pub fn engines<'a>(&self, setup: &'a Setup, patterns: &Patterns) -> &'a Engines {
        setup.engines.get_or_init(|| setup.plan.engines(patterns, self.simd))
    }

    /// Between two blocks: changes the plan if that is due, and takes up another thread's change.
    pub fn review(&self, observer: &mut Observer, patterns: &Patterns) {
        if self.algorithm == Algorithm::Auto
            && let Some(text) = observer.correction(self.usual_cost, patterns)
        {
            let mut current = lock(&self.current);
            if !observer.setup.is_replaced.swap(true, Ordering::Relaxed) {
                *current = Setup::new(patterns, text, self.algorithm, self.simd, current.changes + 1);
            }
        }
        if observer.setup.is_replaced.load(Ordering::Relaxed) {
            *observer = self.observer();
        }
    }
}

impl Observer {
    /// The text to plan for, if a new plan is due.
    fn correction(&self, usual_cost: f64, patterns: &Patterns) -> Option<TextModel> {
        let (Setup { plan, text, changes, .. }, bases) = (&*self.setup, self.bases as f64);
        let passes = || {
            plan.tasks.iter().zip(&self.misses).filter_map(|(task, &misses)| match task {
                Task::Seeded(task) => Some((task, misses as f64)),
                _ => None,
            })
        };
        let building: f64 = passes().map(|(task, _)| task.seeds * STORING_A_SEED).sum();
        let worth = (PLANNING + PLANNING_A_PIECE * patterns.pieces.list.len() as f64 + building)
            * 2_f64.powi(*changes);
        let in_passes: f64 =
            passes().map(|(task, misses)| (misses - task.candidates * bases).max(0.0) * CANDIDATE).sum();
        let in_windows = (self.window_cost - plan.window_cost * bases).max(0.0);
        if in_passes + in_windows < worth.max(TOLERANCE * plan.cost * bases) {
            let has_lapsed = (plan.cost - usual_cost) * bases > LAPSE * worth;
            return has_lapsed.then(TextModel::default);
        }
        let mut text = text.clone();
        if in_windows > in_passes {
            text.piece_excess *= self.window_cost / (plan.window_cost * bases).max(1.0);
        } else {
            for (task, misses) in passes() {
                let seen = self.setup.text.chance(task.pass.key_len) * misses / (task.candidates * bases);
                text.raise(task.pass.key_len, (seen / text.chance(task.pass.key_len)).max(1.0));
            }
        }
        Some(text)
    }
}
