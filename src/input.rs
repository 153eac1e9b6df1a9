//! Reading sequence files into blocks.
//!
//! Bytes pass through [`decompress`], [`encoding`] and [`chunk`] on one thread at a time. Workers
//! then parse their chunks side by side ([`fasta`], [`fastq`]) and [`stitch`] each to the one
//! before it.

mod ahead;
mod bgzf;
mod chunk;
mod cut;
mod decompress;
mod encoding;
mod fasta;
mod fastq;
mod fault;
mod feed;
mod gzip;
mod lines;
mod observer;
mod origin;
mod sniff;
mod source;
mod stitch;
mod stream;
mod tidy;
mod translate;

pub use lines::{line_at, split as lines};
pub use observer::{Observer, Quiet};
pub use origin::Input;
pub use sniff::INDEX_MAGIC;
pub use source::{Letters, Source};
pub use stream::Stream;

#[cfg(test)]
mod tests;
