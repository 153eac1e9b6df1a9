//! Planted arrays and copies are found, with scores that a plain dynamic programme agrees with.

use std::ops::Range;

use fastrand::Rng;

use crate::testing::{block_size, fasta, for_seeds, pick, records, reverse_complement, word};
use crate::{
    Format, Input, Interspersed, InterspersedFinder, Mask, Output, RepeatKind, Table, TandemFinder,
    TandemRepeat,
};

/// A copy with a substitution or an indel at about one base in `every`.
fn mutated(rng: &mut Rng, letters: &[u8], every: usize) -> Vec<u8> {
    let mut copy = Vec::new();
    for &letter in letters {
        match rng.usize(..5 * every) {
            0 => {}
            1 => copy.extend([letter, pick(rng, b"ACGT")]),
            2..5 => copy.push(pick(rng, b"ACGT")),
            _ => copy.push(letter),
        }
    }
    copy
}

/// Aligns all the letters with any stretch of the unit, written out often enough.
fn plain_score(letters: &[u8], unit: &[u8]) -> i64 {
    let repeated = unit.repeat(2 * letters.len() / unit.len() + 3);
    let mut row = vec![0; repeated.len() + 1];
    for &letter in letters {
        let mut diagonal = row[0];
        row[0] -= 7;
        for (column, &other) in repeated.iter().enumerate() {
            let aligned = diagonal + if letter == other { 2 } else { -7 };
            diagonal = row[column + 1];
            row[column + 1] = aligned.max(diagonal - 7).max(row[column] - 7);
        }
    }
    row.into_iter().max().unwrap()
}

fn shared(a: Range<u64>, b: &Range<usize>) -> usize {
    (a.end as usize).min(b.end).saturating_sub((a.start as usize).max(b.start))
}

fn imperfect() -> TandemFinder {
    TandemFinder::new().imperfect(true)
}

#[test]
fn a_planted_array_is_one_row_on_either_strand() {
    for_seeds(60, |rng| {
        let (period, flank) = (pick(rng, &[2, 3, 7, 20, 64, 171]), rng.usize(..300));
        let unit = [&b"AC"[..], &word(rng, b"ACGT", period - 2)].concat();
        let copies = 200 / period + rng.usize(5..9);
        let text =
            [word(rng, b"ACGT", flank), mutated(rng, &unit.repeat(copies), 30), word(rng, b"ACGT", 50)]
                .concat();
        let planted = flank..text.len() - 50;
        let found = imperfect().find(&text).unwrap();
        let [array] = &found[..] else { panic!("{found:?}") };
        assert!(10 * shared(array.range(), &planted) >= 8 * planted.len(), "{array:?} {planted:?}");
        assert!(array.period().abs_diff(period) <= period / 50, "{array:?} {period}");
        let mirrored = imperfect().find(&reverse_complement(&text)).unwrap();
        let len = text.len() as u64;
        assert_eq!(mirrored[0].range(), len - array.range().end..len - array.range().start);
    });
}

#[test]
fn every_score_is_that_of_the_best_alignment_however_blocks_are_cut() {
    for_seeds(40, |rng| {
        let records = records(rng, 900);
        let mut finder = imperfect().min_score(pick(rng, &[20, 50])).max_period(pick(rng, &[6, 100, 10_000]));
        finder.block_size = Some(block_size(rng));
        let mut found = Vec::new();
        finder.scan(&[fasta(rng, &records)], |array| found.push(array)).unwrap();
        assert!(found.is_sorted_by_key(|array| (array.record(), array.range().start, array.range().end)));
        for array in &found {
            let letters =
                &records[array.record() as usize][array.range().start as usize..array.range().end as usize];
            assert_eq!(
                array.score(),
                Some(plain_score(letters, array.unit().as_bytes()) as u64),
                "{array:?}"
            );
            assert!(array.copies() >= 2 && letters.iter().all(|letter| b"ACGT".contains(letter)));
            assert_eq!(array.unit().as_bytes()[0], letters[0], "{array:?}");
        }
        let alone = records.iter().flat_map(|letters| finder.find(letters).unwrap());
        assert!(alone.map(|array| array.range()).eq(found.iter().map(TandemRepeat::range)));
    });
}

#[test]
fn a_satellite_over_many_tiles_is_one_row() {
    for_seeds(3, |rng| {
        let unit = word(rng, b"ACGT", 23);
        let text =
            [word(rng, b"ACGT", 60_000), mutated(rng, &unit.repeat(7000), 20), word(rng, b"ACGT", 999)]
                .concat();
        let mut finder = imperfect().max_period(60).min_score(70);
        finder.block_size = Some(pick(rng, &[5000, 100_000]));
        let mut found = Vec::new();
        finder.scan(&[fasta(rng, std::slice::from_ref(&text))], |array| found.push(array)).unwrap();
        let [array] = &found[..] else { panic!("{found:?}") };
        assert!(
            array.period() == 23 && shared(array.range(), &(60_000..text.len() - 999)) > 160_000,
            "{array:?}"
        );
    });
}

/// The intervals that `repeats interspersed` lists in one record, each with its copies.
fn interspersed(finder: &InterspersedFinder, input: &[Input]) -> Vec<(Range<u64>, u64)> {
    let mut table = Vec::new();
    Interspersed::new(finder, input)
        .write(Table::new(Output::writer("rows", &mut table)).format(Format::Bed))
        .unwrap();
    let row = |line: &str| {
        let number = |column: usize| line.split('\t').nth(column).unwrap().parse().unwrap();
        (number(1)..number(2), number(4))
    };
    String::from_utf8(table).unwrap().lines().map(row).collect()
}

#[test]
fn diverged_copies_are_found_and_masked_in_any_memory() {
    for_seeds(6, |rng| {
        let (alphabet, copies) = (pick(rng, &[&b"ACGT"[..], b"AAAATTTTCG"]), pick(rng, &[6, 30]));
        let (element, mut text, mut planted) = (word(rng, b"ACGT", 400), Vec::new(), Vec::new());
        for _ in 0..copies {
            text.extend(word(rng, alphabet, 3000));
            let copy = mutated(rng, &element, 14);
            planted.push(text.len()..text.len() + copy.len());
            text.extend(if rng.bool() { reverse_complement(&copy) } else { copy });
        }
        text.extend([&b"NN"[..], &b"GATTACAGGC".repeat(40)].concat());
        let (input, finder) = ([fasta(rng, std::slice::from_ref(&text))], InterspersedFinder::new());
        let rows = interspersed(&finder, &input);
        let inside: usize =
            rows.iter().flat_map(|(row, _)| planted.iter().map(|copy| shared(row.clone(), copy))).sum();
        let listed: usize = rows.iter().map(|(row, _)| row.clone().count()).sum();
        assert!(4 * inside > 3 * 400 * copies && 10 * inside > 9 * listed, "{inside} of {listed}");
        assert!(rows.iter().all(|&(_, estimate)| (2..=2 * copies as u64).contains(&estimate)));
        assert_eq!(interspersed(&finder.clone().max_memory(2 << 20), &input), rows);

        let mut masked = Vec::new();
        Mask::new(&finder, &input)
            .only(RepeatKind::Interspersed)
            .write(Output::writer("masked", &mut masked))
            .unwrap();
        rows.iter().for_each(|(row, _)| text[row.start as usize..row.end as usize].make_ascii_lowercase());
        assert!(masked.split(|&byte| byte == b'\n').skip(1).flatten().eq(&text));
    });
}

#[test]
fn a_copy_in_the_next_record_counts_however_near() {
    for_seeds(4, |rng| {
        let copy = word(rng, b"ACGT", 300);
        let records =
            [[word(rng, b"ACGT", 9000), copy.clone()].concat(), [copy, word(rng, b"ACGT", 2000)].concat()];
        let rows = interspersed(&InterspersedFinder::new(), &[fasta(rng, &records)]);
        for place in [9000..9300, 0..300] {
            assert!(rows.iter().any(|(row, _)| shared(row.clone(), &place) > 250), "{rows:?}");
        }
    });
}
