//! What a command searches.

use crate::index::TextRanges;
use crate::input::Stream;
use crate::pipeline::Source;
use crate::{Index, Input, Monitor, Result};

/// Sequence files, or an index of them. Commands take a reference to either, and convert it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Sequences<'a> {
    /// Files that are read one after another.
    Inputs(&'a [Input]),
    /// An index, which gives the results of the inputs that it was built from.
    Index(&'a Index),
}

impl<'a, T: AsRef<[Input]> + ?Sized> From<&'a T> for Sequences<'a> {
    fn from(inputs: &'a T) -> Self {
        Self::Inputs(inputs.as_ref())
    }
}

impl<'a> From<&'a Index> for Sequences<'a> {
    fn from(index: &'a Index) -> Self {
        Self::Index(index)
    }
}

impl<'a> Sequences<'a> {
    /// The names of the sequence files.
    pub(super) fn names(self) -> Vec<String> {
        match self {
            Self::Inputs(inputs) => inputs.iter().map(|input| input.name().to_owned()).collect(),
            Self::Index(index) => index.inputs().to_vec(),
        }
    }

    /// The files that are read.
    pub(super) fn files(self) -> &'a [Input] {
        match self {
            Self::Inputs(inputs) => inputs,
            Self::Index(index) => std::slice::from_ref(&index.file),
        }
    }

    /// Every record.
    pub(super) fn source(self, monitor: &Monitor) -> Result<Box<dyn Source + 'a>> {
        Ok(match self {
            Self::Inputs(inputs) => Box::new(Stream::new(inputs, monitor)?),
            Self::Index(index) => Box::new(TextRanges::whole(index).watched_by(monitor)),
        })
    }
}
