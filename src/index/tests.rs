//! The trie against a naively built one, queries against scans, and damaged files.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::catalog::Catalog;
use super::text::StoredText;
use super::*;
use crate::testing::request::{Request, RequestKind, row};
use crate::testing::{block_size, fasta, for_seeds, pick, records, stream, word};
use crate::{Input, Motif, Result, Scanner};

/// An index in one part, or in parts of a few hundred positions.
pub fn random_index(rng: &mut Rng, inputs: &[Input]) -> Index {
    let size = inputs[0].probe().unwrap().unwrap();
    let memory = pick(rng, &[1 << 30, 1 << 30, 3 * size + 1000, 6 * size + 1000]);
    let build = |builder: IndexBuilder| builder.temporary(&stream(inputs));
    // Very many ambiguous letters need more than the least of these.
    build(Index::builder().max_memory(memory)).or_else(|_| build(Index::builder())).unwrap()
}

type Suffix<'a> = (&'a [u8], (u64, u64));

/// Checks a node against the sorted suffixes below it, by the definition of a compressed trie.
fn check_node(node: &Node, suffixes: &[Suffix]) {
    let (mut leaves, mut places): (Vec<_>, Vec<_>) =
        (node.leaves().collect(), suffixes.iter().map(|suffix| suffix.1).collect());
    leaves.sort_unstable();
    places.sort_unstable();
    assert_eq!(leaves, places);
    let (depth, children): (_, Vec<_>) = (node.depth(), node.children().collect());
    if node.is_leaf() {
        return assert_eq!((children.len(), suffixes.len(), suffixes[0].0.len()), (0, 1, depth));
    }
    let groups: Vec<_> =
        suffixes.chunk_by(|a, b| a.0.len() > depth && a.0.get(depth) == b.0.get(depth)).collect();
    assert_eq!(children.len(), groups.len());
    assert!(depth == 0 || children.len() >= 2, "an inner node must branch");
    for (child, group) in children.iter().zip(groups) {
        let (first, last) = (group[0].0, group[group.len() - 1].0);
        let shared = first.iter().zip(last).take_while(|(a, b)| a == b).count();
        assert_eq!(
            (child.label().as_bytes(), child.depth(), child.is_leaf()),
            (&first[depth..shared], shared, group.len() == 1)
        );
        if shared > depth {
            check_node(child, group);
        }
    }
}

#[test]
fn the_trie_has_the_nodes_and_edges_of_a_naive_one() {
    for_seeds(60, |rng| {
        let mut records = records(rng, 900);
        // A long copy makes nodes deeper than an entry holds.
        records.extend(rng.bool().then(|| word(rng, b"ACGT", 300).repeat(2)));
        let index = Index::builder().temporary(&stream(&[fasta(rng, &records)])).unwrap();
        let mut suffixes = Vec::new();
        for (number, record) in records.iter().enumerate() {
            for at in (0..record.len()).filter(|&at| b"ACGT".contains(&record[at])) {
                suffixes.push((
                    record[at..].split(|letter| !b"ACGT".contains(letter)).next().unwrap(),
                    (number as u64, at as u64),
                ));
            }
        }
        suffixes.sort_unstable();
        assert_eq!(index.roots().len(), 1);
        check_node(&index.roots().next().unwrap(), &suffixes);
    });
}

#[test]
fn the_leaves_are_in_the_order_of_bios_suffix_array() {
    let text = word(&mut Rng::with_seed(7), b"AACGT", 20_000);
    let index = Index::builder().temporary(&stream(&[Input::bytes("s", &text)])).unwrap();
    let expected = bio::data_structures::suffix_array::suffix_array(&[&text[..], b"$"].concat());
    assert!(
        index.roots().next().unwrap().leaves().map(|leaf| leaf.1 as usize).eq(expected[1..].iter().copied())
    );
}

#[test]
fn a_query_gives_the_hits_of_a_scan() {
    let [by_trie, by_scan, in_parts, counted] = [0; 4].map(AtomicUsize::new);
    for_seeds(150, |rng| {
        let most = pick(rng, &[300, 4000]);
        let records = records(rng, most);
        let inputs = [fasta(rng, &records)];
        let index = random_index(rng, &inputs);
        in_parts.fetch_add(usize::from(index.roots().len() > 1), Ordering::Relaxed);
        assert!(index.records().map(|record| record.1 as usize).eq(records.iter().map(Vec::len)));
        for kind in [RequestKind::Words, RequestKind::Mismatches, RequestKind::Mismatches, RequestKind::Edits]
        {
            let request = Request::random(rng, &records, kind);
            let mut scanner = request.builder().build(&request.motifs()).unwrap();
            let (mut expected, mut found) = (Vec::new(), Vec::new());
            scanner.scan(&inputs, |hit| expected.push(row(hit))).unwrap();
            scanner.shape.size = block_size(rng).max(scanner.shape.after / 4);
            index.query(&scanner, |hit| found.push(row(hit))).unwrap();
            assert_eq!(found, expected, "{:?} {request:?}", request.motifs());
            (if Query::new(&index, &scanner).uses_trie { &by_trie } else { &by_scan })
                .fetch_add(1, Ordering::Relaxed);
            if let Some(counts) = index.count_exact(&scanner) {
                let mut listed = vec![[0; 3]; counts.len()];
                expected.iter().for_each(|row| listed[row.3][row.4 as usize] += 1);
                assert_eq!(counts, listed, "{:?} {request:?}", request.motifs());
                counted.fetch_add(1, Ordering::Relaxed);
            }
        }
    });
    assert!(
        [by_trie, by_scan, in_parts, counted].map(AtomicUsize::into_inner).iter().all(|&cases| cases > 20)
    );
}

#[test]
fn words_are_found_in_nodes_too_large_or_too_deep_for_their_entries() {
    let mut rng = Rng::with_seed(8);
    let unit = word(&mut rng, b"ACGT", 400);
    let copy = |_| {
        let mut copy = unit.clone();
        copy[rng.usize(..400)] = pick(&mut rng, b"ACGTN");
        copy
    };
    let text = [(0..700).flat_map(copy).collect(), vec![b'A'; 5000]].concat();
    let index = Index::builder().temporary(&stream(&[Input::bytes("s", &text)])).unwrap();
    for len in [3, 12, 40, 254, 255, 256, 600].repeat(12) {
        let at = if rng.u8(..6) == 0 { text.len() - len } else { rng.usize(..text.len() - len) };
        let motif = Motif::new(&String::from_utf8_lossy(&text[at..at + len]).replace('N', "C")).unwrap();
        assert_eq!(
            index.count(&motif),
            Scanner::new(std::slice::from_ref(&motif)).unwrap().find(&text).count() as u64
        );
    }
}

fn open_bytes(bytes: &[u8]) -> Result<Index> {
    let mut file = tempfile::tempfile().unwrap();
    std::io::Write::write_all(&mut file, bytes).unwrap();
    Index::from_file(&file, &Input::path("x.dsi"))
}

#[test]
fn any_changed_byte_is_found_and_does_no_harm_before_that() {
    let mut rng = Rng::with_seed(9);
    let records = [word(&mut rng, b"ACGTACGTACGTN", 150), Vec::new(), b"GATTACA".repeat(20)];
    let inputs = [fasta(&mut rng, &records)];
    let whole = Index::builder().max_memory(3000).temporary(&stream(&inputs)).unwrap();
    assert!(whole.verify().is_ok() && whole.roots().len() == 2);
    let motifs = ["GATTACAGA", "TNAC"].map(|pattern| Motif::new(pattern).unwrap());
    let scanners = [
        Scanner::new(&motifs).unwrap(),
        Scanner::builder().mismatches(1).circular(true).build(&motifs).unwrap(),
    ];
    for at in 0..whole.map.len() {
        let mut bytes = whole.map.to_vec();
        bytes[at] ^= pick(&mut rng, &[0x01, 0x80, 0xff]);
        let Ok(index) = open_bytes(&bytes) else { continue };
        assert!(index.verify().unwrap_err().to_string().contains("x.dsi: the index is damaged"));
        scanners.iter().for_each(|scanner| index.query(scanner, drop).unwrap());
        index.count(&motifs[1]);
        crate::MaximalFinder::new().min_length(9).query(&index).unwrap();
        let mut nodes: Vec<_> = index.roots().collect();
        while let Some(node) = nodes.pop() {
            assert!(node.leaves().count() > 0 && node.label().len() <= node.depth());
            nodes.extend(node.children());
        }
    }
}

#[test]
fn a_file_that_is_cut_short_foreign_or_newer_is_refused_by_name() {
    let whole = Index::builder().temporary(&stream(&[Input::bytes("s", "ACGT")])).unwrap().map.to_vec();
    let refusal = |bytes: &[u8]| open_bytes(bytes).unwrap_err().to_string();
    assert!((1..whole.len()).all(|len| refusal(&whole[..len]).starts_with("x.dsi: the index is truncated")));
    assert!([&b""[..], b">s\nACGT\n"].iter().all(|bytes| refusal(bytes).contains("not a dnasift index")));
    assert!(refusal(&[&whole[..8], &[3], &whole[9..]].concat()).contains("format version 3"));
}

#[test]
fn an_index_never_replaces_its_own_input() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, ">s\nACGT").unwrap();
    let error = Index::builder().build(&[Input::path(&file)], &file).unwrap_err();
    assert!(error.to_string().contains("both an input"));
    assert_eq!(std::fs::read(&file).unwrap(), b">s\nACGT");
}

#[test]
fn places_past_32_bits_are_kept_whole() {
    let (first, second) = ((1 << 31) + 10, (1 << 33) + 7);
    let runs = [catalog::run_entry(second - 5..second - 3, 15)];
    let catalog =
        Catalog { records: &[[first as u64, 1, 0], [second as u64, 2, 0]], ids: b"ab", runs: &runs };
    assert_eq!(catalog.check(1), Some(second));
    let (record, position) = catalog.place(second - 2);
    assert_eq!((record.id, position), ("b", (second - 2 - first) as u64));
    let mut codes = [1; 4];
    catalog.restore(second - 6, &mut codes);
    assert_eq!(codes, [1, 15, 15, 1]);
    let text = StoredText { words: &[], stops: &[], near_stops: &[], limit: 0 };
    assert_eq!(
        Part::new(text, &[1 << 32, 1 << 33], &[(1 << 31) - 1], &[0], &[0; 5]).suffix(0),
        (3 << 31) - 1
    );
}
