//! The library's one error type.

use std::fmt::{self, Display};
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure. Its message names the file, the place and the cause, and is fit to show a user.
///
/// A program can ask for [`kind`](Error::kind), [`path`](Error::path), [`line`](Error::line) and
/// [`source`](std::error::Error::source) instead of reading the message, whose words may change.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    path: Option<PathBuf>,
    line: Option<u64>,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

// An error never changes once it is made, so a panic can't leave it half changed.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A motif or an option is wrong.
    Request,
    /// A file is malformed, or what it holds is past a limit.
    Input,
    /// The system failed to read or write.
    Io,
    /// Whoever was taking the results went away, or cancelled the run.
    Closed,
    /// The caller's own error, from [`Error::other`].
    Other,
}

impl Error {
    /// Wraps an error of the caller's, for a visitor to fail with. It is this error's `source()`.
    pub fn other(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        let source = error.into();
        let mut error = Self::new(ErrorKind::Other, &source);
        error.0.source = Some(source.into());
        error
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault. For an input or output that is no file, this is its name.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self(Box::new(Details { kind, message: message.to_string(), path: None, line: None, source: None }))
    }

    pub(crate) fn with_place(mut self, file: &str, line: Option<u64>) -> Self {
        (self.0.path, self.0.line) = (Some(file.into()), line);
        self
    }

    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        self.0.message = format!("{}; {advice}", self.0.message);
        self
    }

    pub(crate) fn request(message: impl Display) -> Self {
        Self::new(ErrorKind::Request, message)
    }

    pub(crate) fn input(file: &str, cause: impl Display) -> Self {
        Self::new(ErrorKind::Input, format_args!("{file}: {cause}")).with_place(file, None)
    }

    pub(crate) fn at_line(file: &str, line: u64, cause: impl Display) -> Self {
        Self::new(ErrorKind::Input, format_args!("{file}, line {line}: {cause}")).with_place(file, Some(line))
    }

    pub(crate) fn closed() -> Self {
        Self::new(ErrorKind::Closed, "the results are no longer wanted")
    }

    pub(crate) fn reading(file: &str, error: io::Error) -> Self {
        Self::io(format_args!("cannot read {file}"), error).with_place(file, None)
    }

    pub(crate) fn writing(file: &str, error: io::Error) -> Self {
        Self::io(format_args!("cannot write {file}"), error).with_place(file, None)
    }

    /// A failure of an unnamed file in the temporary folder.
    pub(crate) fn scratch(error: io::Error) -> Self {
        let folder = std::env::temp_dir().display().to_string();
        Self::io(format_args!("cannot use the temporary folder {folder}"), error)
            .with_place(&folder, None)
            .with_advice("set TMPDIR to a folder with room")
    }

    pub(crate) fn io(action: impl Display, source: io::Error) -> Self {
        let mut error = Self::from(source);
        error.0.message = format!("{action}: {}", error.0.message);
        error
    }
}

/// Lets a visitor use `?` on its own writes.
impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        let kind = match source.kind() {
            io::ErrorKind::BrokenPipe => ErrorKind::Closed,
            io::ErrorKind::InvalidData => ErrorKind::Input,
            _ => ErrorKind::Io,
        };
        let cause = source.to_string();
        let without_number = cause.split(" (os error").next().unwrap_or(&cause);
        let mut error = Self::new(kind, without_number);
        error.0.source = Some(Arc::new(source));
        error
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error").field("kind", &self.0.kind).field("message", &self.0.message).finish()
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}

/// The start of `text`, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// Some items for a message that many share: `a, b, c and 9 more`.
pub(crate) fn first_few(items: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 3;
    let shown: Vec<String> = items.iter().take(SHOWN).map(|item| excerpt(item.as_ref())).collect();
    match items.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
