//! Seeded text and motifs for the benchmarks.

use std::ops::RangeInclusive;

use dnasift::{CountBy, Input, Motif, Output, Scan, Scanner, Table};

pub const BASES: usize = 4_000_000;

pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}

/// Random bases, with this share of A and T.
pub fn text(weak: f64) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..BASES).map(|_| if rng.f64() < weak { b"AT" } else { b"CG" }[rng.usize(..2)]).collect()
}

pub fn fasta(text: &[u8]) -> Vec<u8> {
    [&b">s"[..]].into_iter().chain(text.chunks(60)).collect::<Vec<_>>().join(&b'\n')
}

/// Stretches of a text.
pub fn motifs(text: &[u8], count: usize, lengths: RangeInclusive<usize>) -> Vec<Motif> {
    let mut rng = fastrand::Rng::with_seed(2);
    let stretch = |_| {
        let len = rng.usize(lengths.clone());
        Motif::new(str::from_utf8(&text[rng.usize(..text.len() - len)..][..len]).unwrap()).unwrap()
    };
    (0..count).map(stretch).collect()
}

/// The hits, counted as `--count` does, so that building each one does not hide the search.
pub fn count(scanner: &Scanner, input: &[Input]) -> usize {
    let nowhere = Table::new(Output::writer("nowhere", std::io::sink()));
    Scan::new(scanner, input).write_counts(CountBy::Motif, nowhere).unwrap().total("hits").unwrap() as usize
}
