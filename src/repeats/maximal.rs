//! Maximal repeated pairs, direct and inverted.
//!
//! The saved trie holds one strand, in parts, with capped depths, so it is used to find the
//! stretches that can be in a pair ([`suspects`]). Those and their reverse complements, usually a
//! small share of the reference, get a suffix [`tree`] of their own, which is walked bottom-up.

mod finder;
mod pair;
mod suspects;
mod ties;
mod tree;

pub use finder::MaximalFinder;
pub use pair::{MaximalPair, TextPair};
