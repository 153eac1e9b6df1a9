//! The compressed suffix trie of a reference, in one memory-mapped file.
//!
//! The [`catalog`] lists the records, the [`text`] holds their bases, and each [`part`] is the trie
//! of a stretch of that text. A [`query`] asks the trie only *where* hits may start ([`locate`]).
//! Those [`text_ranges`] then go through the scanner's verifier and writer, so the two can't disagree.
//!
//! Opening checks everything but the text and the parts. Code that reads those takes nothing in
//! them on trust, so damage there can't cause a panic or an endless loop.

mod blind_spots;
mod bucket_sort;
mod build;
mod catalog;
mod collect;
mod count;
mod facts;
mod file;
mod find;
mod key;
mod link;
mod locate;
mod node;
mod open;
mod part;
mod query;
mod sort;
pub mod text;
mod text_ranges;
mod walk;

pub use build::IndexBuilder;
pub use collect::Reference;
pub use find::BATCH;
pub use node::Node;
pub use open::Index;
pub use part::Part;
pub use query::Query;
pub use sort::sorting_failed;
pub use text::PackedReference;
pub use text_ranges::TextRanges;

#[cfg(test)]
pub(crate) mod tests;
