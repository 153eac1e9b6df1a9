//! A command that runs on threads of its own, while Python's thread waits for its rows and for Ctrl-C.

use std::num::NonZeroU16;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use arrow_array::RecordBatch;
use dnasift::{Column, Monitor, Table, TableVisitor, Value};
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;

use crate::batches::{BatchBuilder, Batches};
use crate::errors::raise;
use crate::keywords::Keywords;

/// How often Python's signals are looked at.
const TICK: Duration = Duration::from_millis(30);
/// How long a cancelled command is waited for. One that is stuck on a pipe is left to end by itself.
const GRACE: Duration = Duration::from_secs(1);

enum Event {
    Rows(RecordBatch),
    Ended(PyResult<()>),
}

/// A job that has not started.
pub struct JobPlan {
    pub monitor: Monitor,
    warnings: Arc<Mutex<Vec<String>>>,
    threads: usize,
}

impl JobPlan {
    pub fn take(keywords: &Keywords) -> PyResult<Self> {
        dnasift::process::instruction_set().map_err(raise)?;
        let warnings: Arc<Mutex<Vec<String>>> = Arc::default();
        let heard = warnings.clone();
        let monitor = Monitor::new().strict(keywords.flag("strict")?).on_warning(move |warning| {
            heard.lock().unwrap_or_else(PoisonError::into_inner).push(warning.to_owned())
        });
        Ok(Self {
            monitor,
            warnings,
            threads: crate::cli::program::threads(keywords.take::<NonZeroU16>("threads")?),
        })
    }

    /// Each job has a pool of its own, since the global one would not survive a `fork`.
    pub fn start(
        self,
        work: impl FnOnce(Table<'static>) -> dnasift::Result<()> + Send + 'static,
    ) -> PyResult<Job> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let (sender, events) = sync_channel(2);
        pool.map_err(|error| PyOSError::new_err(error.to_string()))?.spawn(move || {
            let table = Table::visited_by(RowSender { builder: None, sender: sender.clone() });
            let outcome = match catch_unwind(AssertUnwindSafe(|| work(table))) {
                Ok(outcome) => outcome.map_err(raise),
                Err(_) => Err(PyRuntimeError::new_err(
                    "dnasift has a bug; please report it, with the call that you made",
                )),
            };
            // Nobody may be listening any more.
            let _ = sender.send(Event::Ended(outcome));
        });
        Ok(Job { monitor: self.monitor, warnings: self.warnings, events: Mutex::new(events) })
    }
}

struct RowSender {
    builder: Option<BatchBuilder>,
    sender: SyncSender<Event>,
}

impl TableVisitor for RowSender {
    fn start(&mut self, columns: &[Column]) -> dnasift::Result<()> {
        self.builder = Some(BatchBuilder::new(columns));
        Ok(())
    }

    fn row(&mut self, cells: &[Value]) -> dnasift::Result<()> {
        match self.builder.as_mut().and_then(|builder| builder.push(cells)) {
            Some(full) => self
                .sender
                .send(Event::Rows(full))
                .map_err(|_| dnasift::Error::other("the rows are no longer wanted")),
            None => Ok(()),
        }
    }
}

/// The last batch goes out even if it is empty, since it tells the columns.
impl Drop for RowSender {
    fn drop(&mut self) {
        if let Some(builder) = &mut self.builder {
            let _ = self.sender.send(Event::Rows(builder.finish()));
        }
    }
}

#[pyclass(frozen)]
pub struct Job {
    monitor: Monitor,
    warnings: Arc<Mutex<Vec<String>>>,
    events: Mutex<Receiver<Event>>,
}

impl Job {
    fn wait(&self, py: Python, longest: Duration) -> Result<Event, RecvTimeoutError> {
        py.detach(|| self.events.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(longest))
    }
}

#[pymethods]
impl Job {
    /// The next rows, or `None` once the command has succeeded.
    fn next(&self, py: Python) -> PyResult<Option<Batches>> {
        loop {
            py.check_signals()?;
            match self.wait(py, TICK) {
                Ok(Event::Rows(batch)) => return Ok(Some(Batches::from(batch))),
                Ok(Event::Ended(outcome)) => return outcome.map(|()| None),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
            }
        }
    }

    /// The warnings since the last call.
    fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Ends the command if it still runs, and lets it remove its unfinished files.
    fn cancel(&self, py: Python) {
        self.monitor.cancel();
        let deadline = Instant::now() + GRACE;
        while self.wait(py, deadline.saturating_duration_since(Instant::now())).is_ok() {}
    }
}
