//! Messages and the progress bar, on standard error.

use std::io::{IsTerminal, Write, stderr};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use dnasift::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(600);
const TICK: Duration = Duration::from_millis(150);

/// Prints a line. There is nowhere to report a failure to.
pub fn say(line: &str) {
    let _ = writeln!(stderr(), "{line}");
}

pub struct Console {
    quiet: bool,
    verbose: bool,
    bar: ProgressBar,
    ended: Arc<AtomicBool>,
    started: Instant,
}

impl Console {
    pub fn new(quiet: bool, verbose: bool) -> Self {
        Self { quiet, verbose, bar: ProgressBar::hidden(), ended: Arc::default(), started: Instant::now() }
    }

    /// Shows progress from now on, if standard error is a terminal and the work lasts.
    pub fn show_progress(&self) {
        if self.quiet || !stderr().is_terminal() {
            return;
        }
        let (bar, ended) = (self.bar.clone(), self.ended.clone());
        // The run does as well without a bar.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(PATIENCE);
            if !ended.load(Ordering::SeqCst) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(TICK);
            }
        });
    }

    pub fn close(&self) {
        self.ended.store(true, Ordering::SeqCst);
        self.bar.finish_and_clear();
    }

    /// A line for `--verbose`.
    pub fn detail(&self, line: &str) {
        if self.verbose && !self.quiet {
            self.bar.suspend(|| say(line));
        }
    }

    pub fn warn(&self, message: &str) {
        if !self.quiet {
            self.bar.suspend(|| say(&format!("warning: {message}")));
        }
    }

    pub fn show(&self, progress: Progress) {
        match progress {
            Progress::Reading(Some(bytes)) => {
                self.start(
                    "reading",
                    bytes,
                    "{msg} {wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left",
                );
            }
            Progress::Reading(None) => {
                self.start("reading", 0, "{spinner} {msg}: {bytes}, {bytes_per_sec}, {elapsed}")
            }
            Progress::Stage(name, Some(steps)) => {
                self.start(name, steps, "{msg} {wide_bar} {percent}%, {eta} left")
            }
            Progress::Stage(name, None) => self.start(name, 0, "{spinner} {msg}, {elapsed}"),
            Progress::Advance(steps) => self.bar.inc(steps),
            Progress::Detail(line) => self.detail(line),
            _ => {}
        }
    }

    fn start(&self, stage: &str, steps: u64, template: &str) {
        self.detail(&format!("{stage}, from {:.2} s", self.started.elapsed().as_secs_f64()));
        self.bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        self.bar.set_message(stage.to_owned());
        self.bar.set_length(steps);
        self.bar.reset();
    }
}
