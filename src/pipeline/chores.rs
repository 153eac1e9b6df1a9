//! Side jobs of a run, such as compressing a block. The run's own workers do them between their
//! jobs, so they need no threads of their own.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};

use super::signal::{Signal, lock};

/// Work for whichever thread gets to it first.
struct Chore(Mutex<Option<Box<dyn FnOnce() + Send>>>);

impl Chore {
    /// Tells whether this call did the work.
    fn run(&self) -> bool {
        let work = lock(&self.0).take();
        work.map(|work| work()).is_some()
    }
}

/// Where a run's workers find its chores.
#[derive(Default)]
pub struct ChoreBoard {
    chores: Mutex<VecDeque<Arc<Chore>>>,
    /// What idle workers wait on: it tells of a new chore, and of a job to take.
    pub work_arrived: Signal,
}

thread_local! {
    /// The board of the run that this thread works for.
    static BOARD: RefCell<Option<Arc<ChoreBoard>>> = const { RefCell::new(None) };
}

impl ChoreBoard {
    /// Does the oldest chore, and tells whether there was one.
    pub fn help(&self) -> bool {
        let chore = lock(&self.chores).pop_front();
        chore.map(|chore| chore.run()).is_some()
    }

    /// Whether this thread is a worker of some run.
    pub fn is_attended() -> bool {
        BOARD.with_borrow(Option::is_some)
    }

    /// Makes this the board that the thread posts its chores on, until the guard is dropped.
    pub fn attend(self: &Arc<Self>) -> impl Drop + use<> {
        struct Restore(Option<Arc<ChoreBoard>>);
        impl Drop for Restore {
            fn drop(&mut self) {
                BOARD.set(self.0.take());
            }
        }
        Restore(BOARD.replace(Some(self.clone())))
    }
}

/// Chores whose results are taken in order.
pub struct ChoreQueue<T> {
    pending: VecDeque<(Arc<Chore>, Receiver<T>)>,
}

impl<T: Send + 'static> ChoreQueue<T> {
    pub fn new() -> Self {
        Self { pending: VecDeque::new() }
    }

    /// Whether enough chores are under way to keep every thread busy.
    pub fn is_full(&self) -> bool {
        let has_helpers = ChoreBoard::is_attended() || rayon::current_thread_index().is_some();
        let helpers = if has_helpers { rayon::current_num_threads() - 1 } else { 0 };
        self.pending.len() > 4 * helpers
    }

    pub fn submit(&mut self, work: impl FnOnce() -> T + Send + 'static) {
        let (sender, receiver) = channel();
        // The send fails only if the queue was dropped, and then nobody wants the result.
        let chore = Arc::new(Chore(Mutex::new(Some(Box::new(move || drop(sender.send(work())))))));
        self.pending.push_back((chore.clone(), receiver));
        if let Some(board) = BOARD.with_borrow(Option::clone) {
            lock(&board.chores).push_back(chore);
            board.work_arrived.notify_one();
        } else if rayon::current_thread_index().is_some() && rayon::current_num_threads() > 1 {
            rayon::spawn(move || {
                chore.run();
            });
        }
    }

    /// The result of the oldest chore. While another thread has that one, this does later ones.
    pub fn take(&mut self) -> Option<T> {
        let (oldest, result) = self.pending.pop_front()?;
        oldest.run();
        for (later, _) in &self.pending {
            if let Ok(result) = result.try_recv() {
                return Some(result);
            }
            later.run();
        }
        Some(result.recv().expect("a chore always sends its result"))
    }
}
