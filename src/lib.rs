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
//! A *finder* says what to look for. A *command* runs it on files or on an index, and writes a
//! [`Table`] or calls your code. The `dnasift` program is built on these alone.
//!
//! | to find | finder | command |
//! | --- | --- | --- |
//! | [`Motif`]s | [`Scanner`]; [`Searcher`] for many short sequences | [`Scan`], [`Filter`] |
//! | weight matrices ([`Matrix`]) | [`MatrixScanner`] | [`Scan::matrices`] |
//! | products of [`PrimerPair`]s | [`ProductFinder`] | [`Pcr`] |
//! | fragments | [`Enzyme`]s | [`Digest`] |
//! | motifs in one reference, many times | [`Index`], whose trie is made of [`Node`]s | [`Scan`] |
//! | repeats | [`KmerCounter`], [`MaximalFinder`], [`TandemFinder`] | [`Kmers`], [`Maximal`], [`Tandem`] |
//! | repeats with no library, and a masked genome | [`InterspersedFinder`] | [`Interspersed`], [`Mask`] |
//!
//! Every command reads [`Input`]s, writes [`Output`]s, tells a [`Monitor`] of warnings and progress,
//! can add [`Reports`], and gives a [`Summary`]. [`Table::visited_by`] gives any table's rows to your code as
//! [`Value`]s. The finders' own `scan` methods are shortcuts that tell of no warnings.
//!
//! Positions count from 0, and ranges exclude their end. Work on files runs on the current rayon
//! pool, and gives the same results in the same order on any number of threads. The library
//! neither prints nor exits.
#![warn(missing_docs)]

mod commands;
mod descriptor;
mod dna;
mod error;
mod index;
mod input;
mod memory;
mod monitor;
mod motif;
mod output;
mod pipeline;
mod ranges;
mod repeats;
mod search;
mod simd;
mod sorting;
mod spool;
#[cfg(test)]
mod testing;
#[cfg(feature = "unstable")]
pub mod unstable;

pub use commands::{
    CountBy, Digest, Filter, Interspersed, Kmers, Mask, Maximal, Pcr, RepeatKind, Scan, Sequences, Tandem,
};
pub use dna::{Ambiguity, Strand, Strands};
pub use error::{Error, ErrorKind, Result};
pub use index::{Index, IndexBuilder, Node};
pub use input::{Input, Regions};
pub use monitor::{Monitor, Progress};
pub use motif::{Enzyme, Matrix, MatrixLayout, MatrixReader, Motif, MotifReader, PrimerPair};
pub use output::table::{Column, ColumnKind, Format, Table, TableVisitor, Value};
pub use output::{Output, Reports, Summary};
pub use repeats::interspersed::InterspersedFinder;
pub use repeats::kmers::{Kmer, KmerCounter, KmerSite};
pub use repeats::maximal::{MaximalFinder, MaximalPair};
pub use repeats::tandem::{TandemFinder, TandemRepeat};
pub use search::pwm::{MatrixHit, MatrixScanner, MatrixScannerBuilder};
pub use search::{Algorithm, Hit, HitRef, ProductFinder, Scanner, ScannerBuilder, Searcher};

/// What a program around the library needs, and a search does not.
pub mod process {
    pub use crate::commands::check_files;
    pub use crate::memory::{GuardedAllocator, on_memory_fault};
    pub use crate::output::abandon_outputs;
    pub use crate::simd::instruction_set;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
