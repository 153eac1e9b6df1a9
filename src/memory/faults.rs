//! Two faults of memory that would end a process with no word of the remedy, and with its
//! unfinished files left behind: an allocation that fails, and a mapped file that is cut short.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;

/// What to do when memory runs out.
pub const REMEDY: &str =
    "allow the job more, or ask for less: a lower --max-memory, fewer threads, or fewer motifs in one run";

static HANDLER: OnceLock<fn(&[&str])> = OnceLock::new();

/// Has `handler` called, with the parts of a message, when an allocation of [`GuardedAllocator`]
/// fails or an open index is cut short. The process then exits with status 1. The handler must not
/// allocate. Only the first call has an effect.
pub fn on_memory_fault(handler: fn(&[&str])) {
    extern "C" fn on_lost_page(_signal: libc::c_int) {
        fail(&["the index changed while it was read; run again once nothing writes to it"]);
    }

    if HANDLER.set(handler).is_ok() {
        // SAFETY: the function has the type that `signal` asks for, and never returns. SIGBUS comes
        // from a read of the map, so the thread is in no allocator or lock that the handler needs.
        unsafe { libc::signal(libc::SIGBUS, on_lost_page as *const () as libc::sighandler_t) };
    }
}

fn fail(message: &[&str]) {
    if let Some(handler) = HANDLER.get() {
        handler(message);
        // SAFETY: it only ends the process. Unlike `exit`, it runs nothing that could allocate.
        unsafe { libc::_exit(1) }
    }
}

/// The system's allocator, for `#[global_allocator]`, with failures reported to [`on_memory_fault`].
#[derive(Clone, Copy, Debug, Default)]
pub struct GuardedAllocator;

#[inline]
fn checked(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        fail(&["out of memory; ", REMEDY]);
    }
    memory
}

// SAFETY: every call goes to the system's allocator, and its result comes back unchanged.
unsafe impl GlobalAlloc for GuardedAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(unsafe { System.realloc(memory, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// Ends the process as a failed allocation does.
pub fn out_of_memory() -> ! {
    checked(std::ptr::null_mut());
    std::alloc::handle_alloc_error(Layout::new::<u8>())
}
