//! Knobs for this project's benchmarks and fuzz targets. Any of them may change in any release.
#![allow(missing_docs)]

use crate::search::RabinKarp;
pub use crate::simd::Simd;
use crate::{Matrix, MatrixScanner, MatrixScannerBuilder, Motif, Result, Scanner, ScannerBuilder};

pub fn build_scanner(builder: &ScannerBuilder, motifs: &[Motif], simd: Simd) -> Result<Scanner> {
    builder.build_for(motifs, simd)
}

pub fn build_matrix_scanner(
    builder: &MatrixScannerBuilder,
    matrices: &[Matrix],
    simd: Simd,
) -> Result<MatrixScanner> {
    builder.build_for(matrices, simd)
}

/// Makes a scanner cut its input into blocks of this many bytes.
pub fn set_block_size(scanner: &mut Scanner, bytes: usize) {
    scanner.shape.size = bytes;
}

/// Rabin-Karp's filter and table of seeds, for words of two bits a base.
pub struct SeedTable(RabinKarp);

impl SeedTable {
    pub fn new(words: &[u64], bases: usize) -> Self {
        Self(RabinKarp::of_words(words, bases))
    }

    #[inline]
    pub fn contains(&self, word: u64) -> bool {
        self.0.contains(word)
    }
}
