//! What is searched for: motifs, files of them, and weight matrices.

pub mod file;
pub mod matrix;
pub mod reader;
mod syntax;
mod table;

use std::path::Path;
use std::str::FromStr;

use crate::Monitor;
use crate::dna::alphabet;
use crate::{Error, Input, Result};

/// The most motifs of one search.
pub const MAX_MOTIFS: usize = 10_000_000;
/// The most bases of one search's motifs together.
pub const MAX_TOTAL_BASES: usize = 1_000_000_000;

/// A named pattern of bases.
///
/// The syntax, in either case: IUPAC letters and U, a class `[AG]`, a count `A{8}` or `(CAG){5}`,
/// and a variable spacer `N{2,6}` between other letters. Spaces, `5'-…-3'` and the cut marks `^`
/// and `/` are ignored.
///
/// ```
/// use dnasift::Motif;
///
/// let site: Motif = "EcoRI=5'-g^aattc-3'".parse()?;
/// assert_eq!((site.name(), site.pattern()), ("EcoRI", "GAATTC"));
/// assert!(Motif::new("GAZTC").is_err());
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Motif {
    /// The name, then the pattern: large sets are read faster with one allocation for both.
    text: String,
    name_len: usize,
    pub(crate) body: Body,
}

/// The letters of a motif on one strand.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    /// The class of each letter that is not in a variable spacer.
    pub classes: Vec<u8>,
    pub spacers: Vec<Spacer>,
}

/// `min` to `max` Ns, before the class at `before`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spacer {
    pub before: usize,
    pub min: usize,
    pub max: usize,
}

impl Motif {
    /// A motif that is named by its own text, in upper case.
    pub fn new(pattern: &str) -> Result<Self> {
        Self::named("", pattern)
    }

    /// A motif with a name. An empty name is as none.
    pub fn named(name: &str, pattern: &str) -> Result<Self> {
        let (name, pattern) = (name.trim(), pattern.trim());
        let mut text = String::with_capacity(2 * pattern.len().max(name.len()));
        text.push_str(if name.is_empty() { pattern } else { name });
        if name.is_empty() {
            text.make_ascii_uppercase();
        }
        let name_len = text.len();
        let body =
            syntax::parse(pattern, &mut text).map_err(|fault| Error::request(fault.explain(pattern)))?;
        Ok(Self { text, name_len, body })
    }

    /// Reads a pattern file: FASTA, one motif a line, or a table of names and motifs.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        file::read(&Input::path(path), &Monitor::new())
    }

    /// The name that hits are reported under.
    pub fn name(&self) -> &str {
        &self.text[..self.name_len]
    }

    /// The pattern in upper case, without what the syntax ignores.
    pub fn pattern(&self) -> &str {
        &self.text[self.name_len..]
    }
}

/// Parses `MOTIF` or `NAME=MOTIF`.
impl FromStr for Motif {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, pattern) = text.rsplit_once('=').unwrap_or(("", text));
        Self::named(name, pattern)
    }
}

impl Body {
    pub fn shortest(&self) -> usize {
        self.classes.len() + self.spacers.iter().map(|spacer| spacer.min).sum::<usize>()
    }

    pub fn longest(&self) -> usize {
        self.classes.len() + self.spacers.iter().map(|spacer| spacer.max).sum::<usize>()
    }

    /// Makes `other` the reverse complement of this body.
    pub fn reverse_into(&self, other: &mut Self) {
        other.classes.clear();
        other.classes.extend(self.classes.iter().rev().map(|&class| alphabet::complement(class)));
        let mirror = |spacer: &Spacer| Spacer { before: self.classes.len() - spacer.before, ..*spacer };
        other.spacers.clear();
        other.spacers.extend(self.spacers.iter().rev().map(mirror));
    }
}
