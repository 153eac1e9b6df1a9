//! What this package's own binary, benchmarks and fuzz targets need beyond the public library.
//!
//! This is not part of the library's interface: any of it may change in any release.

pub use crate::destination::{Destination, abandon_all};
pub use crate::filter::{write as write_filtered, write_pairs};
pub use crate::index::{Facts, VERSION as INDEX_VERSION};
pub use crate::input::{INDEX_MAGIC, Observer, Quiet, Stream};
pub use crate::motif::file::read as read_motifs;
pub use crate::motif::matrix::read as read_matrices;
pub use crate::output::{Format, Run, Style, hits, repeats, report, summary};
pub use crate::search::ALGORITHMS;
pub use crate::simd::Simd;

use crate::dna::Circles;
use crate::index::Query;
use crate::output::hits::{Mode, Request};
use crate::{
    Index, IndexBuilder, Matrix, MatrixScanner, MatrixScannerBuilder, MaximalFinder, Motif, Result, Scanner,
    ScannerBuilder,
};

/// The algorithms that a scanner picked, and why.
pub fn reasons(scanner: &Scanner) -> &[String] {
    scanner.reasons()
}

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

pub fn write_index(builder: &IndexBuilder, stream: &Stream, out: Destination) -> Result<()> {
    builder.write_to(stream, out)
}

pub fn temporary_index(finder: &MaximalFinder, stream: &Stream) -> Result<Index> {
    finder.index(stream)
}

/// Writes the table of `query`, and tells how the index was searched.
pub fn write_query(
    index: &Index,
    scanner: &Scanner,
    request: &Request,
    observer: &dyn Observer,
    out: &mut Destination,
) -> Result<(Run, &'static str)> {
    for id in scanner.shape.circles.ids().filter(|&id| index.records().all(|record| record.0 != id)) {
        observer.warn(&Circles::unknown(id));
    }
    observer.stage("searching", None);
    let only_counts = request.mode == Mode::Count
        && request.max_hits.is_none()
        && request.style.files.is_none()
        && !request.plots;
    let (run, way) = match only_counts.then(|| index.count_exact(scanner, request.names.len())).flatten() {
        Some(counted) => (hits::write_counted(&counted, request, out)?, "counted from the sizes of subtrees"),
        None => {
            let query = Query::new(index, scanner);
            let way = if query.uses_trie {
                "searched where the trie points"
            } else {
                "scanned the stored text: that is faster than the trie here"
            };
            (hits::write(&query, scanner, &query.regions, request, out)?, way)
        }
    };
    Ok((Run { read: index.totals(), ..run }, way))
}
