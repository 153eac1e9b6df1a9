//! Every format gives the matrices that were written, or a message.

use fastrand::Rng;

use crate::testing::{for_seeds, pick};
use crate::{Input, Matrix, MatrixLayout, MatrixReader, Monitor, Result};

fn read(text: &str, layout: Option<MatrixLayout>) -> Result<(Vec<Matrix>, Vec<String>)> {
    let monitor = Monitor::new();
    let mut reader = MatrixReader::new(&monitor);
    if let Some(layout) = layout {
        reader = reader.layout(layout);
    }
    Ok((reader.read(&Input::bytes("dir/M1.pfm", text))?, monitor.warnings()))
}

fn parse(text: &str) -> Result<Vec<Matrix>> {
    read(text, None).map(|(matrices, _)| matrices)
}

#[test]
fn the_four_formats_give_the_same_matrix() {
    let expected = Matrix::new("M1", &[[5.0, 2.5, 2.5, 0.0], [0.0, 0.0, 0.0, 10.0]]).unwrap();
    for (text, count) in [
        (
            ">M1\tname\nA  [ 5 0 ]\nC  [2.5 0]\nG[2.5 0]\nT [ 0 10 ]\n\n>M1 again\nU: 0 10\nA| 5 0\nc 2.5 0\nG 2.5 0",
            2,
        ),
        ("5 0\n2.5 0\n2.5\t0\n0 10\n", 1),
        (
            "MEME version 4\n\nALPHABET= ACGU\nstrands: +\nBackground letter frequencies\nA 0.25 C 0.25 G 0.25 U 0.25\n\nMOTIF M1 name\nlog-odds matrix: alength= 4 w= 1\n-1 2 3 4\nletter-probability matrix: alength= 4 w= 2 nsites= 10 E= 0\n.5 .25 .25 0\n0 0 0 1\nURL x\nMOTIF M1\nletter-probability matrix: nsites=10\n.5 .25 .25 0\n0 0 0 1",
            2,
        ),
        (
            "VV version\nXX\n//\nAC M1\nXX\nID V$X\nP0 A C G T\n01 5 2.5 2.5 0 M\n02 0 0 0 10 T\nXX\n//\nID M1\nPO U G C A\n1 0 2.5 2.5 5\n2 10 0 0 0\n//\n",
            2,
        ),
    ] {
        for ending in ["\n", "\r\n", "\r"] {
            assert_eq!(parse(&text.replace('\n', ending)).unwrap(), vec![expected.clone(); count], "{text}");
        }
    }
    let unsited = parse("MOTIF M1\nletter-probability matrix:\n0.5 0.5 0 0\n").unwrap();
    assert_eq!(unsited[0].columns, [[10.0, 10.0, 0.0, 0.0]]);
}

#[test]
fn a_malformed_matrix_is_an_error_with_its_line() {
    let wide = format!("{}\n", "1 ".repeat(101)).repeat(4);
    for (text, says) in [
        (">M\nA [1 2]\nC [1]\nG [1 2]\nT [1 2]\n", "line 3: 1 counts"),
        (">M\nA [1]\nC [1]\nG [1]\n>N\n", "line 1: the matrix has 3 rows"),
        (">M\nA [1]\nA [1]\nG [1]\nT [1]\n", "line 3: a second row"),
        (">M\nA [1]\nC [1]\nG [1]\nT [1\n", "line 5: the row has no ']'"),
        ("1\n-2\n3\n4\n", "has -2, which is not a count"),
        ("1\nNaN\n3\n4\n", "line 2: NaN is not a finite number"),
        (&wide, "limit of 100"),
        ("Pos A C G T\n1 1 2 3 4\n3 1 2 3 4\n", "line 3: row 3"),
        (">M\n0,5 0,5\n0 0\n0 0\n0,5 0,5\n", "line 2: '0,5' is not a number"),
        ("A 1 2 3\nC 1 2 3\nG 1 2 3\nT 1 2 3\nN 1 2 3\n", "line 5: 'N'"),
        ("<MEME><motifs><motif", "truncated"),
        ("MEME version 4\nALPHABET= ACDEFGHIKLMNPQRSTVWY\n", "line 2: the alphabet"),
        ("MOTIF M\nletter-probability matrix: w= 2\n1 0 0 0\n", "line 2: w= 2"),
        ("MOTIF M\nletter-probability matrix:\n5 0 0 0\n", "line 3: the probabilities"),
        ("MOTIF M\nMOTIF N\nletter-probability matrix:\n1 0 0 0\n", "line 1: motif M has no"),
        ("ID M\nP0 A C G T\n01 1 2 3 4\n03 1 2 3 4\n//\n", "line 4: row 03"),
        ("ID M\nP0 A C G T\n01 1 2 3\n//\n", "line 3: 3 numbers"),
        ("ID M\nXX\n//\n", "line 1: entry M has no"),
        ("", "no matrices"),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.starts_with("dir/M1.pfm") && message.contains(says), "{text}: {message}");
    }
}

#[test]
fn the_xml_of_meme_and_of_streme_is_read() {
    let value = |(letter, number)| format!("<value letter_id='letter_{letter}'>{number}</value>");
    let array = [("A", 0.5), ("C", 0.5), ("G", 0.0), ("T", 0.0)].map(value).concat();
    let meme = format!(
        "<?xml version='1.0'?><!DOCTYPE MEME[<!ELEMENT MEME (motifs)>]><MEME><motifs><motif id='motif_1' name='M' sites='8'>\
         <probabilities><alphabet_matrix><alphabet_array>{array}</alphabet_array></alphabet_matrix></probabilities></motif></motifs></MEME>"
    );
    let streme = "<STREME><motifs><motif id='M' nsites='8'><pos A='0.5' C='0.5' G='0' T='0'/></motif></motifs></STREME>";
    for text in [&meme[..], streme] {
        assert_eq!(parse(text).unwrap(), [Matrix::new("M", &[[4.0, 4.0, 0.0, 0.0]]).unwrap()]);
    }
}

#[test]
fn what_may_be_misread_is_one_warning() {
    let either_way = "0 0 9 0\n9 0 0 0\n0 0 0 9\n0 9 0 0\n";
    for (text, says) in [
        (either_way, "--matrix-layout"),
        ("ID m\nP0 A C G T\n01 9 0 0 0\n", "truncated"),
        (">GATCA\tb\t4.0\n.7 .1 .1 .1\n.7 .1 .1 .1\n", "truncated"),
        ("0 0 0\n0 0 0\n0 0 0\n12 12 1", "truncated"),
        (
            &"TF\tT1\nPos\tA\tC\tG\tT\nMotif\tM\nPos\tA\tC\tG\tT\n1\t1\t0\t0\t0\n".repeat(300),
            "line 2 and 299 more: a matrix has no rows",
        ),
        (">M\nA 1\nC 1\nG 1\nT 1\nsee also\n", "line 6: the text"),
    ] {
        let (_, warnings) = read(text, None).unwrap();
        assert!(warnings.len() == 1 && warnings[0].contains(says), "{text}: {warnings:?}");
    }
    for (layout, consensus) in [(MatrixLayout::Rows, "GATC"), (MatrixLayout::Columns, "CTAG")] {
        let (matrices, warnings) = read(either_way, Some(layout)).unwrap();
        assert_eq!((&matrices[0].consensus()[..], warnings.len()), (consensus, 0));
    }
}

/// A matrix of 20 sites in one of the formats, as counts or as probabilities.
fn write(rng: &mut Rng, matrix: &Matrix) -> String {
    let (id, format) = (matrix.id(), rng.usize(..10));
    let scale = if format < 2 || rng.bool() { 20.0 } else { 1.0 };
    let mut order = [0, 1, 2, 3];
    if (4..=8).contains(&format) && format != 6 {
        rng.shuffle(&mut order);
    }
    let blank = pick(rng, &[" ", "\t", "   "]);
    let join = |numbers: Vec<f64>| {
        numbers.iter().map(|count| (count / scale).to_string()).collect::<Vec<_>>().join(blank)
    };
    let letters = order.map(|base| ["A", "C", "G", "T"][base]);
    let by_position = |numbered: bool| -> String {
        let number = |at: usize| if numbered { format!("{:02}{blank}", at + 1) } else { String::new() };
        let row = |(at, column): (usize, &[f64; 4])| {
            format!("{}{}\n", number(at), join(order.map(|base| column[base]).to_vec()))
        };
        matrix.columns.iter().enumerate().map(row).collect()
    };
    let by_base = |row: fn(&str, String) -> String| -> String {
        order
            .iter()
            .zip(letters)
            .map(|(&base, letter)| {
                row(letter, join(matrix.columns.iter().map(|column| column[base]).collect()))
            })
            .collect()
    };
    match format {
        0 => format!(
            "MEME version 5\nALPHABET= ACGT\nMOTIF {id}\nletter-probability matrix: alength= 4\n{}URL x\n",
            by_position(false)
        ),
        1 => format!(">{id}\tname\t6.5\n{}", by_position(false)),
        2 => format!("> {id}\n{}", by_position(false)),
        3 => format!(">{id} name\n{}", by_base(|_, numbers| numbers + "\n")),
        4 => format!(">{id} name\n{}", by_base(|letter, numbers| format!("{letter} [ {numbers} ]\n"))),
        5 => format!(
            "Protein: {id}  Seed k-mer: ACGT  Enrichment Score: 0.49\n{}",
            by_base(|letter, numbers| format!("{letter}:\t{numbers}\n"))
        ),
        6 => format!("DE {id}\n{}XX\n", by_position(true)),
        7 => format!(
            "AC {id}\nXX\nP0 {}\n{}XX\n{}",
            letters.join(blank),
            by_position(true),
            pick(rng, &["", "//\n"])
        ),
        8 => format!(
            "TF Name\tname\nGene\tg\nMotif\t{id}\nFamily\tf\nPos\t{}\n{}\n",
            letters.join("\t"),
            by_position(true)
        ),
        _ => format!("{id} acgt\n{}", by_position(false)),
    }
}

#[test]
fn files_joined_from_random_formats_give_their_matrices_or_a_message() {
    let silent = std::sync::atomic::AtomicUsize::new(0);
    for_seeds(2000, |rng| {
        let mut random = |number| {
            let width = pick(rng, &[2, 3, 4, 4, 5, 9]);
            let mut columns = vec![[0.0; 4]; width];
            for column in &mut columns {
                let favourite = rng.usize(..4);
                (0..20).for_each(|_| column[if rng.bool() { favourite } else { rng.usize(..4) }] += 1.0);
            }
            Matrix::new(&format!("{}{number}", pick(rng, &["M", "A", "GATA"])), &columns).unwrap()
        };
        let written: Vec<Matrix> = (0..3).map(&mut random).collect();
        let text: String = written.iter().map(|matrix| write(rng, matrix)).collect();
        let (found, warnings) = read(&text, None).unwrap_or_else(|error| panic!("{error}\n{text}"));
        if warnings.is_empty() {
            let rounded = |matrix: &Matrix| {
                (
                    matrix.id().to_owned(),
                    matrix.columns.as_flattened().iter().map(|count| count.round()).collect::<Vec<_>>(),
                )
            };
            assert!(found.iter().map(rounded).eq(written.iter().map(rounded)), "{text}\n{found:?}");
            silent.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        }
    });
    assert!(silent.into_inner() > 1900, "few files need a message");
}
