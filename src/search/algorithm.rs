//! The names of the search algorithms.

use std::fmt;

/// A way to search. All give the same hits, and all serve exact motifs of A, C, G and T.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whichever is expected to be fastest, motif by motif.
    #[default]
    Auto,
    /// Tests hundreds of positions at once on bit-planes. Best for a few motifs.
    BitParallel,
    /// Looks a 2-bit rolling value up in a table of seeds. Best for many motifs.
    RabinKarp,
    /// Knuth-Morris-Pratt: exact motifs only. Best for long motifs that overlap themselves.
    Kmp,
    /// A trie of the motifs with failure links: exact motifs only. Best for many short ones.
    Trie,
    /// Boyer-Moore: exact motifs only. A baseline.
    BoyerMoore,
    /// Compares at every position. A baseline.
    Naive,
}

impl Algorithm {
    /// Every algorithm, `Auto` first.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::BitParallel,
        Self::RabinKarp,
        Self::Kmp,
        Self::Trie,
        Self::BoyerMoore,
        Self::Naive,
    ];

    /// The name that `--algorithm` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::BitParallel => "bit-parallel",
            Self::RabinKarp => "rabin-karp",
            Self::Kmp => "kmp",
            Self::Trie => "trie",
            Self::BoyerMoore => "boyer-moore",
            Self::Naive => "naive",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
