//! The workers of one run: they claim jobs, wait for each other, and deliver results.

use std::cell::Cell;
use std::sync::{Arc, Mutex, MutexGuard};

use super::chores::ChoreBoard;
use super::queue::{Flow, LaneOrder, Parcel, ReorderQueue, Ticket};
use super::signal::{Signal, lock};
use crate::{Error, Result};

/// A sink of results whose type is erased.
pub type RawSink<'a> = dyn FnMut(Parcel) -> Result<Flow> + Send + 'a;

struct Crew<'a> {
    queue: Mutex<ReorderQueue>,
    sink: Mutex<&'a mut RawSink<'a>>,
    error: Mutex<Option<Error>>,
    board: Arc<ChoreBoard>,
    /// What a job waits on for its turn, or for room.
    advanced: Signal,
}

/// One job. It starts with its lane claimed: no other worker reads that lane until it is released.
pub struct Job<'a, 'b> {
    crew: &'a Crew<'b>,
    ticket: Ticket,
    holds_lane: Cell<bool>,
    /// The worker that runs it, from 0.
    pub worker: usize,
}

/// Runs `work` again and again on each lane, until it [releases](Job::release_lane) the lane as
/// having no more, or returns without releasing it.
pub fn run_lanes(
    lanes: usize,
    order: LaneOrder,
    workers: usize,
    work: &(dyn Fn(&Job) -> Result<()> + Sync),
    sink: &mut RawSink,
) -> Result<()> {
    let crew = Crew {
        queue: Mutex::new(ReorderQueue::new(lanes, order)),
        sink: Mutex::new(sink),
        error: Mutex::default(),
        board: Arc::default(),
        advanced: Signal::default(),
    };
    if workers <= 1 {
        crew.serve(0, work);
    } else {
        rayon::scope(|scope| {
            for worker in 1..workers {
                let crew = &crew;
                // A sink that waits on rayon can have its thread pick up one of these. On top of a
                // worker it would wait for that worker for ever, so it leaves the jobs to the rest.
                scope.spawn(move |_| {
                    if !ChoreBoard::is_attended() {
                        crew.serve(worker, work);
                    }
                });
            }
            crew.serve(0, work);
        });
    }
    lock(&crew.error).take().map_or(Ok(()), Err)
}

impl Crew<'_> {
    fn serve(&self, worker: usize, work: &dyn Fn(&Job) -> Result<()>) {
        let _guards = (StopOnPanic(self), self.board.attend());
        lock(&self.queue).workers += 1;
        while let Some(ticket) = self.next_ticket() {
            let job = Job { crew: self, ticket, holds_lane: Cell::new(true), worker };
            let outcome = work(&job);
            let mut queue = lock(&self.queue);
            queue.close(ticket, outcome);
            if job.holds_lane.get() {
                queue.release(ticket.lane, false);
            }
            self.deliver(queue);
        }
        self.board.work_arrived.notify_all();
    }

    fn next_ticket(&self) -> Option<Ticket> {
        loop {
            let seen = self.board.work_arrived.count();
            if self.board.help() {
                continue;
            }
            let mut queue = lock(&self.queue);
            if queue.is_finished() {
                return None;
            } else if let Some(ticket) = queue.claim() {
                return Some(ticket);
            }
            drop(queue);
            self.board.work_arrived.wait(seen);
        }
    }

    /// Gives the sink the results that are due, unless another worker is doing that.
    fn deliver<'a>(&'a self, mut queue: MutexGuard<'a, ReorderQueue>) {
        if !queue.is_delivering {
            queue.is_delivering = true;
            while let Some(result) = queue.pop_due() {
                drop(queue);
                self.announce();
                let flow = result.and_then(|parcel| lock(&self.sink)(parcel));
                queue = lock(&self.queue);
                match flow {
                    Ok(Flow::Continue) => {}
                    Ok(Flow::SwitchTo(lane)) => queue.switch_to(lane),
                    Ok(Flow::Stop) | Err(_) => {
                        queue.has_stopped = true;
                        *lock(&self.error) = flow.err();
                    }
                }
            }
            queue.is_delivering = false;
        }
        drop(queue);
        self.announce();
    }

    /// Tells the waiting workers that the queue has moved on.
    fn announce(&self) {
        self.advanced.notify_all();
        self.board.work_arrived.notify_one();
    }
}

/// Releases the other workers if this one panics.
struct StopOnPanic<'a, 'b>(&'a Crew<'b>);

impl Drop for StopOnPanic<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.queue).has_stopped = true;
            self.0.advanced.notify_all();
            self.0.board.work_arrived.notify_all();
        }
    }
}

impl Job<'_, '_> {
    pub fn lane(&self) -> usize {
        self.ticket.lane
    }

    /// Lets another worker take the lane's next job, if it has more.
    pub fn release_lane(&self, has_more: bool) {
        self.holds_lane.set(false);
        lock(&self.crew.queue).release(self.ticket.lane, has_more);
        self.crew.board.work_arrived.notify_one();
    }

    /// Runs `step` after the steps of the lane's earlier jobs. If one job of a lane has such a
    /// step, all must have one, and take it before they send anything.
    pub fn in_turn<R>(&self, step: impl FnOnce() -> Result<R>) -> Result<R> {
        self.wait_until(ReorderQueue::is_turn_of)?;
        let result = step()?;
        lock(&self.crew.queue).pass_turn(self.ticket);
        self.crew.advanced.notify_all();
        Ok(result)
    }

    /// Queues a result of about `weight` bytes. It fails once the run has stopped; the job should
    /// then just return.
    pub(super) fn send(&self, parcel: Parcel, weight: usize) -> Result<()> {
        let mut queue = lock(&self.crew.queue);
        queue.push(self.ticket, Ok(parcel), weight);
        self.crew.deliver(queue);
        self.wait_until(ReorderQueue::has_room)
    }

    fn wait_until(&self, is_ready: fn(&ReorderQueue, Ticket) -> bool) -> Result<()> {
        loop {
            let seen = self.crew.advanced.count();
            let queue = lock(&self.crew.queue);
            if queue.is_void(self.ticket) {
                return Err(Error::closed());
            } else if is_ready(&queue, self.ticket) {
                return Ok(());
            }
            drop(queue);
            if !self.crew.board.help() {
                self.crew.advanced.wait(seen);
            }
        }
    }
}
