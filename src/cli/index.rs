//! `dnasift index`.

use std::io::{IsTerminal, stdout};
use std::path::PathBuf;

use anyhow::{Result, bail};
use dnasift::{Index, IndexBuilder};

use super::files;
use super::invocation::{Invocation, Usage};
use super::options::{MemoryOption, SequenceOptions};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift index genome.fa.gz -o genome.dsi
  dnasift index chr*.fa --skip-lowercase --max-memory 8G -o masked.dsi")]
pub struct IndexArgs {
    /// The index to write
    #[arg(short, long, value_name = "REF.dsi")]
    output: PathBuf,
    #[command(flatten)]
    memory: MemoryOption,
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl IndexArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        if self.output.extension().is_some_and(|ending| ending == "gz") {
            bail!(Usage("an index is read in place, so it can't be compressed; leave out the .gz".into()));
        } else if files::is_dash(&self.output) && stdout().is_terminal() {
            bail!(Usage("an index is not text; name a file with -o".into()));
        }
        self.sequences.files().writes([&self.output]).prepare(invocation)?;
        let builder = self.memory.apply(Index::builder(), IndexBuilder::max_memory, invocation);
        Ok(builder.write(&self.sequences.inputs(), files::output(&self.output), &invocation.monitor)?)
    }
}
