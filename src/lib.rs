//! Fast search of DNA: motifs, weight matrices, repeats, and a suffix trie index.
//!
//! ```
//! use dnasift::{Motif, Scanner};
//!
//! let motifs = [Motif::named("EcoRI", "GAATTC")?];
//! let scanner = Scanner::builder().mismatches(1).build(&motifs)?;
//! for hit in scanner.find(b"TTGAATTCAA") {
//!     println!("{} at {:?} on {}", motifs[hit.motif()].name(), hit.range(), hit.strand());
//! }
//! # Ok::<(), dnasift::Error>(())
//! ```
//!
//! | to find | use |
//! | --- | --- |
//! | motifs, in memory or in files | [`Motif`], [`Scanner`], [`Input`] |
//! | motifs in one reference, many times | [`Index`], whose trie is made of [`Node`]s |
//! | weight matrices | [`Matrix`], [`MatrixScanner`] |
//! | repeats | [`KmerCounter`], [`MaximalFinder`], [`TandemFinder`] |
//!
//! Positions count from 0, and ranges exclude their end. Work on files runs on the current rayon
//! pool, and gives the same results in the same order on any number of threads. The library
//! neither prints nor exits.

mod destination;
mod dna;
mod error;
mod filter;
mod index;
mod input;
mod memory;
mod motif;
mod output;
mod pipeline;
mod repeats;
mod search;
mod simd;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub mod internal;

pub use dna::{Ambiguity, Strand, Strands};
pub use error::{Error, ErrorKind, Result};
pub use index::{Index, IndexBuilder, Node};
pub use input::Input;
pub use motif::Motif;
pub use motif::matrix::Matrix;
pub use repeats::kmers::{Kmer, KmerCounter, KmerSite};
pub use repeats::maximal::{MaximalFinder, MaximalPair};
pub use repeats::tandem::{TandemFinder, TandemRepeat};
pub use search::pwm::{MatrixHit, MatrixScanner, MatrixScannerBuilder};
pub use search::{Algorithm, Hit, Scanner, ScannerBuilder};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
