//! A motif that has been parsed.

use std::str::FromStr;

use super::body::Body;
use super::syntax;
use crate::{Error, Result};

/// The most motifs of one search.
pub const MAX_MOTIFS: usize = 10_000_000;
/// The most bases of one search's motifs together.
pub const MAX_TOTAL_BASES: usize = 1_000_000_000;

/// A named pattern of bases.
///
/// The syntax, in either case: IUPAC letters and U, a class `[AG]`, a count `A{8}` or `(CAG){5}`,
/// and a variable spacer `N{2,6}` between other letters. Spaces, `5'-…-3'`, the cut marks `^`
/// and `/`, and vendors' labels and bonds such as `/5Phos/`, `FAM-` and `*` are ignored.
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
            syntax::parse(pattern, &mut text).map_err(|mistake| Error::request(mistake.explain(pattern)))?;
        Ok(Self { text, name_len, body })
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
        let (name, pattern) = split_name(text);
        Self::named(name, pattern)
    }
}

/// The two parts of `NAME=MOTIF`. The name of a bare `MOTIF` is empty.
pub fn split_name(text: &str) -> (&str, &str) {
    text.rsplit_once('=').unwrap_or(("", text))
}
