//! Tandem arrays whose copies differ.
//!
//! A record is searched in tiles at fixed positions, so the cutting of blocks changes nothing. In a
//! tile's [`window`], [`seeds`] point to periods. From a seed, [`extension`] and [`consensus`] take
//! turns. Of the arrays that overlap, [`choice`] keeps one, which [`wraparound`] alignment gives its
//! exact ends and score. An array that leaves its window is [`follow`]ed through the later ones.
//!
//! Seeds are taken in an order, and each on a strand, that the reverse complement would share. So
//! that gives the mirrored arrays.

mod array;
mod choice;
mod consensus;
mod extension;
mod follow;
mod seeds;
mod stream;
mod window;
mod wraparound;

pub use stream::search;
