//! How a run tells its caller what is happening, since the library never prints.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::pipeline::lock;
use crate::{Error, ErrorKind, Result};

/// Hears of one run's warnings and progress. Clones share the warnings.
///
/// Give one monitor to the readers of motifs and then to the command, and the command's
/// [`Summary`](crate::Summary) lists the warnings of both.
///
/// ```
/// use dnasift::{Input, Monitor, Motif, Output, Scan, Scanner, Table};
///
/// let scanner = Scanner::builder().circular_id("typo").build(&[Motif::new("GAATTC")?])?;
/// let monitor = Monitor::new().on_warning(|warning| eprintln!("warning: {warning}"));
/// let table = Table::new(Output::writer("nowhere", std::io::sink()));
/// let summary = Scan::new(&scanner, &[Input::path("data/lambda.fa")]).monitor(&monitor).write(table)?;
/// assert!(summary.warnings()[0].contains("typo"));
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Monitor {
    on_warning: Option<Arc<WarningHandler>>,
    on_progress: Option<Arc<ProgressHandler>>,
    strict: bool,
    warnings: Arc<Mutex<Vec<String>>>,
    cancelled: Arc<AtomicBool>,
}

type WarningHandler = dyn Fn(&str) + Send + Sync;
type ProgressHandler = dyn Fn(Progress) + Send + Sync;

/// A step of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// Reading starts. Each step is a byte of the inputs, whose total is given if it is known.
    Reading(Option<u64>),
    /// Another stage starts: its name, and its steps if they are known.
    Stage(&'a str, Option<u64>),
    /// This many more steps are done.
    Advance(u64),
    /// A line that says how the work is done, and why.
    Detail(&'a str),
}

impl Monitor {
    /// A monitor that only keeps the warnings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `handler` with each warning as it arises, from any thread.
    pub fn on_warning(mut self, handler: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.on_warning = Some(Arc::new(handler));
        self
    }

    /// Calls `handler` at each step, from any thread.
    pub fn on_progress(mut self, handler: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.on_progress = Some(Arc::new(handler));
        self
    }

    /// Makes a warning an error: the run fails, and no output file appears.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Adds a warning to the run's.
    pub fn warn(&self, warning: impl fmt::Display) {
        let warning = warning.to_string();
        if let Some(handler) = self.on_warning.as_ref().filter(|_| !self.strict) {
            handler(&warning);
        }
        lock(&self.warnings).push(warning);
    }

    /// Makes the run fail soon with [`ErrorKind::Closed`]. Call it on a clone, from another thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Sorted, since inputs that are read side by side warn in any order.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings = lock(&self.warnings).clone();
        warnings.sort();
        warnings
    }

    pub(crate) fn report(&self, progress: Progress) {
        if let Some(handler) = &self.on_progress {
            handler(progress);
        }
    }

    pub(crate) fn stage(&self, name: &str) -> Result<()> {
        self.report(Progress::Stage(name, None));
        self.check()
    }

    pub(crate) fn detail(&self, line: &str) {
        self.report(Progress::Detail(line));
    }

    /// Fails if the run must not go on. Long work asks this often, and so does the end of a run.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Error::closed());
        }
        let warnings = if self.strict { self.warnings() } else { Vec::new() };
        if warnings.is_empty() {
            return Ok(());
        }
        let message = format!("--strict allows no warning: {}", warnings.join("\n    and: "));
        Err(Error::new(ErrorKind::Input, message))
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("strict", &self.strict).field("warnings", &self.warnings()).finish()
    }
}
