//! Waiting for another thread.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// Most waits are for the rest of another worker's block, which takes less time than waking a
/// sleeping thread. So a wait starts awake. docs/design.md has the measurement.
const SPINS: u32 = 200;
const YIELDS: u32 = 200;

/// A condition variable that remembers its notifications, so that none is missed between a
/// thread's look at some state and its wait.
#[derive(Default)]
pub struct Signal {
    notifications: AtomicU64,
    sleepers: AtomicUsize,
    bed: Mutex<()>,
    alarm: Condvar,
}

impl Signal {
    /// Read this before looking at the state, and give it to [`Signal::wait`].
    pub fn count(&self) -> u64 {
        self.notifications.load(SeqCst)
    }

    /// Returns once there has been a notification since `seen` was read.
    pub fn wait(&self, seen: u64) {
        for round in 0..SPINS + YIELDS {
            if self.count() != seen {
                return;
            }
            if round < SPINS { std::hint::spin_loop() } else { thread::yield_now() }
        }
        let mut bed = lock(&self.bed);
        self.sleepers.fetch_add(1, SeqCst);
        while self.count() == seen {
            bed = self.alarm.wait(bed).unwrap_or_else(PoisonError::into_inner);
        }
        self.sleepers.fetch_sub(1, SeqCst);
    }

    pub fn notify_one(&self) {
        self.notify(Condvar::notify_one);
    }

    pub fn notify_all(&self) {
        self.notify(Condvar::notify_all);
    }

    fn notify(&self, wake: fn(&Condvar)) {
        self.notifications.fetch_add(1, SeqCst);
        if self.sleepers.load(SeqCst) > 0 {
            let _bed = lock(&self.bed);
            wake(&self.alarm);
        }
    }
}

/// Locks a mutex, poisoned or not: the panic that poisoned it ends the run anyway.
pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
