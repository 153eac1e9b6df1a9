//! `dnasift repeats interspersed`.

use anyhow::Result;
use dnasift::{Interspersed, InterspersedFinder};

use crate::cli::invocation::Invocation;
use crate::cli::options::{MemoryOption, SequenceOptions, TableOptions};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats interspersed genome.fa -o repeats.bed --report repeats.html
  dnasift repeats interspersed genome.dsi --max-memory 8G")]
pub struct InterspersedArgs {
    #[command(flatten)]
    memory: MemoryOption,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl InterspersedArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences.files().writes(self.table.paths()).prepare(invocation)?;
        let finder = self.memory.apply(InterspersedFinder::new(), InterspersedFinder::max_memory, invocation);
        Interspersed::new(&finder, self.sequences.inputs_or_index()?.sequences())
            .monitor(&invocation.monitor)
            .reports(self.table.reports.build(invocation))
            .write(self.table.table())?;
        Ok(())
    }
}
