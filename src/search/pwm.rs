//! Finding position weight matrices.
//!
//! A filter that can't lose a hit rules out most windows, and the rest are scored exactly. Scores
//! are integers, so they are the same in any order of adding, on any CPU.

mod builder;
mod distribution;
mod pair_filter;
mod scanner;
mod weights;
mod word_filter;

pub use builder::MatrixScannerBuilder;
pub use scanner::{MatrixHit, MatrixScanner};

#[cfg(test)]
mod tests;
