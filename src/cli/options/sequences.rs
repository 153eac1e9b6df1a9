//! The sequence files of a command.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use dnasift::{Index, Input, Sequences};

use crate::cli::files::{self, RunFiles};
use crate::cli::invocation::Usage;

#[derive(clap::Args)]
pub struct SequenceOptions {
    /// FASTA, FASTQ, GenBank, EMBL, BAM, SAM or 2bit files, plain or compressed; none, or -, is standard input
    #[arg(value_name = "FILE", default_value = files::DASH, hide_default_value = true, help_heading = None)]
    files: Vec<PathBuf>,
    /// Read soft-masked (lower-case) bases as X, which matches nothing
    #[arg(long, help_heading = "General")]
    skip_lowercase: bool,
}

/// What a command that also takes an index was given.
pub enum InputsOrIndex {
    Inputs(Vec<Input>),
    Index(Box<Index>),
}

impl InputsOrIndex {
    pub fn sequences(&self) -> Sequences<'_> {
        match self {
            Self::Inputs(inputs) => inputs.into(),
            Self::Index(index) => index.as_ref().into(),
        }
    }
}

impl SequenceOptions {
    /// Starts the list of the run's files.
    pub fn files(&self) -> RunFiles {
        RunFiles::default().reads(&self.files)
    }

    pub fn inputs(&self) -> Vec<Input> {
        self.files.iter().map(|path| files::input(path).skip_lowercase(self.skip_lowercase)).collect()
    }

    pub fn inputs_or_index(&self) -> Result<InputsOrIndex> {
        let Some(path) = self.files.iter().map(PathBuf::as_path).find(|path: &&Path| Index::recognizes(path))
        else {
            return Ok(InputsOrIndex::Inputs(self.inputs()));
        };
        if self.files.len() > 1 || self.skip_lowercase {
            let message = "an index must be the only input, and is searched as it was built; \
                           give all files and --skip-lowercase to `dnasift index`";
            bail!(Usage(message.into()));
        }
        Ok(InputsOrIndex::Index(Box::new(Index::open(path)?)))
    }
}
