//! The strand of a result, and the strands of a request.

use std::fmt;

/// The strand that a result lies on. It is displayed as `+`, `-` or `.`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Strand {
    /// The sequence as given.
    Forward,
    /// Its reverse complement.
    Reverse,
    /// Both: the one hit of a merged palindrome.
    Both,
}

impl Strand {
    pub(crate) fn symbol(self) -> &'static str {
        ["+", "-", "."][self as usize]
    }
}

impl fmt::Display for Strand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

/// The strands to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strands {
    /// The sequence and its reverse complement.
    #[default]
    Both,
    /// The sequence as given.
    Forward,
    /// Its reverse complement.
    Reverse,
}

impl Strands {
    pub(crate) fn each(self) -> &'static [Strand] {
        match self {
            Self::Both => &[Strand::Forward, Strand::Reverse],
            Self::Forward => &[Strand::Forward],
            Self::Reverse => &[Strand::Reverse],
        }
    }
}
