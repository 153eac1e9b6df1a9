//! PCR and digests against their definitions, over origins and the ends of blocks.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::index::tests::random_index;
use crate::testing::{fasta, for_seeds, pick, records, reverse_complement, word};
use crate::{
    Digest, Enzyme, Format, Input, Monitor, MotifReader, Output, Pcr, PrimerPair, ProductFinder, Result,
    Sequences, Summary, Table,
};

fn rows(write: impl FnOnce(Table) -> Result<Summary>) -> Vec<String> {
    let mut text = Vec::new();
    write(Table::new(Output::writer("rows", &mut text)).header(false)).unwrap();
    String::from_utf8(text).unwrap().lines().map(str::to_owned).collect()
}

fn text(letters: &[u8]) -> &str {
    str::from_utf8(letters).unwrap()
}

/// Some records. At times the first has so many more bases that a block ends among its own.
fn some_records(rng: &mut Rng) -> Vec<Vec<u8>> {
    let mut records = records(rng, 200);
    if rng.u8(..6) == 0 {
        let most = pick(rng, &[(128 << 10) * 60 / 61, 128 << 10]);
        records[0].splice(..0, vec![b'X'; most - rng.usize(..150)]);
    }
    records
}

/// The letters from a start, round the origin if need be.
fn stretch(record: &[u8], start: usize, len: usize) -> Vec<u8> {
    (start..start + len).map(|at| record[at % record.len()]).collect()
}

/// The starts of a word's sites with their mismatches, of which none may be at `exact`.
fn sites(
    record: &[u8],
    is_circle: bool,
    word: &[u8],
    most: usize,
    exact: Option<usize>,
) -> Vec<(usize, usize)> {
    let site = |start: usize| {
        let is_wrong = |&at: &usize| record[(start + at) % record.len()] != word[at];
        let wrong = (0..word.len()).filter(is_wrong).count();
        let fits = word.len() <= record.len() && (is_circle || start + word.len() <= record.len());
        (fits && wrong <= most && !exact.is_some_and(|at| is_wrong(&at))).then_some((start, wrong))
    };
    (0..record.len()).filter_map(site).collect()
}

#[test]
fn products_are_those_of_every_two_sites() {
    for_seeds(80, |rng| {
        let (records, is_circle, crosses, trims) = (some_records(rng), rng.bool(), rng.bool(), rng.bool());
        let primers: Vec<Vec<u8>> = (0..4)
            .map(|_| {
                let len = rng.usize(3..6);
                word(rng, b"AACGTT", len)
            })
            .collect();
        let (most, is_end_exact, lengths) =
            (rng.usize(..2), rng.bool(), rng.usize(..30)..=rng.usize(30..260));
        let mut expected = BTreeMap::new();
        for (number, record) in records.iter().enumerate() {
            for (left, right) in
                (0..16).map(|both| (both / 4, both % 4)).filter(|(left, right)| crosses || left ^ right == 1)
            {
                let (first, second) = (&primers[left], reverse_complement(&primers[right]));
                let ends = sites(record, is_circle, &second, most, is_end_exact.then_some(0));
                for (start, left_distance) in
                    sites(record, is_circle, first, most, is_end_exact.then_some(first.len() - 1))
                {
                    for &(at, right_distance) in &ends {
                        let at = if is_circle && at < start + first.len() { at + record.len() } else { at };
                        let len = (at + second.len()).saturating_sub(start);
                        if at < start + first.len() || len > record.len() || !lengths.contains(&len) {
                            continue;
                        }
                        let product = stretch(record, start, len);
                        let product =
                            if trims { &product[first.len()..len - second.len()] } else { &product };
                        let side = |side: usize| format!("p{}_{}", side / 2, ["F", "R"][side % 2]);
                        let (order, cells) = match (left ^ right == 1, left % 2) {
                            (true, 0) => (
                                left,
                                format!(
                                    "+,p{},{len},{left_distance},{right_distance},{}",
                                    left / 2,
                                    text(product)
                                ),
                            ),
                            (true, _) => (
                                left,
                                format!(
                                    "-,p{},{len},{right_distance},{left_distance},{}",
                                    left / 2,
                                    text(&reverse_complement(product))
                                ),
                            ),
                            _ => (
                                4 + 4 * left + right,
                                format!(
                                    ".,{}+{},{len},{left_distance},{right_distance},{}",
                                    side(left),
                                    side(right),
                                    text(product)
                                ),
                            ),
                        };
                        expected.insert(
                            (number, start, len, order),
                            format!("r{number},{},{},{cells}", start + 1, start + len),
                        );
                    }
                }
            }
        }
        let pairs = [0, 1].map(|pair| {
            PrimerPair::new(&format!("p{pair}"), text(&primers[2 * pair]), text(&primers[2 * pair + 1]))
                .unwrap()
        });
        let finder = ProductFinder::new(&pairs)
            .mismatches(most)
            .exact_3prime(is_end_exact.into())
            .lengths(lengths)
            .cross(crosses)
            .circular(is_circle);
        let inputs = [fasta(rng, &records)];
        let index = (records[0].len() < 1000).then(|| random_index(rng, &inputs));
        for sequences in index.iter().map(Sequences::from).chain([(&inputs).into()]) {
            assert!(
                rows(|table| Pcr::new(&finder, sequences).trim_primers(trims).write(table))
                    .iter()
                    .eq(expected.values())
            );
        }
    });
}

#[test]
fn fragments_lie_between_the_cuts_of_every_site() {
    for_seeds(120, |rng| {
        let (records, is_circle, shortest) = (some_records(rng), rng.bool(), rng.usize(..5));
        let cutters: Vec<_> =
            (0..2).map(|_| (word(rng, b"AACGTT", 3), rng.i64(-9..20), rng.i64(-9..20))).collect();
        let (mut expected, mut letters) = (Vec::new(), Vec::new());
        for (number, record) in records.iter().enumerate().filter(|(_, record)| !record.is_empty()) {
            let (mut cuts, len) = (BTreeMap::<usize, Vec<&str>>::new(), record.len() as i64);
            for ((site, own, other), name) in cutters.iter().zip(["a", "b"]) {
                for (site, offset) in [(site.clone(), 3 + own), (reverse_complement(site), -other)] {
                    let places = sites(record, is_circle, &site, 0, None)
                        .into_iter()
                        .map(|(start, _)| start as i64 + offset);
                    for at in places.filter(|at| is_circle || (1..len).contains(at)) {
                        cuts.entry(at.rem_euclid(len) as usize).or_default().push(name);
                    }
                }
            }
            let mut ends: Vec<_> = cuts
                .into_iter()
                .map(|(at, mut names)| {
                    names.dedup();
                    (at, names.join("/"))
                })
                .collect();
            if !is_circle || ends.is_empty() {
                ends.insert(0, (0, String::new()));
            }
            ends.push((ends[0].0 + record.len(), ends[0].1.clone()));
            for pair in ends.windows(2).filter(|pair| pair[1].0 - pair[0].0 >= shortest) {
                let [(start, left), (end, right)] = pair else { unreachable!() };
                expected.push(format!("r{number},{},{end},{},{left},{right}", start + 1, end - start));
                letters.push(text(&stretch(record, *start, end - start)).to_owned());
            }
        }
        let enzyme = |((site, own, other), name): (&(Vec<u8>, i64, i64), &str)| {
            Enzyme::new(name, &format!("{}({own}/{other})", text(site))).unwrap()
        };
        let (enzymes, inputs) =
            (cutters.iter().zip(["a", "b"]).map(enzyme).collect::<Vec<_>>(), [fasta(rng, &records)]);
        let digest = |table: Table| {
            Digest::new(&enzymes, &inputs)
                .circular(is_circle)
                .lengths(shortest as u64..=u64::MAX)
                .write(table)
        };
        assert_eq!(rows(digest), expected);
        assert!(rows(|table| digest(table.format(Format::Fasta))).iter().skip(1).step_by(2).eq(&letters));
    });
}

#[test]
fn pair_files_are_read_as_people_have_them() {
    let read = |text: &str| MotifReader::new(&Monitor::new()).read_pairs(&Input::bytes("pairs", text));
    let expected = [PrimerPair::new("p", "GACCTGAA", "CCTAACGG").unwrap()];
    for text in [
        "Name,Forward,Reverse\np,GACCTGAA,CCTAACGG\n",
        "reverse primer;forward primer;id\nCCTAACGG;GACCTGAA;p\n",
        "Name,Primer 1,Primer 2\np,GACCTGAA,CCTAACGG\n",
        ">p_F_EcoRI\nGACCTGAA\n>p_R_BamHI\nCCTAACGG\n",
        "p\tGACCTGAA\tCCTAACGG\n",
        "# primersearch\np GACCTGAA CCTAACGG\n",
        "p GACCTGAA CCTAACGG 100 900\n",
        ">p_R\nCCTAACGG\n>p_F\nGACCTGAA\n",
        "name,sequence\np-fwd,GACCTGAA\np-rev,CCTAACGG\n",
        "c\t1\t9\tp_LEFT\t1\t+\tGACCTGAA\nc\t50\t58\tp_RIGHT\t1\t-\tCCTAACGG\n",
    ] {
        let patterns = |pairs: &[PrimerPair]| {
            (
                pairs[0].name().to_owned(),
                pairs[0].sides.clone().map(|side| side[0].pattern().to_owned()),
                pairs.len(),
            )
        };
        assert_eq!(patterns(&read(text).unwrap()), patterns(&expected), "{text}");
    }
    assert_eq!(read("GACCTGAA\tCCTAACGG\n").unwrap()[0].name(), "GACCTGAA_CCTAACGG");
    assert!(
        read(">p_F\nGACCTGAA\n>q_R\nCCTAACGG\n")
            .unwrap_err()
            .to_string()
            .contains("line 2: pair p has no reverse")
    );
    assert!(read(">27\nGACCTGAA\n").unwrap_err().to_string().contains("can't tell the mate"));
    assert!(read("").unwrap_err().to_string().contains("holds no motifs"));
    for (primers, pairs) in [
        ("g_F_ex1 g_R_ex1 g_F_ex2 g_R_ex2", &["g_ex1", "g_ex2"][..]),
        ("PRIMER_LEFT_0 PRIMER_RIGHT_0 PRIMER_LEFT_1 PRIMER_RIGHT_1", &["PRIMER_0", "PRIMER_1"]),
        ("x_400_1_LEFT_1 x_400_1_LEFT_2 x_400_1_RIGHT_1", &["x_400_1"]),
    ] {
        let fasta: String = primers.split(' ').map(|name| format!(">{name}\nGACCTGAA\n")).collect();
        assert_eq!(read(&fasta).unwrap().iter().map(PrimerPair::name).collect::<Vec<_>>(), pairs);
    }

    let alternatives =
        ProductFinder::new(&read(">x_LEFT\nGACCTGAA\n>x_LEFT_alt1\nGACCTGAT\n>x_RIGHT\nCCTAACGG\n").unwrap())
            .mismatches(1);
    let input = [Input::bytes("s", ">s\nGACCTGATTTCCGTTAGG\n")];
    assert_eq!(
        rows(|table| Pcr::new(&alternatives, &input).trim_primers(true).write(table)),
        ["s,1,18,+,x,18,0,0,TT"]
    );
}
