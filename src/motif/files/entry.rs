//! What the readers of pattern files share: their options, and where their findings go.

use std::fmt::Display;

use crate::{Error, Monitor, Result};

/// A motif as its file has it.
pub struct Entry<'a> {
    pub line: u64,
    /// Empty if it has none.
    pub name: &'a str,
    pub pattern: &'a str,
}

/// The columns that the user has named, each by its heading or its number from 1.
#[derive(Clone, Debug, Default)]
pub struct ColumnChoice {
    pub patterns: Vec<String>,
    pub name: Option<String>,
    /// Whether two columns of sequences are expected, as forward and reverse primers.
    pub are_pairs: bool,
}

/// One file that is being read.
pub struct PatternFile<'a> {
    pub name: &'a str,
    pub choice: &'a ColumnChoice,
    pub monitor: &'a Monitor,
    pub add: &'a mut dyn FnMut(Entry) -> Result<()>,
}

impl PatternFile<'_> {
    pub fn warn_at(&self, line: u64, cause: impl Display) {
        self.monitor.warn(format_args!("{}, line {line}: {cause}", self.name));
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::input(self.name, cause)
    }
}

pub const NO_MOTIFS: &str = "the pattern file holds no motifs";
