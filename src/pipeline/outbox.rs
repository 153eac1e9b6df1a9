//! Putting the workers' results back in order.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};

use super::{Flow, lock, wait};
use crate::{Error, Result};

type Sink<'a, T> = dyn FnMut(T) -> Result<Flow> + Send + 'a;

/// The results that wait for the sink. Whichever worker finds some that are due delivers them.
pub(super) struct Line<'a, T> {
    queue: Mutex<Queue<T>>,
    sink: Mutex<&'a mut Sink<'a, T>>,
    /// The ticket of the queue's first slot.
    head: AtomicU64,
    /// The results in the queue. Senders pause above `capacity`, which bounds memory.
    waiting: AtomicUsize,
    capacity: usize,
    delivering: AtomicBool,
    stopped: AtomicBool,
}

struct Queue<T> {
    slots: VecDeque<Slot<T>>,
    error: Option<Error>,
}

struct Slot<T> {
    results: VecDeque<Result<T>>,
    closed: bool,
}

impl<'a, T> Line<'a, T> {
    pub fn new(sink: &'a mut Sink<'a, T>, workers: usize) -> Self {
        Self {
            queue: Mutex::new(Queue { slots: VecDeque::new(), error: None }),
            sink: Mutex::new(sink),
            head: AtomicU64::new(0),
            waiting: AtomicUsize::new(0),
            capacity: 2 * workers + 4,
            delivering: AtomicBool::new(false),
            stopped: AtomicBool::new(false),
        }
    }

    pub fn has_stopped(&self) -> bool {
        self.stopped.load(SeqCst)
    }

    /// A guard that releases the other workers if this one panics.
    pub fn stop_on_panic(&self) -> impl Drop {
        struct Guard<'a>(&'a AtomicBool);
        impl Drop for Guard<'_> {
            fn drop(&mut self) {
                self.0.fetch_or(std::thread::panicking(), SeqCst);
            }
        }
        Guard(&self.stopped)
    }

    pub fn outcome(&self) -> Result<()> {
        lock(&self.queue).error.take().map_or(Ok(()), Err)
    }

    fn post(&self, ticket: u64, result: Option<Result<T>>, closed: bool) {
        let mut queue = lock(&self.queue);
        let index = (ticket - self.head.load(SeqCst)) as usize;
        while queue.slots.len() <= index {
            queue.slots.push_back(Slot { results: VecDeque::new(), closed: false });
        }
        self.waiting.fetch_add(result.iter().len(), SeqCst);
        queue.slots[index].results.extend(result);
        queue.slots[index].closed = closed;
        if self.delivering.swap(true, SeqCst) {
            return;
        }
        while let Some(slot) = queue.slots.front_mut().filter(|_| !self.has_stopped()) {
            if let Some(result) = slot.results.pop_front() {
                drop(queue);
                let flow = result.and_then(|item| lock(&self.sink)(item));
                self.waiting.fetch_sub(1, SeqCst);
                queue = lock(&self.queue);
                if !matches!(flow, Ok(Flow::Continue(()))) {
                    queue.error = flow.err();
                    self.stopped.store(true, SeqCst);
                }
            } else if slot.closed {
                queue.slots.pop_front();
                self.head.fetch_add(1, SeqCst);
            } else {
                break;
            }
        }
        self.delivering.store(false, SeqCst);
    }
}

/// Where one job sends its results.
pub struct Outbox<'a, 'b, T> {
    line: &'a Line<'b, T>,
    ticket: u64,
}

impl<'a, 'b, T> Outbox<'a, 'b, T> {
    pub(super) fn new(line: &'a Line<'b, T>, ticket: u64) -> Self {
        Self { line, ticket }
    }

    pub(super) fn ticket(&self) -> u64 {
        self.ticket
    }

    pub(super) fn has_stopped(&self) -> bool {
        self.line.has_stopped()
    }

    /// Queues a result. It fails once the run has stopped; the job should then just return.
    pub fn send(&self, result: T) -> Result<()> {
        let line = self.line;
        line.post(self.ticket, Some(Ok(result)), false);
        // The oldest job must go on however full the queue is, since all the rest waits for it.
        let holds_up_the_rest = || line.head.load(SeqCst) == self.ticket && !line.delivering.load(SeqCst);
        wait::until(|| {
            line.waiting.load(SeqCst) <= line.capacity || holds_up_the_rest() || line.has_stopped()
        });
        if line.has_stopped() { Err(Error::closed()) } else { Ok(()) }
    }

    pub(super) fn close(self, outcome: Result<()>) {
        self.line.post(self.ticket, outcome.err().map(Err), true);
    }
}
