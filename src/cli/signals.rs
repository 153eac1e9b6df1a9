//! Ending early without leaving unfinished files behind.

use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, io, panic, process, thread};

use anyhow::{Context, Result};
use dnasift::process::{abandon_outputs, on_memory_fault};
use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::console::say;

/// What terminals and batch schedulers end a job with.
const ENDING_SIGNALS: [i32; 8] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];

/// Removes unfinished files on Ctrl-C and the like, then dies of the signal as shells expect.
pub fn watch(writes_files: bool) -> Result<()> {
    // The system drops a signal that a container's first process does not handle, even its own.
    let is_first_process = process::id() == 1;
    if !writes_files && !is_first_process {
        return Ok(());
    }
    let ignored = ignored_signals();
    let wanted = ENDING_SIGNALS.into_iter().chain([SIGXFSZ]).filter(|&signal| ignored & bit(signal) == 0);
    let mut signals = Signals::new(wanted)?;
    let watcher = move || {
        // Once SIGXFSZ is caught, a write past the size limit fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            abandon_outputs();
            if !is_first_process {
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
            process::exit(128 + signal);
        }
    };
    thread::Builder::new().spawn(watcher).map(drop).context("cannot start a thread")
}

fn bit(signal: i32) -> u64 {
    1 << (signal - 1)
}

/// A signal that was ignored at the start, as by `nohup`, stays ignored. Only Linux tells which are.
fn ignored_signals() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(bit(SIGHUP))
}

/// Turns a panic, which is always a bug, and a fault of memory into plain failures.
pub fn report_crashes() {
    panic::set_hook(Box::new(|info| {
        let cause = info.to_string().replace('\n', " ");
        say(&format!("error: dnasift has a bug ({cause}); please report it, with the command that you ran"));
        abandon_outputs();
        process::exit(1);
    }));
    on_memory_fault(|message| {
        // Several threads may fail at once. The first one ends the process.
        static HAS_FAILED: AtomicBool = AtomicBool::new(false);
        while HAS_FAILED.swap(true, Ordering::SeqCst) {
            thread::sleep(std::time::Duration::from_secs(1));
        }
        for part in ["error: "].iter().chain(message).chain(&["\n"]) {
            let _ = nix::unistd::write(io::stderr(), part.as_bytes());
        }
        abandon_outputs();
    });
}
