//! State that passes from each job to the next.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Outbox, lock, wait};
use crate::{Error, Result};

/// State that every job of a run must visit exactly once, in the order of the tickets.
pub struct Relay<S> {
    turn: AtomicU64,
    state: Mutex<S>,
}

impl<S> Relay<S> {
    pub fn new(state: S) -> Self {
        Self { turn: AtomicU64::new(0), state: Mutex::new(state) }
    }

    /// Waits for the earlier jobs, then visits the state. After an error no later job gets a turn.
    pub fn visit<T, R>(&self, job: &Outbox<T>, visit: impl FnOnce(&mut S) -> Result<R>) -> Result<R> {
        wait::until(|| self.turn.load(Ordering::Acquire) == job.ticket() || job.has_stopped());
        if job.has_stopped() {
            return Err(Error::closed());
        }
        let result = visit(&mut lock(&self.state))?;
        self.turn.fetch_add(1, Ordering::Release);
        Ok(result)
    }
}
