//! Where a command's results go: the table, the summary and the report.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use dnasift::internal::{Destination, Format, Run, Style, report, summary};

use super::choice;
use crate::cli::{Invocation, Usage, files};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TableOptions {
    /// Write the table to this file; its ending picks the format, and a further .gz compresses it
    #[arg(short, long, value_name = "FILE", default_value = files::DASH, hide_default_value = true)]
    output: PathBuf,
    /// The table's format [default: by the ending of -o, else csv]
    #[arg(long, value_parser = choice(&[
        ("csv", Format::Csv), ("tsv", Format::Tsv), ("bed", Format::Bed), ("gff3", Format::Gff3), ("jsonl", Format::Jsonl),
    ]))]
    format: Option<Format>,
    /// Add a last column, file, as several inputs do
    #[arg(long, overrides_with = "no_file")]
    with_file: bool,
    /// Leave the file column out
    #[arg(long)]
    no_file: bool,
    /// Put no ' before text that a spreadsheet would take for a formula
    #[arg(long)]
    verbatim: bool,
    #[command(flatten)]
    totals: TotalsOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TotalsOptions {
    /// Write the run's totals as JSON; a name ending in _mqc.json gives MultiQC custom content
    #[arg(long, value_name = "FILE.json")]
    summary: Option<PathBuf>,
    /// Write one self-contained page with plots
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

impl TableOptions {
    pub fn wants_totals_and_plots(&self) -> (bool, bool) {
        (self.totals.summary.is_some() || self.totals.report.is_some(), self.totals.report.is_some())
    }

    pub fn asks_for_file(&self) -> bool {
        self.with_file
    }

    /// Has `fill` write the table. `inputs` are the names of the sequence files, `read` the paths of
    /// all that is read. Several inputs bring the file column to a table that is `by_record`.
    pub fn write(
        &self,
        (inputs, read): (Vec<String>, &[&Path]),
        by_record: bool,
        invocation: &Invocation,
        fill: impl FnOnce(Style, &mut Destination) -> dnasift::Result<Run>,
    ) -> Result<()> {
        let format = self.format.unwrap_or_else(|| Format::of_path(&self.output));
        if self.with_file && format == Format::Bed {
            bail!(Usage("BED6 has no room for a file column; leave out --with-file, or use gff3".into()));
        }
        let has_files = self.with_file || (by_record && inputs.len() > 1 && !self.no_file);
        let style = Style { format, verbatim: self.verbatim, files: has_files.then(|| inputs.clone()) };
        let mut outputs = self.totals.open(&[&self.output], read, invocation)?;
        let run = fill(style, &mut outputs.main[0])?;
        outputs.finish(run, inputs, invocation)
    }
}

/// The open outputs of a run.
pub struct Outputs {
    pub main: Vec<Destination>,
    /// With whether it is for MultiQC.
    summary: Option<(Destination, bool)>,
    report: Option<Destination>,
}

impl TotalsOptions {
    /// Opens every output, so that one that can't be written is reported before work starts.
    pub fn open(&self, main: &[&Path], read: &[&Path], invocation: &Invocation) -> Result<Outputs> {
        let (summary, report) = (self.summary.as_deref(), self.report.as_deref());
        let written: Vec<&Path> = main.iter().copied().chain(summary).chain(report).collect();
        files::prepare_outputs(read, &written, invocation)?;
        let for_multiqc = summary.is_some_and(|path| path.to_string_lossy().ends_with("_mqc.json"));
        Ok(Outputs {
            main: main.iter().map(|path| files::create(path)).collect::<Result<_>>()?,
            summary: summary.map(files::create).transpose()?.map(|out| (out, for_multiqc)),
            report: report.map(files::create).transpose()?,
        })
    }
}

impl Outputs {
    pub fn finish(mut self, run: Run, inputs: Vec<String>, invocation: &Invocation) -> Result<()> {
        let run = Run { command: invocation.name.clone(), inputs, ..run };
        if let Some((mut out, for_multiqc)) = self.summary {
            out.write(if for_multiqc { summary::multiqc(&run) } else { summary::plain(&run) }.as_bytes())?;
            self.main.push(out);
        }
        if let Some(mut out) = self.report {
            out.write(report::page(&run, &command_line()).as_bytes())?;
            self.main.push(out);
        }
        Ok(Destination::finish(self.main)?)
    }
}

/// The command as a shell would take it, without the threads, which change no result.
fn command_line() -> String {
    let mut words = vec!["dnasift".to_owned()];
    let mut arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    while let Some(word) = arguments.next() {
        if word == "-j" || word == "--threads" {
            arguments.next();
        } else if !word.starts_with("-j") && !word.starts_with("--threads=") {
            let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_=./,:+".contains(c));
            words.push(if is_plain { word } else { format!("'{}'", word.replace('\'', r"'\''")) });
        }
    }
    words.join(" ")
}
