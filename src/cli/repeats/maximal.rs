//! `dnasift repeats maximal`.

use std::fs::File;
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Result, bail};
use dnasift::internal::{Facts, INDEX_MAGIC, Observer, repeats, temporary_index};
use dnasift::{Index, MaximalFinder, Strands};

use crate::cli::options::{MemoryOption, SequenceOptions, TableOptions};
use crate::cli::{Invocation, Usage, files};

/// List the pairs of identical stretches that can't be extended, from sequences or one index
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats maximal --min-length 200 genome.fa
  dnasift repeats maximal --top 10 --strand forward genome.dsi")]
pub struct Args {
    #[command(flatten)]
    sequences: SequenceOptions,
    /// The shortest repeat
    #[arg(long, value_name = "L", default_value = "100")]
    min_length: NonZeroUsize,
    /// Direct and inverted repeats, or direct ones only
    #[arg(long, default_value = "both", value_parser = super::strands())]
    strand: Strands,
    /// List only the N longest, longest first
    #[arg(long, value_name = "N")]
    top: Option<NonZeroUsize>,
    #[command(flatten)]
    memory: MemoryOption,
    #[command(flatten)]
    table: TableOptions,
}

/// Only a regular file is looked into: that would use up a pipe.
fn is_index(path: &Path) -> bool {
    let mut start = [0; 8];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *INDEX_MAGIC
}

impl Args {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let (inputs, read) = self.sequences.inputs(&[], invocation)?;
        let stream = files::stream(&inputs, invocation)?;
        let saved = read.iter().find(|path| is_index(path)).map(Index::open).transpose()?;
        if saved.is_some() && (inputs.len() > 1 || self.sequences.skip_lowercase) {
            bail!(Usage("an index must be the only input, and is searched as it was built; give all files and --skip-lowercase to `dnasift index`".into()));
        }
        let finder =
            MaximalFinder::new().min_length(self.min_length.get()).inverted(self.strand == Strands::Both);
        let finder = self.top.into_iter().fold(finder, |finder, top| finder.top(top.get()));
        let finder = self.memory.apply(finder, MaximalFinder::max_memory, invocation);
        let names =
            saved.as_ref().map_or_else(|| files::names(&inputs), |index| Facts::inputs(index).to_vec());
        self.table.write((names, &read), true, invocation, |style, out| {
            let index = || {
                saved
                    .map_or_else(|| temporary_index(&finder, &stream), Ok)
                    .inspect(|_| invocation.console.stage("finding pairs", None))
            };
            repeats::maximal(&finder, index, &style, out)
        })
    }
}
