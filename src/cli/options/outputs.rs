//! Where a command's results go: the table, the summary and the report.

use std::path::{Path, PathBuf};

use dnasift::{Format, Reports, Table};

use super::values::choice;
use crate::cli::files;
use crate::cli::invocation::Invocation;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TableFormatOptions {
    /// Write the table to this file; its ending picks the format, and a further .gz compresses it
    #[arg(short, long, value_name = "FILE", default_value = files::DASH, hide_default_value = true)]
    pub output: PathBuf,
    /// The table's format; fasta is for pcr and digest [default: by the ending of -o, else csv]
    #[arg(long, value_parser = choice(&[
        ("csv", Format::Csv), ("tsv", Format::Tsv), ("bed", Format::Bed), ("gff3", Format::Gff3), ("jsonl", Format::Jsonl), ("fasta", Format::Fasta),
    ]))]
    format: Option<Format>,
    /// Put no ' before text that a spreadsheet would take for a formula
    #[arg(long)]
    verbatim: bool,
    /// Write CSV and TSV without the header row
    #[arg(long)]
    no_header: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TableOptions {
    #[command(flatten)]
    format: TableFormatOptions,
    /// Add a last column, file, as several inputs do
    #[arg(long, overrides_with = "no_file")]
    with_file: bool,
    /// Leave the file column out
    #[arg(long)]
    no_file: bool,
    #[command(flatten)]
    pub reports: ReportOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ReportOptions {
    /// Write the run's totals as JSON; a name ending in _mqc.json gives MultiQC custom content
    #[arg(long, value_name = "FILE.json")]
    summary: Option<PathBuf>,
    /// Write one self-contained page with plots
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// The run's name in the summary, and its row in MultiQC
    #[arg(long, value_name = "NAME")]
    sample: Option<String>,
}

impl TableFormatOptions {
    pub fn table(&self) -> Table<'static> {
        let table = Table::new(files::output(&self.output)).verbatim(self.verbatim).header(!self.no_header);
        match self.format {
            Some(format) => table.format(format),
            None => table,
        }
    }
}

impl TableOptions {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.format.output.as_path()].into_iter().chain(self.reports.paths())
    }

    pub fn table(&self) -> Table<'static> {
        let table = self.format.table();
        if self.with_file || self.no_file { table.file_column(self.with_file) } else { table }
    }
}

impl ReportOptions {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.summary, &self.report].into_iter().flatten().map(PathBuf::as_path)
    }

    pub fn build(&self, invocation: &Invocation) -> Reports<'static> {
        let mut reports = Reports::new();
        if let Some(path) = &self.summary {
            reports = reports.summary(files::output(path));
        }
        if let Some(path) = &self.report {
            reports = reports.page(files::output(path), &command_line(invocation));
        }
        if let Some(name) = &self.sample {
            reports = reports.sample(name);
        }
        reports
    }
}

/// The command as a shell would take it, without the threads, which change no result.
fn command_line(invocation: &Invocation) -> String {
    let mut words = vec!["dnasift".to_owned()];
    let mut arguments = invocation.arguments.iter().skip(1).map(|word| word.to_string_lossy().into_owned());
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
