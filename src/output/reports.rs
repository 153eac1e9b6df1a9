//! The files that tell of a run as a whole.

use super::destination::{Destination, Output};
use super::summary::Summary;
use super::{report, summary_json};
use crate::Result;

/// The files that a command writes about its run, besides its results. They appear together with those.
#[derive(Debug, Default)]
#[must_use]
pub struct Reports<'a> {
    kinds: Vec<ReportKind>,
    outputs: Vec<Output<'a>>,
    sample: Option<String>,
    command_line: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ReportKind {
    Json,
    MultiQc,
    Html,
}

impl<'a> Reports<'a> {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the run's totals as JSON. A name that ends in `_mqc.json` gets MultiQC custom content.
    pub fn summary(mut self, output: Output<'a>) -> Self {
        let kind = if output.name().ends_with("_mqc.json") { ReportKind::MultiQc } else { ReportKind::Json };
        self.kinds.push(kind);
        self.outputs.push(output);
        self
    }

    /// Adds one self-contained page with plots. Its footer shows `command_line`.
    pub fn page(mut self, output: Output<'a>, command_line: &str) -> Self {
        self.kinds.push(ReportKind::Html);
        self.outputs.push(output);
        command_line.clone_into(&mut self.command_line);
        self
    }

    /// The run's name in the summary, and its row in MultiQC.
    pub fn sample(mut self, name: &str) -> Self {
        self.sample = Some(name.to_owned());
        self
    }

    pub(crate) fn are_wanted(&self) -> bool {
        !self.kinds.is_empty()
    }

    pub(crate) fn have_plots(&self) -> bool {
        self.kinds.contains(&ReportKind::Html)
    }

    pub(crate) fn take_outputs(&mut self) -> Vec<Output<'a>> {
        std::mem::take(&mut self.outputs)
    }

    /// Fills those outputs, once they are open and the run is done.
    pub(crate) fn write(&self, summary: &Summary, destinations: &mut [Destination]) -> Result<()> {
        for (kind, out) in self.kinds.iter().zip(destinations) {
            let text = match kind {
                ReportKind::Json => summary_json::plain(summary, self.sample.as_deref()),
                ReportKind::MultiQc => summary_json::multiqc(summary, self.sample.as_deref()),
                ReportKind::Html => report::page(summary, &self.command_line),
            };
            out.write(text.as_bytes())?;
        }
        Ok(())
    }
}
