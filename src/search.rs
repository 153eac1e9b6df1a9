//! Finding motifs and matrices in blocks.
//!
//! A motif becomes a [`pattern`] for each strand, and a pattern one or more [`piece`]s of fixed
//! length. The [`planner`] gives each piece to an [`engine`], which finds where it occurs. A plain
//! pattern is its one piece; [`spacer`] and [`edit`] put the others together from theirs.

mod algorithm;
mod bit_parallel;
mod boyer_moore;
mod builder;
mod edit;
mod engine;
mod finder;
mod hit;
pub mod kmp;
mod naive;
mod near_ambiguity;
pub mod pattern;
pub mod piece;
mod plan;
mod planner;
pub mod pwm;
mod rabin_karp;
mod scanner;
pub mod seed;
mod spacer;
mod trie;

pub use algorithm::{ALGORITHMS, Algorithm};
pub use builder::ScannerBuilder;
pub use finder::{Finder, Label, Match, Overflow, Worker};
pub use hit::Hit;
pub(crate) use hit::each_hit;
pub use scanner::Scanner;

#[cfg(test)]
mod tests;
