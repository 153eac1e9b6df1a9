//! `dnasift repeats maximal`.

use std::num::NonZeroUsize;

use anyhow::Result;
use dnasift::{Maximal, MaximalFinder, Strands};

use crate::cli::invocation::Invocation;
use crate::cli::options::{MemoryOption, REPEAT_STRANDS, SequenceOptions, TableOptions, choice};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats maximal --min-length 200 genome.fa
  dnasift repeats maximal --top 10 --strand forward genome.dsi")]
pub struct MaximalArgs {
    /// The shortest repeat
    #[arg(long, value_name = "L", default_value = "100")]
    min_length: NonZeroUsize,
    /// Direct and inverted repeats, or direct ones only
    #[arg(long, default_value = "both", value_parser = choice(REPEAT_STRANDS))]
    strand: Strands,
    /// List only the N longest, longest first
    #[arg(long, value_name = "N")]
    top: Option<NonZeroUsize>,
    #[command(flatten)]
    memory: MemoryOption,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl MaximalArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences.files().writes(self.table.paths()).prepare(invocation)?;
        let mut finder =
            MaximalFinder::new().min_length(self.min_length.get()).inverted(self.strand == Strands::Both);
        if let Some(top) = self.top {
            finder = finder.top(top.get());
        }
        let finder = self.memory.apply(finder, MaximalFinder::max_memory, invocation);
        Maximal::new(&finder, self.sequences.inputs_or_index()?.sequences())
            .monitor(&invocation.monitor)
            .reports(self.table.reports.build(invocation))
            .write(self.table.table())?;
        Ok(())
    }
}
