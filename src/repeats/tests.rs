//! Each repeat finder against its definition.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::index::tests::random_index;
use crate::testing::{block_size, fasta, for_seeds, pick, records, reverse_complement, word};
use crate::{Input, KmerCounter, MaximalFinder, Strand, TandemFinder};

fn is_plain(letter: u8) -> bool {
    b"ACGT".contains(&letter)
}

fn text(letters: &[u8]) -> String {
    String::from_utf8_lossy(letters).into()
}

#[test]
fn kmers_agree_with_counting_every_window() {
    for_seeds(100, |rng| {
        let records = records(rng, 1500);
        let (k, canonical, min_count) =
            (pick(rng, &[1, 2, 5, 6, 12, 21, 22, 31, 32, 33, 37, 38, 63, 64]), rng.bool(), rng.u64(1..4));
        let mut sites = Vec::new();
        for (record, letters) in (0..).zip(&records) {
            for (start, kmer) in
                (0..).zip(letters.windows(k)).filter(|(_, kmer)| kmer.iter().all(|&letter| is_plain(letter)))
            {
                let reverse =
                    Some(reverse_complement(kmer)).filter(|reverse| canonical && &reverse[..] < kmer);
                sites.push((
                    record,
                    start,
                    reverse.as_ref().map_or(Strand::Forward, |_| Strand::Reverse),
                    text(reverse.as_deref().unwrap_or(kmer)),
                ));
            }
        }
        let mut counts = BTreeMap::new();
        sites.iter().for_each(|site| *counts.entry(site.3.clone()).or_insert(0) += 1);
        counts.retain(|_, count| *count >= min_count);
        let inputs = [fasta(rng, &records)];
        let memory = pick(rng, &[1 << 30, 1 << 30, 200_000, 8000]);
        let mut counter = KmerCounter::new(k).canonical(canonical).min_count(min_count).max_memory(memory);

        let mut histogram = BTreeMap::new();
        counts.values().for_each(|&count| *histogram.entry(count).or_insert(0) += 1);
        assert_eq!(counter.histogram(&inputs).unwrap(), histogram);

        let mut expected: Vec<_> = counts.into_iter().collect();
        if rng.bool() {
            let top = pick(rng, &[1, 5, 100]);
            counter = counter.top(top);
            expected.sort_by_key(|(_, count)| Reverse(*count));
            expected.truncate(top);
        }
        let mut found = Vec::new();
        counter.scan(&inputs, |kmer| found.push((kmer.bases().to_owned(), kmer.count()))).unwrap();
        assert_eq!(found, expected);

        let (listed, mut found): (BTreeMap<_, _>, _) = (expected.into_iter().collect(), Vec::new());
        sites.retain(|site| listed.contains_key(&site.3));
        let visit = |site: crate::KmerSite| {
            assert_eq!(
                (site.kmer().count(), site.seq_id()),
                (listed[site.kmer().bases()], &format!("r{}", site.record())[..])
            );
            found.push((site.record(), site.range().start, site.strand(), site.kmer().bases().to_owned()));
        };
        counter.positions(&inputs, visit).unwrap();
        assert_eq!(found, sites);
    });
}

#[test]
fn kmers_are_counted_once_across_blocks() {
    let input = [Input::bytes("s", "ACGGT".repeat(100_000))];
    let mut counts = Vec::new();
    KmerCounter::new(21)
        .canonical(false)
        .max_memory(1 << 20)
        .scan(&input, |kmer| counts.push(kmer.count()))
        .unwrap();
    assert_eq!(counts, [99_996; 5]);
}

#[test]
fn tandem_runs_agree_with_trying_every_period() {
    for_seeds(300, |rng| {
        let mut records = records(rng, 500);
        // An array far longer than a block, with shorter runs inside it.
        let unit = [word(rng, b"ACGT", 9), vec![b'A'; rng.usize(..30)]].concat();
        records.extend(rng.bool().then(|| unit.repeat(rng.usize(2..40))));
        let (max_period, min_length, min_copies) =
            (pick(rng, &[1, 6, 40, 100]), pick(rng, &[0, 5, 12, 70, 400]), rng.usize(2..5));
        let mut expected = Vec::new();
        for (record, letters) in (0..).zip(&records) {
            for period in 1..=max_period {
                let repeats =
                    |at: usize| letters.get(at + period) == Some(&letters[at]) && is_plain(letters[at]);
                for start in (0..letters.len()).filter(|&at| repeats(at) && (at == 0 || !repeats(at - 1))) {
                    let run = &letters[start..(start..).find(|&at| !repeats(at)).unwrap() + period];
                    let is_shortest = (1..period).all(|shorter| run[shorter..] != run[..run.len() - shorter]);
                    if run.len() >= min_length.max(min_copies * period)
                        && is_shortest
                        && run.iter().all(|&letter| is_plain(letter))
                    {
                        let strands = [run.to_vec(), reverse_complement(run)];
                        let least = strands.iter().flat_map(|strand| strand.windows(period)).min().unwrap();
                        expected.push((
                            record,
                            start as u64,
                            (start + run.len()) as u64,
                            text(&run[..period]),
                            (run.len() / period) as u64,
                            text(least),
                        ));
                    }
                }
            }
        }
        expected.sort();
        let mut finder = TandemFinder::new()
            .max_period(max_period)
            .min_length(min_length as u64)
            .min_copies(min_copies as u64);
        finder.block_size = Some(block_size(rng));
        let mut found = Vec::new();
        let visit = |run: crate::TandemRepeat| {
            found.push((
                run.record(),
                run.range().start,
                run.range().end,
                run.unit().to_owned(),
                run.copies(),
                run.canonical_unit(),
            ))
        };
        finder.scan(&[fasta(rng, &records)], visit).unwrap();
        assert_eq!(found, expected);
    });
}

/// Each maximal match of two sequences: its starts and its length.
fn maximal_matches(a: &[u8], b: &[u8], least: usize) -> Vec<(usize, usize, usize)> {
    let same = |i: usize, j: usize| i < a.len() && b.get(j) == Some(&a[i]) && is_plain(a[i]);
    let starts = (0..a.len())
        .flat_map(|i| (0..b.len()).map(move |j| (i, j)))
        .filter(|&(i, j)| i == 0 || j == 0 || !same(i - 1, j - 1));
    starts
        .map(|(i, j)| (i, j, (0..).take_while(|&n| same(i + n, j + n)).count()))
        .filter(|found| found.2 >= least)
        .collect()
}

#[test]
fn maximal_pairs_agree_with_comparing_every_two_places() {
    for_seeds(200, |rng| {
        let (records, least) = (records(rng, 350), pick(rng, &[3, 5, 8, 13, 20, 33, 45, 70]));
        check_maximal_pairs(rng, &records, least);
    });
}

/// The default is 100 bases, and the trie's stored depths end at 255.
#[test]
fn long_maximal_pairs_agree_with_comparing_every_two_places() {
    for_seeds(48, |rng| {
        let least = pick(rng, &[99, 100, 101, 200, 254, 255, 256, 257, 300, 520]);
        let (unit, mut records) = (word(rng, b"ACGT", 200 + least), records(rng, 100));
        let element = if rng.u8(..4) == 0 {
            unit[..rng.usize(1..150)].iter().copied().cycle().take(unit.len()).collect()
        } else {
            unit
        };
        for length in [element.len(), element.len() - 9, least - 1, least, least + 1] {
            let copy = &element[rng.usize(..=element.len() - length)..][..length];
            let (copy, record) = (
                if length < element.len() - 9 && rng.bool() {
                    reverse_complement(copy)
                } else {
                    copy.to_vec()
                },
                rng.usize(..records.len()),
            );
            records[record].extend([copy, word(rng, b"ACGTN", 2)].concat());
        }
        assert!(check_maximal_pairs(rng, &records, least) > 0);
    });
}

/// Gives the number of direct pairs.
fn check_maximal_pairs(rng: &mut fastrand::Rng, records: &[Vec<u8>], least: usize) -> usize {
    let inverted = rng.bool();
    let mut expected = Vec::new();
    for (first, second) in
        (0..records.len()).flat_map(|first| (first..records.len()).map(move |second| (first, second)))
    {
        let (a, b) = (&records[first], &records[second]);
        for (i, j, len) in maximal_matches(a, b, least) {
            expected.extend(((first, i) < (second, j)).then_some((
                first,
                i,
                len,
                second,
                j,
                Strand::Forward,
            )));
        }
        for (i, j, len) in maximal_matches(a, &reverse_complement(b), least).into_iter().filter(|_| inverted)
        {
            let j = b.len() - j - len;
            expected.extend(((first, i) <= (second, j)).then_some((
                first,
                i,
                len,
                second,
                j,
                Strand::Reverse,
            )));
        }
    }
    expected.sort_unstable();
    let inputs = [fasta(rng, records)];
    let index = random_index(rng, &inputs);
    let pairs = |finder: &MaximalFinder| {
        let row = |pair: &crate::MaximalPair| {
            let (range, mate) = (pair.range(), pair.mate_range());
            (
                pair.record() as usize,
                range.start as usize,
                range.count(),
                pair.mate_record() as usize,
                mate.start as usize,
                pair.strand(),
            )
        };
        finder.query(&index).unwrap().iter().map(row).collect::<Vec<_>>()
    };
    let finder = MaximalFinder::new().min_length(least).inverted(inverted);
    assert_eq!(pairs(&finder), expected);
    let direct = expected.iter().filter(|pair| pair.5 == Strand::Forward).count() as u64;
    assert!(
        index.parts().len() != 1
            || index.parts().all(|part| part.maximal_pairs(least) == (least < 255).then_some(direct))
    );
    let top = pick(rng, &[1, 2, 7, 50, 1000]);
    expected.sort_by_key(|pair| Reverse(pair.2));
    expected.truncate(top);
    assert_eq!(pairs(&finder.top(top)), expected);
    direct as usize
}

#[test]
fn too_many_pairs_are_refused_but_their_top_is_not() {
    let input = [Input::bytes("reads", ">r\nGATTACAGGCTTAACCGTAT\n".repeat(20_000))];
    let finder = MaximalFinder::new().min_length(20).max_memory(100 << 20);
    let message = finder.scan(&input).unwrap_err().to_string();
    assert!(message.contains("199990000 pairs") && message.contains("--top"), "{message}");
    let top = finder.top(3).scan(&input).unwrap();
    assert_eq!(
        top.iter().map(|pair| (pair.record(), pair.mate_record())).collect::<Vec<_>>(),
        [(0, 1), (0, 2), (0, 3)]
    );
}
