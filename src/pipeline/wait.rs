//! Waiting for another worker. Most waits are shorter than the time a sleeping thread takes to
//! wake, so each starts awake.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

const SPINS: u32 = 200;

/// Polls `ready` while that is worth staying awake for.
fn briefly<T>(yields: u32, mut ready: impl FnMut() -> Option<T>) -> Option<T> {
    (0..SPINS + yields).find_map(|round| {
        match round {
            0 => {}
            1..SPINS => std::hint::spin_loop(),
            _ => thread::yield_now(),
        }
        ready()
    })
}

/// Returns once `ready` holds.
pub fn until(ready: impl Fn() -> bool) {
    briefly(600, || ready().then_some(()));
    let mut pause = Duration::from_micros(50);
    while !ready() {
        thread::sleep(pause);
        pause = (pause + pause / 8).min(Duration::from_millis(10));
    }
}

/// Locks a mutex, poisoned or not: the panic that poisoned it ends the run anyway.
pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    briefly(40, || mutex.try_lock().ok())
        .unwrap_or_else(|| mutex.lock().unwrap_or_else(PoisonError::into_inner))
}
