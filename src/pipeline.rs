//! Parallel work whose results come out in order.
//!
//! Each rayon worker takes the next job, with a ticket, and sends its results to one sink, which
//! gets them in the order of the tickets. Errors wait their turn too, so the error that a run
//! reports does not depend on the number of threads.

mod jobs;
mod outbox;
mod relay;
mod wait;

use std::cell::Cell;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;

pub use jobs::Jobs;
pub use outbox::Outbox;
pub use relay::Relay;
pub use wait::lock;

use crate::Result;
use outbox::Line;

/// A sink's answer: go on, or end the run early and successfully.
pub type Flow = ControlFlow<()>;
/// The sink wants more.
pub const MORE: Result<Flow> = Ok(ControlFlow::Continue(()));

/// Runs `work` on every job that `next` gives, on one thread for each of the `workers`.
pub fn ordered<W: Send, J, T: Send>(
    workers: &mut [W],
    next: impl FnMut(&mut W) -> Option<J> + Send,
    work: impl Fn(&mut W, J, &Outbox<T>) -> Result<()> + Sync,
    mut sink: impl FnMut(T) -> Result<Flow> + Send,
) -> Result<()> {
    let line = Line::new(&mut sink, workers.len());
    let source = Mutex::new((next, 0));
    let serve = |worker: &mut W| {
        let _guards = (line.stop_on_panic(), Serving::start());
        loop {
            let mut source = lock(&source);
            if line.has_stopped() {
                return;
            }
            let Some(job) = source.0(worker) else { return };
            let outbox = Outbox::new(&line, source.1);
            source.1 += 1;
            drop(source);
            let outcome = work(worker, job, &outbox);
            outbox.close(outcome);
        }
    };
    match workers {
        [] => {}
        [only] => serve(only),
        [first, others @ ..] => rayon::scope(|scope| {
            // A sink that waits on rayon can have its thread pick up one of these. On top of a
            // worker it would wait for that worker for ever, so it leaves the jobs to the rest.
            for worker in others {
                scope.spawn(|_| {
                    if !SERVING.get() {
                        serve(worker)
                    }
                });
            }
            serve(first);
        }),
    }
    line.outcome()
}

thread_local! {
    static SERVING: Cell<bool> = const { Cell::new(false) };
}

/// Marks this thread as a worker's until it is dropped.
struct Serving(bool);

impl Serving {
    fn start() -> Self {
        Self(SERVING.replace(true))
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        SERVING.set(self.0);
    }
}

/// One worker for each thread of the current rayon pool.
pub fn workers<W: Default>() -> Vec<W> {
    (0..rayon::current_num_threads()).map(|_| W::default()).collect()
}

/// `range` in consecutive pieces of at most `size`.
pub fn pieces(range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> + Send {
    let end = range.end;
    range.step_by(size).map(move |start| start..end.min(start.saturating_add(size)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    fn run(threads: usize, fail_from: u32, stop_at: u32) -> (Vec<u32>, Result<()>) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (mut jobs, mut seen) = (0..500, Vec::new());
        let work = |_: &mut (), job: u32, outbox: &Outbox<u32>| {
            if job >= fail_from {
                return Err(Error::request(job));
            }
            (0..job % 4).try_for_each(|_| outbox.send(job))
        };
        let sink = |job| {
            seen.push(job);
            if job == stop_at { Ok(Flow::Break(())) } else { MORE }
        };
        let outcome = pool.install(|| ordered(&mut workers(), |_| jobs.next(), work, sink));
        (seen, outcome)
    }

    #[test]
    fn a_sink_may_wait_on_rayon_while_workers_are_still_to_start() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let (mut jobs, mut sum) = (0..100, 0);
        let sink = |job: u32| {
            rayon::yield_now();
            sum += job;
            MORE
        };
        pool.install(|| ordered(&mut [(); 3], |_| jobs.next(), |(), job, outbox| outbox.send(job), sink))
            .unwrap();
        assert_eq!(sum, 4950);
    }

    #[test]
    fn results_and_the_first_error_come_in_order() {
        let sent = |end| (0..end).flat_map(|job| vec![job; job as usize % 4]).collect::<Vec<_>>();
        for threads in [1, 2, 7] {
            assert_eq!(run(threads, 500, 500).0, sent(500));
            let (seen, outcome) = run(threads, 300, 500);
            assert_eq!((seen, outcome.unwrap_err().to_string()), (sent(300), "300".into()));
            let (seen, outcome) = run(threads, 102, 101);
            assert_eq!((seen, outcome.is_ok()), (sent(102), true));
        }
    }
}
