//! The files that a command reads and writes.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use dnasift::Input;
use dnasift::internal::{Destination, Stream};

use super::{Invocation, Usage, signals};

/// Standard input or output.
pub const DASH: &str = "-";

pub fn is_dash(path: &Path) -> bool {
    path == Path::new(DASH)
}

pub fn input(path: &Path) -> Input {
    if is_dash(path) { Input::stdin() } else { Input::path(path) }
}

pub fn stream<'a>(inputs: &'a [Input], invocation: &Invocation) -> Result<Stream<'a>> {
    Ok(Stream::new(inputs, invocation.console.clone())?)
}

pub fn create(path: &Path) -> Result<Destination> {
    Ok(Destination::create(Some(path).filter(|path| !is_dash(path)))?)
}

/// Writes a short text to standard output.
pub fn print(text: &[u8]) -> Result<()> {
    let mut out = Destination::create(None)?;
    out.write(text)?;
    Ok(Destination::finish([out])?)
}

/// Refuses to read standard input twice, or from a terminal.
pub fn check_stdin(read: &[&Path], invocation: &Invocation) -> Result<()> {
    let name = &invocation.name;
    match read.iter().filter(|path| is_dash(path)).count() {
        0 => Ok(()),
        1 if !io::stdin().is_terminal() => Ok(()),
        1 => bail!(Usage(format!(
            "there is no input: name a FILE, or pipe one in\n\n{}\n\nFor more, try 'dnasift {name} --help'.",
            usage(name)
        ))),
        _ => bail!(Usage("standard input can be read only once; name a FILE for the others".into())),
    }
}

fn usage(name: &str) -> String {
    let mut root = <super::Cli as clap::CommandFactory>::command();
    root.build();
    let command = name.split(' ').try_fold(&mut root, |command, word| command.find_subcommand_mut(word));
    command.map(|command| command.render_usage().to_string()).unwrap_or_default()
}

/// What tells one regular file from another, however it is named.
#[derive(PartialEq)]
enum Identity {
    Existing(u64, u64),
    New(PathBuf),
    StandardOutput,
}

fn regular(metadata: Metadata) -> Option<Identity> {
    metadata.is_file().then(|| Identity::Existing(metadata.dev(), metadata.ino()))
}

fn identity(path: &Path, standard: impl AsFd) -> Option<Identity> {
    if is_dash(path) {
        return regular(File::from(standard.as_fd().try_clone_to_owned().ok()?).metadata().ok()?);
    }
    match fs::metadata(path) {
        Ok(metadata) => regular(metadata),
        Err(_) => {
            let path = std::path::absolute(path).ok()?;
            Some(Identity::New(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
        }
    }
}

/// Readies a run that writes `written`: refuses to write a file that it reads, or one file twice.
pub fn prepare_outputs(read: &[&Path], written: &[&Path], invocation: &Invocation) -> Result<()> {
    let read: Vec<_> = read.iter().filter_map(|path| identity(path, io::stdin())).collect();
    let mut seen = Vec::new();
    for path in written {
        let name = if is_dash(path) { "standard output".into() } else { path.display().to_string() };
        let Some(file) = identity(path, io::stdout()).or(is_dash(path).then_some(Identity::StandardOutput))
        else {
            continue;
        };
        if read.contains(&file) {
            bail!(Usage(format!("{name} is both an input and an output; write to another file")));
        } else if seen.contains(&file) {
            bail!(Usage(format!("{name} is named for two outputs; give each a file of its own")));
        }
        seen.push(file);
    }
    if !written.iter().all(|path| is_dash(path)) {
        signals::watch()?;
    }
    // Rows on the terminal would tear the bar.
    if !(written.iter().any(|path| is_dash(path)) && io::stdout().is_terminal()) {
        invocation.console.show_progress();
    }
    Ok(())
}

pub fn names(inputs: &[Input]) -> Vec<String> {
    inputs.iter().map(|input| input.name().to_owned()).collect()
}
