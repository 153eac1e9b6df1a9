//! Each SIMD kernel on each instruction set, on one thread: `cargo bench --features unstable --bench kernels`.

mod support;

use std::time::Instant;

use dnasift::unstable::{Simd, build_matrix_scanner, build_scanner};
use dnasift::{Algorithm, Input, Matrix, MatrixScanner, Scanner};
use support::{BASES, count, fasta, motifs, text};

/// Prints the best of twenty runs.
fn time(kernel: &str, simd: Simd, run: impl Fn()) {
    let once = |_| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64() * 1e9 / BASES as f64
    };
    println!(
        "{kernel:>10} {:>6} {:6.2} ns a base",
        simd.name(),
        (0..20).map(once).fold(f64::INFINITY, f64::min)
    );
}

fn main() {
    support::use_one_thread();
    let text = text(0.5);
    let input = [Input::bytes("random", fasta(&text))];
    let (builder, matrices) = (Scanner::builder, Matrix::from_file("data/matrices.jaspar").unwrap());
    let searches = [
        ("exact", builder().algorithm(Algorithm::BitParallel), motifs(&text, 1, 20..=20)),
        ("mismatches", builder().algorithm(Algorithm::BitParallel).mismatches(3), motifs(&text, 1, 20..=20)),
        ("edits", builder().edits(2), motifs(&text, 1, 20..=20)),
        ("rabin-karp", builder().algorithm(Algorithm::RabinKarp), motifs(&text, 10_000, 32..=32)),
    ];
    for simd in Simd::available() {
        for (name, builder, motifs) in &searches {
            let scanner = build_scanner(builder, motifs, simd).unwrap();
            assert!(count(&scanner, &input) >= motifs.len(), "each motif was taken from the text");
            time(name, simd, || _ = count(&scanner, &input));
        }
        let scanner = build_matrix_scanner(&MatrixScanner::builder().p_value(1e-5), &matrices, simd).unwrap();
        let mut hits = 0;
        scanner.scan(&input, |_| hits += 1).unwrap();
        assert!((100..400).contains(&hits), "six strands at 1e-5 on random text give about 240 hits");
        time("matrices", simd, || scanner.scan(&input, drop).unwrap());
    }
}
