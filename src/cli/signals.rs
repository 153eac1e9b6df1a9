//! Ending early without leaving unfinished files behind.

use std::{fs, panic, process, thread};

use anyhow::{Context, Result};
use dnasift::process::abandon_outputs;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::console::say;

/// Removes unfinished files on Ctrl-C and the like, then dies of the signal as shells expect.
pub fn watch(writes_files: bool) -> Result<()> {
    if !writes_files {
        return Ok(());
    }
    // A signal that was ignored at the start, as by `nohup`, stays ignored. Only Linux tells which.
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_wanted = |&signal: &i32| mask.map_or(signal != SIGHUP, |mask| mask >> (signal - 1) & 1 == 0);
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP, SIGXFSZ].into_iter().filter(is_wanted))?;
    let watcher = move || {
        // Once SIGXFSZ is caught, a write past the size limit fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            abandon_outputs();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            process::exit(128 + signal);
        }
    };
    thread::Builder::new().spawn(watcher).map(drop).context("cannot start a thread")
}

/// Turns a panic, which is always a bug, into a plain failure.
pub fn report_panics() {
    panic::set_hook(Box::new(|info| {
        let cause = info.to_string().replace('\n', " ");
        say(&format!("error: dnasift has a bug ({cause}); please report it, with the command that you ran"));
        abandon_outputs();
        process::exit(1);
    }));
}
