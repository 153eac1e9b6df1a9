//! Every algorithm, instruction set, block size and thread count against the oracle.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::simd::Simd;
use crate::testing::oracle::{self, NaiveSearch};
use crate::testing::request::{Request, RequestKind, row};
use crate::testing::{block_size, fasta, for_seeds, pick, records, word};
use crate::{ErrorKind, Input, Motif, Strand, Strands};

fn every_scanner(builder: &ScannerBuilder, motifs: &[Motif]) -> Vec<Scanner> {
    let ways = Algorithm::ALL
        .iter()
        .flat_map(|&algorithm| Simd::available().into_iter().map(move |simd| (algorithm, simd)));
    ways.map(|(algorithm, simd)| builder.clone().algorithm(algorithm).build_for(motifs, simd).unwrap())
        .collect()
}

#[test]
fn named_cases_give_their_starts_in_every_way() {
    let long = "ACGGT".repeat(60);
    let cases: [(&str, &str, &str, &[u64]); 10] = [
        ("overlaps", "TCAT", "TCATCATCAT", &[0, 3, 6]),
        ("a run", "AA", "AAAAA", &[0, 1, 2, 3]),
        ("first and last base", "G", "GAAG", &[0, 3]),
        ("the whole text", "GATTACA", "GATTACA", &[0]),
        ("longer than the text", "GATTACA", "GATT", &[]),
        ("no text", "A", "", &[]),
        ("case and U", "acgu", "ACGUacgt", &[0, 4]),
        ("N is no base", "AAA", "ANAANNNAAA", &[7]),
        ("a near miss at the end", "AAAAC", "AAAAAAAAAAAAAAAAAAC", &[14]),
        ("periodic and long", &long[..290], &long, &[0, 5, 10]),
    ];
    for (name, motif, text, starts) in cases {
        for scanner in
            every_scanner(&Scanner::builder().strands(Strands::Forward), &[Motif::new(motif).unwrap()])
        {
            let found: Vec<_> = scanner.find(text.as_bytes()).map(|hit| hit.range().start).collect();
            assert_eq!(found, starts, "{name}: {scanner:?}");
        }
    }
}

fn agrees_with_the_oracle(kind: RequestKind, seeds: u64, most: usize) {
    let hits = AtomicUsize::new(0);
    for_seeds(seeds, |rng| {
        let records = records(rng, most);
        let request = Request::random(rng, &records, kind);
        let (expected, input, motifs) =
            (oracle::rows(&request, &records), [fasta(rng, &records)], request.motifs());
        hits.fetch_add(usize::from(!expected.is_empty()), Ordering::Relaxed);
        for &algorithm in Algorithm::ALL {
            let simd = pick(rng, &Simd::available());
            let mut scanner = match request.builder().algorithm(algorithm).build_for(&motifs, simd) {
                Ok(scanner) => scanner,
                Err(error) => {
                    assert!(
                        kind != RequestKind::Words && error.to_string().contains("can't serve"),
                        "{error}"
                    );
                    continue;
                }
            };
            scanner.shape.size = block_size(rng).max(scanner.shape.after / 8);
            let mut found = Vec::new();
            scanner.scan(&input, |hit| found.push(row(hit))).unwrap();
            assert_eq!(found, expected, "{algorithm} {simd:?} {motifs:?} {request:?}");
        }
    });
    assert!(
        hits.into_inner() as u64 > crate::testing::scaled(seeds) / 3,
        "too few cases have hits to tell anything"
    );
}

#[test]
fn exact_words_agree_with_the_oracle() {
    agrees_with_the_oracle(RequestKind::Words, 150, 1500);
}

#[test]
fn classes_mismatches_and_spacers_agree_with_the_oracle() {
    agrees_with_the_oracle(RequestKind::Mismatches, 250, 700);
}

#[test]
fn edits_agree_with_the_oracle() {
    agrees_with_the_oracle(RequestKind::Edits, 200, 300);
}

#[test]
fn every_stretch_within_the_edits_overlaps_a_row_that_is_no_worse() {
    for_seeds(150, |rng| {
        let records = records(rng, 250);
        let request = Request {
            strands: Strands::Forward,
            merge: false,
            ..Request::random(rng, &records, RequestKind::Edits)
        };
        let mut hits = Vec::new();
        request
            .builder()
            .build(&request.motifs())
            .unwrap()
            .scan(&[fasta(rng, &records)], |hit| hits.push(hit))
            .unwrap();
        for record in 0..records.len() {
            let of_first_motif = hits.iter().filter(|hit| hit.record() == record as u64 && hit.motif() == 0);
            let rows: Vec<_> = of_first_motif
                .map(|hit| (hit.range().start as i64, hit.range().end as i64, hit.distance()))
                .collect();
            let search = NaiveSearch::new(&request, &records, record, 0, false);
            let stretches = search.stretches();
            assert!(rows.iter().all(|row| stretches.contains(row)));
            for stretch in stretches {
                assert!(stretch.2 > 0 || rows.contains(&stretch));
                assert!(
                    rows.iter()
                        .any(|&row| row.2 <= stretch.2 && search.overlapping(stretch, row).next().is_some())
                );
            }
        }
    });
}

#[test]
fn a_site_with_edits_is_one_row_and_has_no_gap_if_it_needs_none() {
    let scanner = Scanner::builder()
        .edits(3)
        .strands(Strands::Forward)
        .build(&[Motif::new("GATTACAGGTTCAC").unwrap()])
        .unwrap();
    for (site, distance) in
        [("GATTACAGGTTCAC", 0), ("TATTACAGGTTCAG", 2), ("GATTACGGTTCAC", 1), ("GATTACATTGGTTCAC", 2)]
    {
        let hits: Vec<_> = scanner.find(format!("CCCCCC{site}TTTTTT").as_bytes()).collect();
        assert_eq!(
            hits.iter().map(|hit| (hit.matched(), hit.distance())).collect::<Vec<_>>(),
            [(site, distance)]
        );
    }
}

#[test]
fn thousands_of_motifs_agree_with_bio() {
    let mut rng = fastrand::Rng::with_seed(4);
    let text = word(&mut rng, b"ACGT", 30_000);
    let words: Vec<&[u8]> = (0..3000).map(|i| &text[i * 9..][..[5, 9, 18, 32, 40][i % 5]]).collect();
    let motifs: Vec<_> =
        words.iter().map(|word| Motif::new(str::from_utf8(word).unwrap()).unwrap()).collect();
    let mut expected = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let matcher = bio::pattern_matching::shift_and::ShiftAnd::new(*word);
        expected
            .extend(matcher.find_all(&text).map(|start| (start as u64, (start + word.len()) as u64, index)));
    }
    expected.sort_unstable();
    for algorithm in [Algorithm::Auto, Algorithm::RabinKarp, Algorithm::Trie, Algorithm::BitParallel] {
        let scanner =
            Scanner::builder().strands(Strands::Forward).algorithm(algorithm).build(&motifs).unwrap();
        let found: Vec<_> =
            scanner.find(&text).map(|hit| (hit.range().start, hit.range().end, hit.motif())).collect();
        assert!(found == expected, "{algorithm}");
    }
}

#[test]
fn hits_too_dense_to_hold_come_out_whole_and_in_order() {
    let input = [Input::bytes("a", "A".repeat(60_000))];
    for (pattern, edits, expected) in
        [("AAA", 0, 59_998), ("AN{0,4}A", 0, 5 * 59_997), ("AAAAAAAA", 1, 59_993)]
    {
        let motifs = vec![Motif::new(pattern).unwrap(); 3];
        let (mut count, mut last) = (0, None);
        let visit = |hit: Hit| {
            let key = Some((hit.range().start, hit.range().end, hit.motif()));
            assert!(key > last && hit.strand() == Strand::Forward);
            (count, last) = (count + 1, key);
        };
        Scanner::builder().edits(edits).build(&motifs).unwrap().scan(&input, visit).unwrap();
        assert_eq!(count, 3 * expected, "{pattern}");
    }
}

#[test]
fn auto_gives_each_algorithm_its_job() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut words = |count: usize, lengths: std::ops::RangeInclusive<usize>| {
        let random = |len| Motif::new(str::from_utf8(&word(&mut rng, b"ACGT", len)).unwrap()).unwrap();
        lengths.cycle().take(count).map(random).collect::<Vec<_>>()
    };
    for (motifs, algorithm) in [
        (words(1, 20..=20), "bit-parallel"),
        (words(5000, 20..=40), "rabin-karp"),
        (words(200, 3..=9), "trie"),
        (vec![Motif::new("A{5000}C").unwrap()], "kmp"),
    ] {
        let scanner = Scanner::builder().strands(Strands::Forward).build(&motifs).unwrap();
        assert!(format!("{scanner:?}").contains(&format!("plan: [\"{algorithm}")), "{scanner:?}");
    }
}

#[test]
fn options_that_do_not_suit_a_motif_are_refused() {
    let builder = Scanner::builder;
    for (builder, pattern, says) in [
        (builder().mismatches(4), "ACGT", "fewer than 4"),
        (builder().edits(1), "ACN{1,2}GT", "variable spacer"),
        (builder().edits(1).mismatches(1), "ACGT", "can't be combined"),
        (builder().mismatches(1).exact_3prime(3), "ACN{1,2}GT", "exact end"),
        (builder().edits(5000), "A{100000}", "too many"),
        (builder().algorithm(Algorithm::Kmp), "ACNT", "kmp algorithm can't serve"),
    ] {
        let error = builder.build(&[Motif::new(pattern).unwrap()]).unwrap_err();
        assert!(error.kind() == ErrorKind::Request && error.to_string().contains(says), "{error}");
    }
}

/// The naive algorithm is held to the oracle above, which is too slow for these sizes.
fn assert_as_naive(
    builder: &ScannerBuilder,
    motifs: &[Vec<u8>],
    text: &[u8],
    algorithm: Algorithm,
) -> Scanner {
    let motifs: Vec<_> =
        motifs.iter().map(|motif| Motif::new(str::from_utf8(motif).unwrap()).unwrap()).collect();
    let expected: Vec<_> =
        builder.clone().algorithm(Algorithm::Naive).build(&motifs).unwrap().find(text).collect();
    assert!(!expected.is_empty());
    let scanners = Simd::available()
        .into_iter()
        .map(|simd| builder.clone().algorithm(algorithm).build_for(&motifs, simd).unwrap());
    let agrees = |scanner: &Scanner| {
        assert!(scanner.find(text).eq(expected.iter().cloned()), "{scanner:?} {builder:?}")
    };
    scanners.inspect(agrees).next_back().unwrap()
}

#[test]
fn the_edit_kernel_finds_long_patterns_in_every_lane() {
    for_seeds(12, |rng| {
        let (len, size) = (pick(rng, &[20, 40, 100, 200]), rng.usize(500..40_000));
        let (edits, motif, mut text) =
            (rng.usize(1..=len / 3), word(rng, b"ACGTACGTACGTRN", len), Vec::new());
        while text.len() < size {
            for &letter in &motif {
                let letter = if b"RN".contains(&letter) { b'A' } else { letter };
                let changed = [&[][..], b"C", &[letter, b'T']];
                text.extend(if !text.is_empty() && rng.usize(..len) < edits {
                    pick(rng, &changed)
                } else {
                    &changed[2][..1]
                });
            }
            let gap = rng.usize(..900);
            text.extend(word(rng, b"ACGT", gap));
        }
        text.extend(motif.iter().map(|&letter| if b"RN".contains(&letter) { b'G' } else { letter }));
        let builder = Scanner::builder()
            .edits(edits)
            .exact_3prime(pick(rng, &[0, 3, 12]))
            .exact_5prime(pick(rng, &[0, 2]));
        assert_as_naive(&builder, &[motif], &text, Algorithm::BitParallel);
    });
}

#[test]
fn guides_that_share_a_pam_are_tested_at_its_sites() {
    for_seeds(7, |rng| {
        let text = word(rng, b"ACGTACGTACGTACGTACGTGGN", 12_000);
        let guides: Vec<_> = text
            .windows(23)
            .filter(|site| site.ends_with(b"GG"))
            .take(60)
            .map(|site| [&site[..20], b"NGG"].concat())
            .collect();
        let builder = Scanner::builder().mismatches(rng.usize(1..9)).exact_3prime(3);
        assert!(
            format!("{:?}", assert_as_naive(&builder, &guides, &text, Algorithm::BitParallel))
                .contains("share exact letters")
        );
    });
}

#[test]
fn long_motifs_that_match_nearly_everywhere_keep_their_distances() {
    for_seeds(9, |rng| {
        let mut text = word(rng, b"AG", 4000);
        (0..8).for_each(|_| text[rng.usize(..2000)] = pick(rng, b"CNX"));
        let builder = Scanner::builder().mismatches(pick(rng, &[0, 2, 17])).exact_5prime(pick(rng, &[0, 20]));
        assert_as_naive(&builder, &[word(rng, b"RRDN", 300)], &text, Algorithm::Auto);
    });
}

#[test]
fn a_plan_that_wastes_time_is_changed_without_changing_the_hits() {
    let mut rng = fastrand::Rng::with_seed(8);
    let text = word(&mut rng, b"AAAAAAAAAAAT", 600_000);
    let motifs: Vec<_> =
        (0..40).map(|_| [word(&mut rng, b"AAAAAAT", 19), word(&mut rng, b"ACGT", 3)].concat()).collect();
    let motifs: Vec<_> =
        motifs.iter().map(|motif| Motif::new(str::from_utf8(motif).unwrap()).unwrap()).collect();
    let scanner = Scanner::new(&motifs).unwrap();
    let first_plan = format!("{scanner:?}");
    let forced = Scanner::builder().algorithm(Algorithm::Trie).build(&motifs).unwrap();
    assert!(scanner.find(&text).eq(forced.find(&text)));
    assert_ne!(format!("{scanner:?}"), first_plan);
}
