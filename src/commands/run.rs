//! What every command does around its own work: checks, outputs, warnings and reports.

use super::files::check_files;
use super::sequences::Sequences;
use crate::output::Destination;
use crate::output::table::{RowFormatter, Schema, TableTarget, TableWriter};
use crate::{Monitor, Output, Reports, Result, Summary, Table};

/// The part of a command that all have.
#[derive(Debug)]
pub struct Run<'a> {
    /// The subcommand, such as `repeats kmers`.
    command: &'static str,
    pub sequences: Sequences<'a>,
    pub monitor: Monitor,
    pub reports: Reports<'a>,
}

/// Gives a command, which has a [`Run`] in its field `run`, the methods that all have.
macro_rules! run_options {
    () => {
        /// Who hears of the run's warnings and progress.
        pub fn monitor(mut self, monitor: &$crate::Monitor) -> Self {
            self.run.monitor = monitor.clone();
            self
        }

        /// The summary file and the report to write.
        pub fn reports(mut self, reports: $crate::Reports<'a>) -> Self {
            self.run.reports = reports;
            self
        }
    };
}
pub(super) use run_options;

impl<'a> Run<'a> {
    pub fn new(command: &'static str, sequences: Sequences<'a>) -> Self {
        Self { command, sequences, monitor: Monitor::new(), reports: Reports::new() }
    }

    /// Opens the outputs, has `work` fill them, and finishes them together with the reports.
    pub fn write(
        &mut self,
        mut outputs: Vec<Output<'a>>,
        work: impl FnOnce(&Self, &mut [Destination]) -> Result<Summary>,
    ) -> Result<Summary> {
        self.monitor.check()?;
        let streamed = outputs.len();
        outputs.extend(self.reports.take_outputs());
        if !outputs.is_empty() {
            self.sequences.files().iter().try_for_each(|input| input.probe().map(drop))?;
            check_files(self.sequences.files(), &outputs.iter().collect::<Vec<_>>())?;
        }
        let mut destinations = Destination::open_all(outputs, streamed)?;
        let outcome = work(self, &mut destinations[..streamed]);
        if let Sequences::Index(index) = self.sequences {
            index.check_unchanged()?;
        }
        let (command, inputs, warnings) = (self.command, self.sequences.names(), self.monitor.warnings());
        let summary = Summary { command, inputs, warnings, ..outcome? };
        self.monitor.check()?;
        self.reports.write(&summary, &mut destinations[streamed..])?;
        Destination::finish_all(destinations)?;
        Ok(summary)
    }

    /// As [`Run::write`], for a command whose output is a table.
    pub fn write_table(
        &mut self,
        table: Table<'a>,
        schema: Schema,
        work: impl FnOnce(&Self, &RowFormatter, &mut TableWriter) -> Result<Summary>,
    ) -> Result<Summary> {
        let formatter = RowFormatter::new(schema, table.style, &self.sequences.names())?;
        let (outputs, mut visitor) = match table.target {
            TableTarget::Output(output) => (vec![output], None),
            TableTarget::Visitor(visitor) => (Vec::new(), Some(visitor)),
        };
        if let ([output], true) = (&outputs[..], table.style.has_fasta_name && !table.style.allows_fasta) {
            self.monitor.warn(format_args!("{} gets a table as CSV, whatever its name says", output.name()));
        }
        self.write(outputs, |run, outputs| {
            let mut writer = match &mut visitor {
                Some(visitor) => TableWriter::start_visits(&formatter, visitor.as_mut())?,
                None => TableWriter::start(&formatter, &mut outputs[0])?,
            };
            let summary = work(run, &formatter, &mut writer)?;
            writer.finish()?;
            Ok(summary)
        })
    }
}
