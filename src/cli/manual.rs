//! `dnasift completions` and `dnasift man`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::files;
use super::invocation::Invocation;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift completions bash > ~/.local/share/bash-completion/completions/dnasift
  dnasift completions fish > ~/.config/fish/completions/dnasift.fish")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut (invocation.program)(), "dnasift", &mut script);
        files::print(&script)
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift man | man -l -
  dnasift man ~/.local/share/man/man1")]
pub struct Man {
    /// Write a page for each command into this folder, not the main one to standard output
    folder: Option<PathBuf>,
}

impl Man {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        if let Some(folder) = self.folder {
            let written = std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to((invocation.program)(), &folder));
            return written.with_context(|| format!("cannot write to {}", folder.display()));
        }
        let mut page = Vec::new();
        clap_mangen::Man::new((invocation.program)()).render(&mut page)?;
        files::print(&page)
    }
}
