//! Knobs for this project's benchmarks and fuzz targets. Any of them may change in any release.
#![allow(missing_docs)]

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
