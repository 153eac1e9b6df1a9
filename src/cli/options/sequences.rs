//! The sequence files of a command.

use std::path::{Path, PathBuf};

use anyhow::Result;
use dnasift::Input;

use crate::cli::{Invocation, files};

#[derive(clap::Args)]
pub struct SequenceOptions {
    /// FASTA or FASTQ files, plain or compressed; none, or -, is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read soft-masked (lower-case) bases as X, which matches nothing
    #[arg(long)]
    pub skip_lowercase: bool,
}

impl SequenceOptions {
    /// The inputs, and the paths of all that the command reads: those and `others`.
    pub fn inputs<'a>(
        &'a self,
        others: &'a [PathBuf],
        invocation: &Invocation,
    ) -> Result<(Vec<Input>, Vec<&'a Path>)> {
        let mut read: Vec<&Path> = self.files.iter().map(PathBuf::as_path).collect();
        read.extend(self.files.is_empty().then_some(Path::new(files::DASH)));
        let inputs = read.iter().map(|path| files::input(path).skip_lowercase(self.skip_lowercase)).collect();
        read.extend(others.iter().map(PathBuf::as_path));
        files::check_stdin(&read, invocation)?;
        Ok((inputs, read))
    }
}
