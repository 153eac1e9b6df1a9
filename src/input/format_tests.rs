//! GenBank, EMBL, SAM, BAM and 2bit give the records that they were written from, or an error.

use fastrand::Rng;

use super::tests::{Records, read};
use crate::testing::formats::{BAM_HEADER, alignments, embl, genbank, two_bit};
use crate::testing::{block_size, fasta, for_seeds, pick, records};
use crate::{Filter, Index, Input, Motif, Output, Scan, Scanner, Sequences, Table};

/// Records that every format can hold.
fn plain_records(rng: &mut Rng) -> Records {
    let plain = |letter: u8| if b"ACGT".contains(&letter) { letter } else { b'N' };
    let all =
        records(rng, 400).into_iter().map(|letters| letters.into_iter().map(plain).chain(*b"A").collect());
    all.enumerate().map(|(number, letters)| (format!("r{number}"), letters)).collect()
}

/// GenBank, EMBL, SAM, BAM and 2bit.
fn every_format(rng: &mut Rng, records: &Records) -> [Vec<u8>; 5] {
    let title = pick(rng, &["", "GBVRL1.SEQ   Genetic Sequence Data Bank\n   February 15 2007\n\n"]);
    let mut texts = [title, "", pick(rng, &["", "@HD\tVN:1.6\n@CO\tsome words\n"])].map(String::from);
    let mut bam = BAM_HEADER.to_vec();
    for (id, letters) in records {
        let (lines, bytes) = alignments(rng, id, letters);
        texts[0] += &genbank(rng, id, letters, false);
        texts[1] += &embl(rng, id, letters, false);
        texts[2] += &lines;
        bam.extend(bytes);
    }
    let line_end = pick(rng, &["\n", "\n", "\r\n", "\r"]);
    let [genbank, embl, sam] = texts.map(|text| text.replace('\n', line_end).into_bytes());
    [genbank, embl, sam, bam, two_bit(rng, records)]
}

#[test]
fn every_format_gives_its_records_and_filter_writes_them_again() {
    let scanner = Scanner::new(&[Motif::new("GAC").unwrap()]).unwrap();
    for_seeds(150, |rng| {
        let records = plain_records(rng);
        for file in every_format(rng, &records) {
            assert_eq!(read(&file, block_size(rng)).unwrap(), records);
            let (inputs, mut kept, mut rest) = ([Input::bytes("in", file)], Vec::new(), Vec::new());
            Filter::new(&scanner, &inputs)
                .rest(Output::writer("rest", &mut rest))
                .write(Output::writer("kept", &mut kept))
                .unwrap();
            let expected: (Records, Records) =
                records.iter().cloned().partition(|(_, letters)| scanner.searcher().is_match(letters));
            assert_eq!((read(&kept, 99).unwrap(), read(&rest, 99).unwrap()), expected);
        }
    });
}

#[test]
fn a_file_that_is_cut_inside_a_record_is_an_error() {
    for_seeds(200, |rng| {
        let records = plain_records(rng)[..1].to_vec();
        let [genbank, embl, _, bam, two_bit] = every_format(rng, &records);
        for file in [genbank, embl, bam, two_bit] {
            let cut = &file[..file.len() - rng.usize(3..6)];
            let message = read(cut, block_size(rng)).unwrap_err().to_string();
            assert!(message.contains(" r0)"), "{message}");
        }
    });
}

#[test]
fn a_fault_names_its_record() {
    let bam = |record: &[u8]| [BAM_HEADER, record].concat();
    let mut too_many_bases = alignments(&mut Rng::with_seed(1), "r", b"ACGT").1;
    too_many_bases[23] = 0x7f;
    let faults: [(&[u8], &str); 15] = [
        (
            b"LOCUS a 5 bp\nORIGIN\n1 acgt\n//\n",
            "line 4 (record a): the record has 4 bases, but its first line says 5",
        ),
        (b"LOCUS a 4 bp\nORIGIN\n1 ac\n", "line 3 (record a): the record does not end"),
        (b"LOCUS a_cov_1.25 bp\nORIGIN\n1 acgt\n//\n", "gives another length"),
        (b"LOCUS a 2 aa\nORIGIN\n1 ac\n//\n", "(record a): the record is protein"),
        (b"LOCUS a 9 bp\nVERSION b.2\nCONTIG join(c:1..9)\n//\n", "(record b.2): the record has no sequence"),
        (b"LOCUS a 2 bp\nORIGIN\n1 ac\nLOCUS b 2 bp\n", "line 4 (record a): the record does not end"),
        (b"LOCUS a 2 bp\nORIGIN\n1 ac\n//\n>b\nAC\n", "line 5: this line belongs to no GenBank record"),
        (b"ID   a; SV 3; linear; 3 BP.\nSQ\n ac 2\n//\n", "(record a.3): the record has 2 bases"),
        (b"@HD\tVN:1.6\nr\t4\t*\t0\t0\t*\t*\t0\t0\tACG\tHH", "line 2 (read r): 3 bases but 2"),
        (b"@HD\tVN:1.6\nr\t4\t*\t0\t0\t*\t*\t0\t0\tA=G\t*\n", "'='"),
        (b"@HD\tVN:1.6\nr\t4\t*\n", "(read r): a SAM record has 11 fields"),
        (b"BAM\x01\xff\xff\xff\xff@HD", "header is longer than the file"),
        (&bam(&too_many_bases), "(read r): the record's lengths disagree"),
        (&bam(BAM_HEADER), "(read number 1): a second BAM header"),
        (b"\x43\x27\x41\x1a\0\0\0\0\xff\xff\xff\xff\0\0\0\0", "2bit index"),
    ];
    for (content, says) in faults {
        for size in (1..20).chain([1 << 17]) {
            let message = read(content, size).unwrap_err().to_string();
            assert!(message.contains("in.txt") && message.contains(says), "{message}");
        }
    }
}

fn table<'a>(scanner: &'a Scanner, sequences: impl Into<Sequences<'a>>) -> String {
    let mut rows = Vec::new();
    Scan::new(scanner, sequences.into()).write(Table::new(Output::writer("rows", &mut rows))).unwrap();
    String::from_utf8(rows).unwrap()
}

#[test]
fn declared_circles_are_circles_in_a_scan_and_in_an_index() {
    for_seeds(60, |rng| {
        let (records, mut text, mut requested) = (plain_records(rng), String::new(), Scanner::builder());
        let (write, mut has_circles) = (pick(rng, &[genbank, embl]), false);
        for (id, letters) in &records {
            let is_circular = rng.bool();
            text += &write(rng, id, letters, is_circular);
            if is_circular {
                (requested, has_circles) = (requested.circular_id(id), true);
            }
        }
        let first = &records[0].1;
        let over_origin = [&first[first.len().saturating_sub(5)..], &first[..first.len().min(5)]].concat();
        let motifs = [Motif::new(str::from_utf8(&over_origin).unwrap()).unwrap()];
        let plain = [fasta(rng, &records.iter().map(|(_, letters)| letters.clone()).collect::<Vec<_>>())];
        let (inputs, folder) = ([Input::bytes("in", text)], tempfile::tempdir().unwrap());
        Index::builder().build(&inputs, folder.path().join("i")).unwrap();
        let index = Index::open(folder.path().join("i")).unwrap();
        assert_eq!(index.format_version(), 1 + u64::from(has_circles));
        for (linear, same) in [(false, requested), (true, Scanner::builder())] {
            let mut scanner = Scanner::builder().linear(linear).build(&motifs).unwrap();
            scanner.shape.size = block_size(rng);
            let expected = table(&same.build(&motifs).unwrap(), &plain);
            assert_eq!((table(&scanner, &inputs), table(&scanner, &index)), (expected.clone(), expected));
        }
    });
}

#[test]
fn the_mask_of_2bit_is_lower_case() {
    let records = [("r".to_owned(), b"GAATTCgaattcNNnnGAATTC".to_vec())];
    let inputs = [Input::bytes("in", two_bit(&mut Rng::with_seed(0), &records)).skip_lowercase(true)];
    let (scanner, mut kept) = (Scanner::new(&[Motif::new("GAATTC").unwrap()]).unwrap(), Vec::new());
    assert_eq!(table(&scanner, &inputs).lines().count(), 1 + 4);
    Filter::new(&scanner, &inputs).write(Output::writer("kept", &mut kept)).unwrap();
    assert_eq!(kept, b">r\nGAATTCgaattcNNnnGAATTC\n");
}
