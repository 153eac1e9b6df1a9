//! `dnasift repeats mask`.

use std::path::PathBuf;

use anyhow::Result;
use dnasift::{InterspersedFinder, Mask, RepeatKind};

use crate::cli::files::{self, RunFiles};
use crate::cli::invocation::Invocation;
use crate::cli::options::{MemoryOption, ReportOptions, choice};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats mask assembly.fa -o masked.fa --report repeats.html
  dnasift repeats mask --hard --only tandem < contigs.fa")]
pub struct MaskArgs {
    /// Sequence files, plain or compressed; none, or -, is standard input
    #[arg(value_name = "FILE", default_value = files::DASH, hide_default_value = true)]
    files: Vec<PathBuf>,
    /// Write N in place of lower case
    #[arg(long)]
    hard: bool,
    /// Mask only one kind of repeat
    #[arg(long, value_name = "KIND", value_parser = choice(&[("tandem", RepeatKind::Tandem), ("interspersed", RepeatKind::Interspersed)]))]
    only: Option<RepeatKind>,
    #[command(flatten)]
    memory: MemoryOption,
    /// Write the FASTA to this file; .gz compresses it
    #[arg(short, long, value_name = "FILE", default_value = files::DASH, hide_default_value = true, help_heading = "Output")]
    output: PathBuf,
    #[command(flatten)]
    reports: ReportOptions,
}

impl MaskArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        RunFiles::default()
            .reads(&self.files)
            .writes([&self.output])
            .writes(self.reports.paths())
            .prepare(invocation)?;
        let finder = self.memory.apply(InterspersedFinder::new(), InterspersedFinder::max_memory, invocation);
        let inputs: Vec<_> = self.files.iter().map(|path| files::input(path)).collect();
        let mut mask = Mask::new(&finder, &inputs).hard(self.hard);
        if let Some(kind) = self.only {
            mask = mask.only(kind);
        }
        mask.monitor(&invocation.monitor)
            .reports(self.reports.build(invocation))
            .write(files::output(&self.output))?;
        Ok(())
    }
}
