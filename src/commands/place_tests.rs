//! Regions, flanks and the choice of hits against the oracle, from files and from an index.

use std::ops::{ControlFlow, Range};

use crate::index::tests::random_index;
use crate::testing::request::{HitRow, Request, RequestKind, row};
use crate::testing::{block_size, fasta, for_seeds, oracle, pick, records, reverse_complement};
use crate::{Input, Matrix, MatrixScanner, Monitor, Motif, Regions, Scan, Scanner, Sequences, Strand};

/// The maximal stretches of a record whose positions pass a test.
fn stretches(len: usize, is_inside: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let starts = (0..len).filter(|&at| is_inside(at) && (at == 0 || !is_inside(at - 1)));
    starts.map(|start| start..(start..len).find(|&at| !is_inside(at)).unwrap_or(len)).collect()
}

fn flanks(record: &[u8], is_circle: bool, (_, start, end, _, strand, ..): &HitRow, most: i64) -> [String; 2] {
    let len = record.len() as i64;
    let letters = |range: Range<i64>| -> Vec<u8> {
        range
            .filter(|at| is_circle || (0..len).contains(at))
            .map(|at| record[at.rem_euclid(len) as usize])
            .collect()
    };
    let (before, after) =
        (letters(*start as i64 - most..*start as i64), letters(*end as i64..*end as i64 + most));
    let as_read = if *strand == Strand::Reverse {
        [after, before].map(|side| reverse_complement(&side))
    } else {
        [before, after]
    };
    as_read.map(|side| String::from_utf8(side).unwrap())
}

#[test]
fn each_place_is_searched_as_if_it_stood_alone() {
    for_seeds(240, |rng| {
        let (records, kind) = (
            records(rng, 250),
            pick(rng, &[RequestKind::Words, RequestKind::Mismatches, RequestKind::Edits]),
        );
        let request = Request::random(rng, &records, kind);
        let mut listed = Vec::new();
        for _ in 0..rng.usize(..12) {
            let start = rng.u64(..200);
            listed.push((format!("r{}", rng.usize(..4)), start..start + rng.u64(..120)));
        }
        let regions =
            rng.bool().then(|| Regions::new(listed.iter().map(|(id, region)| (id.as_str(), region.clone()))));
        let within =
            pick(rng, &[None, None, Some((1, 40)), Some((-90, -1)), Some((7, -5)), Some((-150, 200))]);
        let (keeps_best, flank) = (rng.bool(), pick(rng, &[0, 3, 70]));

        let mut rows = Vec::new();
        for (number, record) in records.iter().enumerate() {
            let position = |given: i64| if given < 0 { record.len() as i64 + given } else { given - 1 };
            let is_inside = |at: usize| {
                let is_listed = listed
                    .iter()
                    .any(|(id, region)| *id == format!("r{number}") && region.contains(&(at as u64)));
                (regions.is_none() || is_listed)
                    && within
                        .is_none_or(|(first, last)| (position(first)..=position(last)).contains(&(at as i64)))
            };
            let is_circle = request.circles.contains(&number);
            let circles =
                if is_circle && regions.is_none() && within.is_none() { vec![0] } else { Vec::new() };
            let mut own: Vec<HitRow> = Vec::new();
            for place in stretches(record.len(), is_inside) {
                for mut row in oracle::rows(
                    &Request { circles: circles.clone(), ..request.clone() },
                    &[record[place.clone()].to_vec()],
                ) {
                    (row.0, row.1, row.2) =
                        (number as u64, row.1 + place.start as u64, row.2 + place.start as u64);
                    own.push(row);
                }
            }
            let least = own.iter().map(|row| row.5).min();
            own.retain(|row| !keeps_best || Some(row.5) == least);
            rows.extend(own.into_iter().map(|row| (flanks(record, is_circle, &row, flank), row)));
        }

        let (mut scanner, inputs) =
            (request.builder().build(&request.motifs()).unwrap(), [fasta(rng, &records)]);
        scanner.shape.size = block_size(rng).max(scanner.shape.after / 8);
        let index = random_index(rng, &inputs);
        for sequences in [Sequences::from(&inputs), Sequences::from(&index)] {
            let scan = regions
                .iter()
                .fold(Scan::new(&scanner, sequences).best(keeps_best).flank(flank as usize), Scan::regions);
            let mut found = Vec::new();
            let keep = |hit: crate::HitRef| {
                found.push((<[&str; 2]>::from(hit.flanks()).map(str::to_owned), row(hit.to_hit())));
                Ok(ControlFlow::Continue(()))
            };
            within
                .into_iter()
                .fold(scan, |scan, (first, last)| scan.within(first, last))
                .try_for_each(keep)
                .unwrap();
            assert_eq!(found, rows, "{sequences:?} {within:?} {regions:?} {request:?}");
        }
    });
}

#[test]
fn a_pam_is_an_exact_end_that_is_not_in_the_name() {
    let [guide, three, five] = ["ACCTGATC", "NGG", "TTTV"].map(|pattern| Motif::new(pattern).unwrap());
    let scanner = Scanner::builder()
        .mismatches(1)
        .pam(&three)
        .pam_5prime(&five)
        .exact_3prime(1)
        .build(&[guide])
        .unwrap();
    let texts = ["TTTAACCTGTTCAGG", "TTTAACCTGATGAGG", "TTTTACCTGATCAGG", "TTTAACCTGATCAGA"];
    assert_eq!(texts.map(|text| scanner.find(text.as_bytes()).count()), [1, 0, 0, 0]);
    assert_eq!((scanner.names.name(0), scanner.names.pattern(0)), ("ACCTGATC", "TTTVACCTGATCNGG"));
}

#[test]
fn q_values_and_best_sites_follow_from_all_hits() {
    let matrices = Matrix::from_file("data/matrices.jaspar").unwrap();
    for_seeds(12, |rng| {
        let (records, is_circle, most) = (records(rng, 3000), rng.bool(), pick(rng, &[0.5, 0.9, 1.0]));
        let mut scanner =
            MatrixScanner::builder().p_value(0.01).circular(is_circle).build(&matrices).unwrap();
        scanner.shape.size = block_size(rng);
        let inputs = [fasta(rng, &records)];
        // Each hit's record, matrix, start, score, p-value and q-value.
        let hits = |scan: Scan| {
            let mut hits = Vec::new();
            let keep = |hit: crate::HitRef| {
                hits.push((
                    hit.record(),
                    hit.motif(),
                    hit.range().start,
                    hit.score().unwrap(),
                    hit.p_value().unwrap(),
                    hit.q_value(),
                ));
                Ok(ControlFlow::Continue(()))
            };
            scan.try_for_each(keep).unwrap();
            hits
        };
        let mut all = hits(Scan::matrices(&scanner, &inputs));
        for (index, matrix) in matrices.iter().enumerate() {
            let width = matrix.consensus().len();
            let windows = records.iter().filter(|record| record.len() >= width).map(|record| {
                let text = [record, &record[..if is_circle { width - 1 } else { 0 }]].concat();
                text.windows(width)
                    .filter(|window| window.iter().all(|letter| b"ACGT".contains(letter)))
                    .count()
            });
            let tests = 2.0 * windows.sum::<usize>() as f64;
            let mut p_values: Vec<f64> = all.iter().filter(|hit| hit.1 == index).map(|hit| hit.4).collect();
            p_values.sort_by(f64::total_cmp);
            for hit in all.iter_mut().filter(|hit| hit.1 == index) {
                let no_better = (1..).zip(&p_values).filter(|&(_, &p_value)| p_value >= hit.4);
                hit.5 = Some(
                    no_better.map(|(rank, p_value)| p_value * tests / f64::from(rank)).fold(1.0, f64::min),
                );
            }
        }
        all.retain(|hit| hit.5 <= Some(most));
        assert_eq!(hits(Scan::matrices(&scanner, &inputs).q_value(most)), all);
        let is_best = |&(place, hit): &(usize, &MatrixRow)| {
            let mut rivals = all.iter().enumerate().filter(|(_, other)| (other.0, other.1) == (hit.0, hit.1));
            rivals.all(|(at, other)| other.3 < hit.3 - 1e-6 || (other.3 < hit.3 + 1e-6 && at >= place))
        };
        let best: Vec<_> = all.iter().enumerate().filter(is_best).map(|(_, &hit)| hit).collect();
        assert_eq!(hits(Scan::matrices(&scanner, &inputs).q_value(most).best(true)), best);
    });
}

#[test]
fn bed_is_read_as_people_have_it_or_refused_with_its_line() {
    let read = |text: &str| Regions::read(&Input::bytes("r.bed", text), &Monitor::new());
    let regions = read("browser hide all\r\ntrack name=a b\r\nchrom start end\r\n# c\r\nc 9 12 x y\r\nc\t0\t9\r\nc 20 20\r\n").unwrap();
    assert_eq!(regions.records, [("c".to_owned(), Vec::from([Range { start: 0, end: 12 }]))]);
    for (text, says) in [
        ("c 1 2\nc 5 3", "line 2: the region ends"),
        ("c 1e5 2e5", "whole numbers"),
        ("c 1 2\nc a b", "line 2"),
        ("c:1-2", "not BED"),
    ] {
        assert!(read(text).unwrap_err().to_string().contains(says), "{text}");
    }
}

/// The record, the matrix, the start, the score, the p-value and the q-value.
type MatrixRow = (u64, usize, u64, f64, f64, Option<f64>);
