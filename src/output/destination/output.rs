//! An output as the caller names it.

use std::fmt;
use std::fs::{self, Metadata};
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::descriptor::{self, LinkTarget, STDOUT};

/// Where a command writes. Nothing is opened until the command runs.
pub struct Output<'a> {
    pub(super) name: String,
    pub(super) target: Target<'a>,
}

pub(super) enum Target<'a> {
    Path(PathBuf),
    Stdout,
    Writer(Box<dyn Write + Send + 'a>),
}

impl<'a> Output<'a> {
    /// A file, which appears whole or not at all; or a named pipe or a device. A name that ends in
    /// `.gz` gets BGZF.
    pub fn path(path: impl AsRef<Path>) -> Self {
        Self { name: path.as_ref().display().to_string(), target: Target::Path(path.as_ref().to_owned()) }
    }

    /// Standard output.
    pub fn stdout() -> Self {
        Self { name: "standard output".into(), target: Target::Stdout }
    }

    /// Any writer, such as a `&mut Vec<u8>`. `name` stands for it in errors.
    pub fn writer(name: &str, writer: impl Write + Send + 'a) -> Self {
        Self { name: name.to_owned(), target: Target::Writer(Box::new(writer)) }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn as_path(&self) -> Option<&Path> {
        if let Target::Path(path) = &self.target { Some(path) } else { None }
    }

    /// Where the bytes end up, unless that is the caller's writer.
    pub(crate) fn link_target(&self) -> Option<LinkTarget> {
        match &self.target {
            Target::Path(path) => descriptor::follow_links(path).ok(),
            Target::Stdout => Some(LinkTarget::Descriptor(STDOUT)),
            Target::Writer(_) => None,
        }
    }

    /// What the system knows of the file, if it exists.
    pub(crate) fn metadata(&self) -> Option<Metadata> {
        match self.link_target()? {
            LinkTarget::Path(path) => fs::metadata(path).ok(),
            LinkTarget::Descriptor(number) => descriptor::duplicate(number).ok()?.metadata().ok(),
        }
    }

    /// The last ending of the file's name, in lower case.
    pub(crate) fn ending(&self) -> String {
        self.as_path().map(ending).unwrap_or_default()
    }

    pub(crate) fn asks_for_bgzf(&self) -> bool {
        matches!(&self.ending()[..], "gz" | "bgz")
    }

    /// The ending before any `.gz`.
    pub(crate) fn content_ending(&self) -> String {
        match self.as_path().and_then(Path::file_stem) {
            Some(stem) if self.asks_for_bgzf() => ending(Path::new(stem)),
            _ => self.ending(),
        }
    }
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Output").field(&self.name).finish()
    }
}
