//! Background jobs whose results are taken in order, for compressing and decompressing.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, channel};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// A queue of jobs on a pool of its own. It is used from inside the block pipeline, whose workers
/// occupy the main pool and wait for these results.
pub struct Jobs<T> {
    /// With one thread, or if no more can be started, jobs run as they are submitted.
    pool: Option<ThreadPool>,
    results: VecDeque<Receiver<T>>,
}

impl<T: Send + 'static> Jobs<T> {
    pub fn new() -> Self {
        let threads = rayon::current_num_threads();
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        Self { pool: pool.and_then(Result::ok), results: VecDeque::new() }
    }

    /// Whether enough jobs are under way to keep every thread busy.
    pub fn is_full(&self) -> bool {
        self.results.len() > self.pool.as_ref().map_or(0, |pool| 4 * pool.current_num_threads())
    }

    pub fn submit(&mut self, job: impl FnOnce() -> T + Send + 'static) {
        let (sender, receiver) = channel();
        // The send fails only if the queue was dropped, and then nobody wants the result.
        let run = move || drop(sender.send(job()));
        match &self.pool {
            Some(pool) => pool.spawn_fifo(run),
            None => run(),
        }
        self.results.push_back(receiver);
    }

    /// Waits for the oldest job.
    pub fn take(&mut self) -> Option<T> {
        let oldest = self.results.pop_front()?;
        Some(oldest.recv().expect("a job always sends its result"))
    }
}
