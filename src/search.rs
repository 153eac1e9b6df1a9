//! Finding motifs and matrices in blocks.
//!
//! A motif becomes a [`pattern`] for each strand, and a pattern one or more [`piece`]s of fixed
//! length. The [`planner`] gives each piece to one of the [`engines`], which finds where it occurs.
//! A plain pattern is its one piece; [`spacer`] and [`edit`] put the others together from theirs.

mod algorithm;
mod builder;
mod cuts;
mod edit;
mod engines;
mod finder;
mod forms;
mod hit;
mod hit_list;
mod lanes;
mod match_sort;
mod matches;
mod names;
pub mod pattern;
pub mod piece;
mod plan;
mod planner;
mod products;
pub mod pwm;
mod scanner;
mod searcher;
pub mod seed;
mod sites;
mod spacer;
mod tuning;

pub use algorithm::Algorithm;
pub use builder::ScannerBuilder;
pub use cuts::CutSearch;
pub use engines::kmp;
#[cfg(feature = "unstable")]
pub use engines::rabin_karp::RabinKarp;
pub use finder::{BlockFinder, BlockSearcher, Finder, search_blocks};
pub use hit::{FoundHit, Hit, HitRef};
pub use hit_list::{HitList, ListedHits};
pub use matches::{Label, Match, Overflow};
pub use names::MotifNames;
pub use products::{PrimerDistances, ProductFinder, ProductSearch};
pub use scanner::Scanner;
pub use searcher::Searcher;

#[cfg(test)]
mod tests;
