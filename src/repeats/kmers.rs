//! Exact k-mer counts.
//!
//! Each worker [`store`]s the k-mers of its blocks, partitioned by their leading bits. A full store
//! is [`spill`]ed as a sorted run. Partitions are then sorted or merged side by side, which gives
//! the k-mers in order. [`positions`] takes a second pass.

mod bits;
mod counter;
mod counts;
mod entries;
mod huffman;
mod memory_plan;
mod positions;
mod results;
mod spill;
mod store;

pub use counter::KmerCounter;
pub use counts::{CountedKmers, Spectrum};
pub use positions::KmerPlace;
pub use results::{Kmer, KmerSite};
