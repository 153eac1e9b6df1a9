//! Hits and scores against a naive scorer, and p-values against full enumeration.

use fastrand::Rng;

use super::*;
use crate::simd::Simd;
use crate::testing::{block_size, fasta, for_seeds, pick, records, reverse_complement};
use crate::{Hit, Matrix, Strand};

const BACKGROUNDS: [[f64; 4]; 2] = [[0.25; 4], [0.4, 0.08, 0.17, 0.35]];

fn random_matrix(rng: &mut Rng, width: usize) -> Matrix {
    let sharpness = pick(rng, &[1, 3, 6]);
    let mut count = || (20.0 * rng.f64().powi(sharpness)).round();
    Matrix::new("m", &(0..width).map(|_| [count(), count(), count(), count() + 0.5]).collect::<Vec<_>>())
        .unwrap()
}

fn score(matrix: &Matrix, word: &[u8], pseudocount: f64, background: [f64; 4]) -> Option<f64> {
    let term = |(counts, letter): (&[f64; 4], &u8)| {
        let base = b"ACGT".iter().position(|base| base == letter)?;
        let probability =
            (counts[base] + pseudocount * background[base]) / (counts.iter().sum::<f64>() + pseudocount);
        Some((probability / background[base]).log2())
    };
    matrix.columns.iter().zip(word).map(term).sum()
}

#[test]
fn hits_and_scores_agree_with_a_naive_scorer() {
    for_seeds(60, |rng| {
        let records = records(rng, 600);
        let mut widths: Vec<_> =
            (0..pick(rng, &[1, 3, 35])).map(|_| pick(rng, &[1, 2, 5, 7, 8, 9, 14, 15, 21])).collect();
        widths.extend((rng.u8(..12) == 0).then_some(100));
        let matrices: Vec<_> = widths.into_iter().map(|width| random_matrix(rng, width)).collect();
        let (pseudocount, background) = (pick(rng, &[0.0, 0.1, 4.0]), pick(rng, &BACKGROUNDS));
        let mut windows = Vec::new();
        for (record, letters) in (0..).zip(&records) {
            for (index, matrix) in matrices.iter().enumerate() {
                for (start, word) in (0..).zip(letters.windows(matrix.columns.len())) {
                    for (strand, word) in
                        [(Strand::Forward, word), (Strand::Reverse, &reverse_complement(word))]
                    {
                        let score =
                            score(matrix, word, pseudocount, background).filter(|score| score.is_finite());
                        windows.extend(
                            score.map(|score| {
                                ((record, start, start + word.len() as u64, index, strand), score)
                            }),
                        );
                    }
                }
            }
        }
        // One window is exactly at the threshold.
        let least = windows.iter().step_by(7).take(40).map(|window| window.1).fold(-3.0, f64::max);
        windows.retain(|window| window.1 >= least - 1e-9);
        windows.sort_by_key(|window| window.0);
        let builder =
            MatrixScanner::builder().pseudocount(pseudocount).background(background).min_score(least);
        let mut scanner = builder.build(&matrices).unwrap();
        for simd in Simd::available() {
            scanner = MatrixScanner::assemble(
                scanner.matrices,
                scanner.scorers,
                scanner.probes,
                crate::Strands::Both,
                simd,
            );
            let mut hits = Vec::new();
            scanner.shape.size = block_size(rng).max(50);
            scanner.scan(&[fasta(rng, &records)], |hit| hits.push(hit)).unwrap();
            let place =
                |hit: &Hit| (hit.record(), hit.range().start, hit.range().end, hit.motif(), hit.strand());
            assert!(
                hits.iter().map(|hit| place(hit.hit())).eq(windows.iter().map(|window| window.0)),
                "{simd:?}"
            );
            assert!(hits.iter().zip(&windows).all(|(hit, window)| (hit.score() - window.1).abs() < 1e-8));
        }
    });
}

#[test]
fn p_values_are_within_one_percent_of_full_enumeration() {
    for_seeds(24, |rng| {
        let (width, background, most) =
            (pick(rng, &[3, 6, 8, 9]), pick(rng, &BACKGROUNDS), pick(rng, &[1.0, 0.2, 1e-2, 1e-4]));
        let matrix = random_matrix(rng, width);
        let word = |index: usize| (0..width).map(|at| b"ACGT"[index >> (2 * at) & 3]).collect::<Vec<u8>>();
        let chance = |index: usize| (0..width).map(|at| background[index >> (2 * at) & 3]).product::<f64>();
        let mut words: Vec<_> = (0..1 << (2 * width))
            .map(|index| (score(&matrix, &word(index), 0.1, background).unwrap(), index))
            .collect();
        words.sort_by(|a, b| b.0.total_cmp(&a.0));
        let scanner = MatrixScanner::builder()
            .background(background)
            .p_value(most)
            .strands(crate::Strands::Forward)
            .build(&[matrix])
            .unwrap();
        let mut exact = 0.0;
        for (rank, tied) in words.chunk_by(|a, b| a.0 - b.0 < 1e-9).enumerate() {
            exact += tied.iter().map(|&(_, index)| chance(index)).sum::<f64>();
            if rank < 200 || rank % 97 == 0 {
                match scanner.find(&word(tied[0].1)).next() {
                    Some(hit) => assert!(
                        (0.999_999..1.01).contains(&(hit.p_value() / exact)) && exact <= most * 1.000_001
                    ),
                    None => assert!(exact * 1.01 > most),
                }
            }
        }
    });
}

/// The score and the chance of every word of some columns, by rising score.
fn every_word(columns: &[[f64; 4]], background: [f64; 4]) -> Vec<(f64, f64)> {
    let mut words = vec![(0.0, 1.0)];
    for column in columns {
        let alone = Matrix::new("column", &[*column]).unwrap();
        let bases = [0, 1, 2, 3]
            .map(|base| (score(&alone, &[b"ACGT"[base]], 0.1, background).unwrap(), background[base]));
        words = words.iter().flat_map(|word| bases.map(|base| (word.0 + base.0, word.1 * base.1))).collect();
    }
    words.sort_by(|a, b| a.0.total_cmp(&b.0));
    words
}

/// Each half of a matrix is enumerated alone, which gives the exact tail of up to 4²⁰ words.
#[test]
fn p_values_of_long_matrices_are_within_one_percent_of_the_exact_tail() {
    for_seeds(12, |rng| {
        let (width, background) = (pick(rng, &[10, 12, 15, 18, 20]), pick(rng, &BACKGROUNDS));
        let (matrix, most) = (random_matrix(rng, width), pick(rng, &[1.0, 1e-2, 1e-4]));
        let [left, right] = [&matrix.columns[..width / 2], &matrix.columns[width / 2..]]
            .map(|half| every_word(half, background));
        let tail = |least: f64| {
            let (mut rest, mut enough) = (right.iter().rev().peekable(), 0.0);
            let chance_with = |word: &(f64, f64)| {
                while let Some(other) = rest.next_if(|other| word.0 + other.0 >= least - 1e-9) {
                    enough += other.1;
                }
                word.1 * enough
            };
            left.iter().map(chance_with).sum::<f64>()
        };
        let builder =
            MatrixScanner::builder().background(background).p_value(most).strands(crate::Strands::Forward);
        let (scanner, mut hits) = (builder.build(std::slice::from_ref(&matrix)).unwrap(), 0);
        // From the best word to a random one.
        let best_base = |column: &[f64; 4]| {
            (0..4)
                .max_by(|&a, &b| (column[a] / background[a]).total_cmp(&(column[b] / background[b])))
                .unwrap()
        };
        let mut word: Vec<u8> = matrix.columns.iter().map(|column| b"ACGT"[best_base(column)]).collect();
        for place in 0..width {
            let exact = tail(score(&matrix, &word, 0.1, background).unwrap());
            match scanner.find(&word).next().inspect(|_| hits += 1) {
                Some(hit) => assert!(
                    (0.999_999..1.01).contains(&(hit.p_value() / exact)),
                    "{} for {exact}",
                    hit.p_value()
                ),
                None => assert!(exact * 1.01 > most),
            }
            word[place] = pick(rng, b"ACGT");
        }
        assert!(hits > 0);
    });
}

#[test]
fn a_word_exactly_at_the_p_value_is_a_hit_and_a_short_matrix_is_told_of() {
    let matrices = [4, 3].map(|width| Matrix::new("m", &vec![[9.0, 1.0, 0.0, 0.0]; width]).unwrap());
    let scanner = MatrixScanner::builder().p_value(1.0 / 256.0).build(&matrices).unwrap();
    let hits: Vec<_> = scanner.find(b"CAAAAC").map(|hit| (hit.hit().range(), hit.p_value())).collect();
    assert_eq!(hits, [(1..5, 1.0 / 256.0)]);
    assert_eq!(scanner.unreachable().collect::<Vec<_>>(), [1]);
}
