//! The files that a command reads and writes.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use dnasift::{Input, Output};

use super::invocation::{Invocation, Usage};
use super::signals;

/// Standard input or output.
pub const DASH: &str = "-";

pub fn is_dash(path: &Path) -> bool {
    path == Path::new(DASH)
}

pub fn input(path: &Path) -> Input {
    if is_dash(path) { Input::stdin() } else { Input::path(path) }
}

pub fn output(path: &Path) -> Output<'static> {
    if is_dash(path) { Output::stdout() } else { Output::path(path) }
}

/// Writes a short text to standard output.
pub fn print(text: &[u8]) -> Result<()> {
    let mut out = io::stdout();
    out.write_all(text)
        .and_then(|()| out.flush())
        .map_err(dnasift::Error::from)
        .context("cannot write standard output")
}

/// Every file of a run.
#[derive(Default)]
pub struct RunFiles {
    read: Vec<PathBuf>,
    written: Vec<PathBuf>,
}

impl RunFiles {
    pub fn reads(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.read.extend(paths.into_iter().map(|path| path.as_ref().to_owned()));
        self
    }

    pub fn writes(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.written.extend(paths.into_iter().map(|path| path.as_ref().to_owned()));
        self
    }

    /// Checks the files before any is read, and readies the process for writing them.
    pub fn prepare(self, invocation: &Invocation) -> Result<()> {
        let inputs: Vec<_> = self.read.iter().map(|path| input(path)).collect();
        let outputs: Vec<_> = self.written.iter().map(|path| output(path)).collect();
        dnasift::process::check_files(&inputs, &outputs.iter().collect::<Vec<_>>())?;
        if self.read.iter().any(|path| is_dash(path)) && io::stdin().is_terminal() {
            let (usage, name) = (invocation.usage(), &invocation.name);
            bail!(Usage(format!(
                "there is no input: name a FILE, or pipe one in\n\n{usage}\n\nFor more, try 'dnasift {name} --help'."
            )));
        }
        signals::watch(!self.written.iter().all(|path| is_dash(path)))?;
        // Rows on the terminal would tear the bar.
        if !(self.written.iter().any(|path| is_dash(path)) && io::stdout().is_terminal()) {
            invocation.console.show_progress();
        }
        Ok(())
    }
}
