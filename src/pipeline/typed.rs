//! The pipeline as its users see it: with their own types for workers' state, jobs and results.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Mutex;

use super::crew::{Job, run_lanes};
use super::queue::{Flow, LaneOrder, Parcel, USUAL_WEIGHT};
use super::signal::lock;
use super::source::Source;
use crate::Result;
use crate::dna::{Block, BlockShape};

/// Where a job sends its results. A send fails once the run has stopped; the job should then return.
pub struct Outbox<'a, 'b, T> {
    job: &'a Job<'a, 'b>,
    result: PhantomData<T>,
}

impl<T: Send + 'static> Outbox<'_, '_, T> {
    pub fn send(&self, result: T) -> Result<()> {
        self.job.send(Box::new(result), USUAL_WEIGHT)
    }

    /// Sends a result whose size is known. Many small ones may wait, so later inputs get further ahead.
    pub fn send_sized(&self, result: T, bytes: usize) -> Result<()> {
        const BOOKKEEPING: usize = 1 << 10;
        self.job.send(Box::new(result), bytes + BOOKKEEPING)
    }
}

fn unpack<T: 'static>(parcel: Parcel) -> T {
    *parcel.downcast().expect("an outbox only sends the sink's type")
}

/// Runs `work` on every job that `next` gives, on one thread for each of the `workers`, and gives
/// the results to `sink` in the order of the jobs.
pub fn ordered<W: Send, J, T: Send + 'static>(
    workers: &mut [W],
    next: impl FnMut(&mut W) -> Option<J> + Send,
    work: impl Fn(&mut W, J, &Outbox<T>) -> Result<()> + Sync,
    mut sink: impl FnMut(T) -> Result<Flow> + Send,
) -> Result<()> {
    let workers: Vec<_> = workers.iter_mut().map(Mutex::new).collect();
    let next = Mutex::new(next);
    let run = |job: &Job| {
        let mut worker = lock(&workers[job.worker]);
        let Some(task) = lock(&next)(&mut worker) else { return Ok(()) };
        job.release_lane(true);
        work(&mut worker, task, &Outbox { job, result: PhantomData })
    };
    run_lanes(1, LaneOrder::OneByOne, workers.len(), &run, &mut |parcel| sink(unpack(parcel)))
}

/// As [`ordered`], for the blocks of a source.
pub fn process_blocks<W: Send, T: Send + 'static>(
    source: &dyn Source,
    shape: &BlockShape,
    workers: &mut [W],
    work: impl Fn(&mut W, &Block, &Outbox<T>) -> Result<()> + Sync,
    mut sink: impl FnMut(T) -> Result<Flow> + Send,
) -> Result<()> {
    let workers: Vec<_> = workers.iter_mut().map(Mutex::new).collect();
    let run = |job: &Job, block: &Block| {
        work(&mut lock(&workers[job.worker]), block, &Outbox { job, result: PhantomData })
    };
    source.run(shape, workers.len(), &run, &mut |parcel| sink(unpack(parcel)))
}

/// One worker's state for each thread of the current rayon pool.
pub fn workers<W: Default>() -> Vec<W> {
    (0..rayon::current_num_threads()).map(|_| W::default()).collect()
}

/// `range` in consecutive pieces of at most `size`.
pub fn pieces(range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> + Send {
    let end = range.end;
    range.step_by(size).map(move |start| start..end.min(start.saturating_add(size)))
}
