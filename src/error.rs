//! The library's one error type.

use std::fmt::Display;
use std::io;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure. Its message names the file, the place and the cause, and is fit to show a user.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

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
    /// Whoever was taking the results went away.
    Closed,
}

impl Error {
    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = message.to_string();
        Self { kind, message }
    }

    pub(crate) fn request(message: impl Display) -> Self {
        Self::new(ErrorKind::Request, message)
    }

    pub(crate) fn input(place: impl Display, cause: impl Display) -> Self {
        Self::new(ErrorKind::Input, format_args!("{place}: {cause}"))
    }

    pub(crate) fn at_line(file: &str, line: u64, cause: impl Display) -> Self {
        Self::input(format_args!("{file}, line {line}"), cause)
    }

    pub(crate) fn closed() -> Self {
        Self::new(ErrorKind::Closed, "the results are no longer wanted")
    }

    pub(crate) fn io(place: impl Display, error: &io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::BrokenPipe => ErrorKind::Closed,
            io::ErrorKind::InvalidData => ErrorKind::Input,
            _ => ErrorKind::Io,
        };
        let cause = error.to_string();
        let cause = cause.split(" (os error").next().unwrap_or(&cause);
        Self::new(kind, format_args!("{place}: {cause}"))
    }

    /// A failure of an unnamed file in the temporary folder.
    pub(crate) fn scratch(error: io::Error) -> Self {
        let folder = std::env::temp_dir();
        let place = format!("cannot use the temporary folder {}", folder.display());
        let mut error = Self::io(place, &error);
        error.message += "; set TMPDIR to a folder with room";
        error
    }
}

/// The start of `text`, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
