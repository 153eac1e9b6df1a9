//! The algorithms that find pieces, one a file.

pub mod anchored;
pub mod bit_parallel;
mod boyer_moore;
mod engine;
pub mod kmp;
mod naive;
mod near_ambiguity;
pub mod rabin_karp;
mod tally;
mod trie;

pub use bit_parallel::BitParallel;
pub use boyer_moore::BoyerMoore;
pub use engine::{Engine, Haystack, Occurrences};
pub use kmp::Kmp;
pub use naive::Naive;
pub use near_ambiguity::NearAmbiguity;
pub use trie::Trie;
