//! Files in every accepted spelling give the records of a clean file, at any block size.

use std::io::Write;

use fastrand::Rng;

use super::*;
use crate::Result;
use crate::dna::{Block, BlockShape, alphabet};
use crate::output::Destination;
use crate::pipeline::{self, MORE, Outbox};
use crate::testing::{block_size, for_seeds, pick, records, stream, word};

pub type Records = Vec<(String, Vec<u8>)>;

pub fn read(content: &[u8], size: usize) -> Result<Records> {
    let inputs = [Input::bytes("in.txt", content)];
    let spans = |(): &mut (), block: &Block, outbox: &Outbox<_>| {
        block.spans.iter().try_for_each(|span| {
            outbox.send((span.clone(), block.id(span).into_owned(), block.codes[span.own.clone()].to_vec()))
        })
    };
    let mut records = Records::new();
    pipeline::process_blocks(
        &stream(&inputs),
        &BlockShape { size, ..BlockShape::with_context(3, 5) },
        &mut pipeline::workers(),
        spans,
        |(span, id, codes)| {
            if span.record == records.len() as u64 {
                records.push((id, Vec::new()));
            }
            let letters = &mut records[span.record as usize].1;
            assert_eq!(span.position, letters.len() as u64);
            alphabet::spell(&codes, false, letters);
            MORE
        },
    )?;
    Ok(records)
}

fn named(records: Vec<Vec<u8>>) -> Records {
    records.into_iter().enumerate().map(|(number, letters)| (format!("ré{number}"), letters)).collect()
}

/// Joins lines with one kind of line end or all three, in one of the accepted encodings.
fn save(rng: &mut Rng, lines: &[String]) -> Vec<u8> {
    let endings = pick(rng, &[&["\n"][..], &["\n"], &["\r\n"], &["\r"], &["\n", "\r\n", "\r"]]);
    let mut text = String::new();
    for line in lines {
        text += line;
        text += pick(rng, endings);
    }
    let text = if rng.bool() { text.trim_end() } else { &text };
    let marked = format!("\u{feff}{text}");
    match rng.u8(..8) {
        0 => marked.into_bytes(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        3 => text.chars().map(|c| c as u8).collect(),
        _ => text.as_bytes().to_vec(),
    }
}

fn respell(rng: &mut Rng, letters: &[u8]) -> String {
    let letter = |&letter: &u8| match (letter, rng.u8(..9)) {
        (b'T', 0) => 'U',
        (b'X', _) => pick(rng, &['X', 'x', '-', '.', '*']),
        (_, 1) => char::from(letter.to_ascii_lowercase()),
        _ => char::from(letter),
    };
    letters.iter().map(letter).collect()
}

#[test]
fn untidy_fasta_reads_as_clean_fasta() {
    for_seeds(400, |rng| {
        let (records, mut lines) = (named(records(rng, 400)), Vec::new());
        for (id, letters) in &records {
            lines.extend(
                pick(rng, &[None, None, Some(""), Some("; a > note"), Some("# note"), Some(" \t")])
                    .map(String::from),
            );
            lines.push(format!(
                "{}>{id}{}",
                pick(rng, &["", "", " "]),
                pick(rng, &["", " a>b", "\tc", "\u{a0}d"])
            ));
            for line in letters.chunks(pick(rng, &[1, 10, 63, 64, 65, 1000])) {
                let line = respell(rng, line);
                lines.push(if rng.u8(..9) == 0 {
                    format!("  61 {}\u{a0}{}\t", &line[..1], &line[1..])
                } else {
                    line
                });
                lines.extend((rng.u8(..20) == 0).then(|| pick(rng, &["", ";ACGT"]).into()));
            }
        }
        let text = save(rng, &lines);
        assert_eq!(read(&text, block_size(rng)).unwrap(), records);
    });
}

#[test]
fn untidy_fastq_reads_as_clean_fastq() {
    for_seeds(400, |rng| {
        let (records, mut lines) = (named([records(rng, 200), records(rng, 200)].concat()), Vec::new());
        let widths = pick(rng, &[&[1000][..], &[1000], &[1, 7, 1000]]);
        for (id, letters) in &records {
            let width = pick(rng, widths);
            lines.push(format!("@{id} 1:N"));
            lines.extend(letters.chunks(width).map(|line| respell(rng, line)));
            lines.extend(letters.is_empty().then(String::new));
            lines.push(if rng.bool() { "+".into() } else { format!("+{id} 1:N") });
            lines.extend(
                word(rng, b"@+AI>", letters.len())
                    .chunks(width)
                    .map(|line| String::from_utf8_lossy(line).into()),
            );
            lines.extend((letters.is_empty() || rng.u8(..20) == 0).then(String::new));
        }
        let text = save(rng, &lines);
        assert_eq!(read(&text, block_size(rng)).unwrap(), records);
    });
}

#[test]
fn the_block_reader_agrees_with_needletail_on_a_real_genome() {
    let mut reader = needletail::parse_fastx_file("data/lambda.fa").unwrap();
    let expected = [("NC_001416.1".to_owned(), reader.next().unwrap().unwrap().seq().to_vec())];
    for size in [1000, 1 << 17] {
        assert!(read(&std::fs::read("data/lambda.fa").unwrap(), size).unwrap() == expected);
    }
}

#[test]
fn bare_sequence_is_one_record_named_after_the_file() {
    assert_eq!(read(b"# note\n1 acgt\n5 ac", 3).unwrap(), [("in".to_owned(), b"ACGTAC".to_vec())]);
    assert_eq!(read(b"\n; only a note", 3).unwrap(), []);
    assert_eq!(["a/x.seq.gz", "/dev/fd/63"].map(|path| Input::path(path).stem()), ["x", "stdin"]);
}

#[test]
fn a_fault_is_named_with_its_line_at_any_block_size() {
    let far = format!("{}>s\nAC\n", "ACGT\n".repeat(3000));
    let faults: [(&[u8], &str); 25] = [
        (b"AAAACCC\t12\nGGGTTTA\t7\n", "line 2: these numbers"),
        (b"9 0 0\n0 9 0\n", "--matrix"),
        (b"7", "line 1: these numbers"),
        (b"7\n", "line 1: these numbers"),
        (b">r1\n40 40 38 12\n", "quality values"),
        (b">M1\nA [ 1 2 3 ]\n", "--matrix"),
        (b"@a\nAC\n+\n I\n", "line 4 (read a): 2 bases but 1 quality values"),
        (b"#h\nchr1\t100\t200\n", "BED"),
        (b"\n>a\nACGT\r\nAC\rAEGT\n", "line 5 (record a): 'E' is not a DNA letter; the file may be protein"),
        (b">a\nAACC>b\nAACC\n", "line 2 (record a): a '>' inside"),
        (b">a\nAC\n@r\nAC\n+\nII\n", "line 3 (record a): '@'"),
        (b">a\nAC\0\0", "line 2 (record a): byte 0x00"),
        (b"; c\nMy sequences\n>a\nAC\n", "line 2: there is text above"),
        (far.as_bytes(), "line 3001: there is text above"),
        (
            b"@a\nAC\n+\nII\n@b x\nACGT\n+\nIII",
            "line 8 (read b): 4 bases but 3 quality values; the file may be truncated",
        ),
        (b"@a\nAC\n+\nIII\n", "line 4 (read a): 2 bases but 3 quality values"),
        (b"@a\nACGT\n+\nII\n@bbbb\nAC\n+\nII\n", "line 4 (read a): 4 bases but 2 quality values"),
        (b"@a\nACGTACGT\n+\nI\n@b\nAC\n+\nII\n", "line 4 (read a): 8 bases but 1 quality values"),
        (b"@a\nAC\n+\nII\n@b\nAC", "line 6 (read b): the record ends before"),
        (b"@a\nAC\n+\nII\nII\n", "line 5: a FASTQ record should start"),
        (b"@a\nA1\n+\nII\n", "line 2 (read a): '1'"),
        (b"CRAM\x03\0", "samtools view"),
        (b"\t\0\0\0\x0eSnapGene\0", "export it as GenBank"),
        (b"PK\x03\x04", "zip"),
        (b"\n<!DOCTYPE html>", "HTML"),
    ];
    for (content, says) in faults {
        for size in [1, 5, 1 << 17] {
            let message = read(content, size).unwrap_err().to_string();
            assert!(message.starts_with("in.txt, line") && message.contains(says), "{message}");
        }
    }
}

#[test]
fn a_header_may_be_one_mebibyte_and_no_more() {
    for (before, marker, after) in
        [("", ">", "\nAC\n"), (">a\nAC\n", ">", "\nAC\n"), ("", "@", "\nAC\n+\nII\n"), ("", ";", "\n>a\nAC")]
    {
        let file = |len: usize| format!("{before}{marker}{}{after}", "h".repeat(len));
        assert_eq!(read(file((1 << 20) - 1).as_bytes(), 1 << 17).unwrap().last().unwrap().1, b"AC");
        for len in [(1 << 20) + 1, 5 << 20] {
            assert!(read(file(len).as_bytes(), 1 << 17).unwrap_err().to_string().contains("1 MiB"));
        }
    }
}

fn compressed(content: &[u8]) -> [Vec<u8>; 5] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    let mut zstd = zstd::Encoder::new(Vec::new(), 1).unwrap();
    zstd.include_checksum(true).unwrap();
    [&mut gzip as &mut dyn Write, &mut bzip2, &mut zstd]
        .iter_mut()
        .for_each(|encoder| encoder.write_all(content).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gz");
    let mut bgzf = Destination::open_all(vec![crate::Output::path(&path)], 1).unwrap();
    bgzf[0].write(content).unwrap();
    Destination::finish_all(bgzf).unwrap();
    [gzip.finish(), std::fs::read(path), bzip2.finish(), liblzma::encode_all(content, 1), zstd.finish()]
        .map(Result::unwrap)
}

#[test]
fn concatenated_streams_are_read_whole_and_damaged_ones_refused() {
    let letters = word(&mut Rng::with_seed(6), b"ACGT", 600_000);
    let streams = compressed(&[b">s\n", &letters[..], b"\n"].concat());
    let twice = vec![("s".to_owned(), letters); 2];
    assert!(read(&[&streams[1][..], &streams[0]].concat(), 1 << 17).unwrap() == twice);
    assert!(read(&[&streams[0][..], &streams[1]].concat(), 1 << 17).unwrap() == twice);
    for stream in &streams {
        assert!(read(&stream.repeat(2), 1 << 17).unwrap() == twice);
        for cut in [5, 20, stream.len() / 2, stream.len() - 1, stream.len() + 7] {
            let message = read(&stream.repeat(2)[..cut], 1 << 17).unwrap_err().to_string();
            assert!(message.contains("in.txt") && message.contains("truncated"), "{cut}: {message}");
        }
        let mut changed = stream.clone();
        changed[stream.len() / 2] ^= 0x10;
        let message = read(&changed, 1 << 17).unwrap_err().to_string();
        assert!(message.contains("corrupt"), "{message}");
    }
}
