//! Every layout gives the motifs that were written, or a message.

use fastrand::Rng;

use crate::testing::{for_seeds, pick, word};
use crate::{Input, Monitor, MotifReader, Result};

/// Each motif as `NAME=PATTERN`, and the warnings.
fn read(
    content: impl AsRef<[u8]>,
    options: fn(MotifReader) -> MotifReader,
) -> Result<(Vec<String>, Vec<String>)> {
    let monitor = Monitor::new();
    let motifs = options(MotifReader::new(&monitor)).read(&Input::bytes("m.txt", content))?;
    Ok((
        motifs.iter().map(|motif| format!("{}={}", motif.name(), motif.pattern())).collect(),
        monitor.warnings(),
    ))
}

fn parse(content: impl AsRef<[u8]>) -> Result<Vec<String>> {
    read(content, |reader| reader).map(|(motifs, _)| motifs)
}

#[test]
fn every_layout_gives_the_same_motifs() {
    for text in [
        "; note\n>fwd first\nGATT\nACA\n\n>rev\nccn{2,6}gg",
        "# note\nfwd=GATTACA\r\nrev = CCN{2,6}GG\r\n",
        "fwd GATTACA\nrev CCN{2,6}GG\n",
        "fwd,GATTACA\nrev,\"CCN{2,6}GG\"\n",
        "fwd,GATTACA\nrev,CCN{2,6}GG\n",
        "GATTACA\tfwd\rCCN{2,6}GG\trev\r",
        "\u{feff}Primers, May;;\n;;\nName;Sequence;Tm\nfwd;5'-GAT TAC A-3';51,5\n;;\nrev;CCN{2,6}GG;50,1\n",
        "sep=;\nNr;Amorce;Séquence\n1;fwd;GATTACA\n2;rev;CCN{2,6}GG\n",
        "#,Well,Sequence (5'-3'),Oligo name,Strand\n1,A1,GATTACA,fwd,R\n2,A2,\"CCN{2,6}GG\",rev,R\n",
        "DNA\n\"name\",\"motif\",\"note\"\n\"fwd\",\"GATTACA\",\"two\nlines\"\n\"rev\",\"CCN{2,6}GG\",\"\"\n",
        "name\tadapter\tsequence\nfwd\tACGTACGT\tGATTACA\nrev\tACGTACGT\tCCN{2,6}GG\n",
        "name,sequence,species\nfwd,GATTACA,mouse; human\nrev,\"CCN{2,6}GG\",mouse; rat\n",
        "Summary,\nOrdered by,Dan\nGATA4,\nName,Sequence\nfwd,GATTACA\nrev,CCN{2,6}GG\n",
        "Plate Name,Well,Sequence Name,Sequence\nP1,A1,fwd,GATTACA\nP1,A2,rev,CCN{2,6}GG\n",
        "Well,Primer,Sequence\nA1,fwd,GATTACA\nA2,rev,CCN{2,6}GG\n",
        "name,guide,PAM sequence\nfwd,GATTACA,TGG\nrev,CCN{2,6}GG,AGG\n",
        ",fwd , GATTACA,\n,rev, CCN{2,6}GG ,\n",
    ] {
        assert_eq!(parse(text).unwrap(), ["fwd=GATTACA", "rev=CCN{2,6}GG"], "{text}");
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(parse(wide).unwrap(), ["fwd=GATTACA", "rev=CCN{2,6}GG"], "{text}");
    }
    assert_eq!(parse("Primer list\nSequence\nacgt\n").unwrap(), ["ACGT=ACGT"]);
    assert_eq!(parse("sequence,Tm\nACGT,51.5\n").unwrap(), ["ACGT=ACGT"]);
    assert_eq!(parse("primer 1,RRYY\nprimer 2,WWSS\n").unwrap(), ["primer 1=RRYY", "primer 2=WWSS"]);
    assert_eq!(parse(b"s\xc3\xa9t\xe9,ACGT").unwrap(), ["sété=ACGT"]);
    assert_eq!(parse("Motif,IUPAC\nGATA,WGATAR\n").unwrap(), ["GATA=WGATAR"]);
    assert_eq!(parse("Sequence name,Sequence\nKRAS,GAAT\n").unwrap(), ["KRAS=GAAT"]);
    assert_eq!(parse("CpG site,CG\n#2,GAATTC\n#off,GGCC\n").unwrap(), ["CpG site=CG", "#2=GAATTC"]);
    assert_eq!(parse("probe RGCGCY\nKRAS AAGCTT\n").unwrap(), ["probe=RGCGCY", "KRAS=AAGCTT"]);
    assert_eq!(parse("GTG YCA GCM\n").unwrap(), ["GTG YCA GCM=GTGYCAGCM"]);
    assert_eq!(parse("A,GATC\nB,WGATAR\n").unwrap(), ["A=GATC", "B=WGATAR"]);
    assert_eq!(parse(b"s\xe9t;ACGT\n").unwrap(), ["sét=ACGT"]);
}

#[test]
fn no_row_is_dropped_or_guessed_at_in_silence() {
    for (text, says) in [
        ("GATTZCA\nACGT\n", "line 1: bad motif at character 5"),
        ("a,GATTZCA\nb1,ACGT\n", "line 1: bad motif"),
        ("name,sequence\r\n\r\np1,\r\np2,ACGT\r\n", "line 3: bad motif"),
        ("name,sequence\rp1,???\rp2,ACGT\r", "line 2: bad motif"),
        (">a\n>b\nACGT\n", "line 1: bad motif"),
        ("name,first,second\np1,ACGTAC,GGTTAA\n", "--pattern-column"),
        ("S\t4\t24\ta_LEFT\t1\t+\n", "no sequences"),
        ("[Data],\nSample_ID,Lane\nS1,1\n", "no index sequences"),
        ("GATA,WGATAR\nTATA,TATAWA\n", "can't tell which column"),
        ("x1,y1\nx2,y2\n", "can't tell which column"),
        ("p1,ACGT,\"open\np2,GGCC,x\n", "quote"),
        ("# nothing\n", "no motifs"),
        ("EcoRI GAATTC\nBamHI\tGGATCC\nx\tGGTACC\ny\tGGTACC\n", "line 1: bad motif"),
        ("name,sequence\nprimer1,GAATTC\nprimer2\tGGATCC\n", "line 3: bad motif"),
        ("name,sequence\np1,GAATTC\np2,N/A\n", "line 3: bad motif"),
        ("Enzyme,Recognition site,Overhang sequence\nEcoRI,GAATTC,AATT\n", "can't tell which column"),
        ("name,sequence\n", "no motifs"),
        ("PK\x03\x04", "save the sheet as CSV"),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.starts_with("m.txt") && message.contains(says), "{text}: {message}");
    }
}

const A: &str = "GACCTGAAGTCCATGGTACA";
const B: &str = "TGCAATCGATGCCTAACGG";

fn spelled(text: &str) -> String {
    text.replace("<A>", A).replace("<B>", B)
}

#[test]
fn standard_files_are_read_without_a_warning() {
    for (text, expected) in [
        ("Dam site,GATC,DNA methylation\nEcoRI,GAATTC,restriction\n", "Dam site=GATC EcoRI=GAATTC"),
        ("CpG site,CG,DNA methylation\nEcoRI,GAATTC,restriction\n", "CpG site=CG EcoRI=GAATTC"),
        ("amber,TAG\nochre,TAA\n", "amber=TAG ochre=TAA"),
        ("sample,BC\nS1,<A>\nS2,<B>\n", "S1=<A> S2=<B>"),
        ("Patient,BC\nS1,<A>\n", "S1=<A>"),
        ("BC\n<A>\n", "<A>=<A>"),
        ("sgRNA,sequence,gene\ng1,<A>,KRAS\ng2,<B>,MYC\n", "g1=<A> g2=<B>"),
        ("g1\t<A>\tKRAS\ng2\t<B>\tGATA\n", "g1=<A> g2=<B>"),
        ("KRAS,g1,<A>\nKRAS,g2,<B>\n", "g1=<A> g2=<B>"),
        ("p1 <A> <B>\n", "p1_F=<A> p1_R=<B>"),
        ("p1 <A> <B> 100 900\n", "p1_F=<A> p1_R=<B>"),
        ("<A> <B>\n", "<A>=<A> <B>=<B>"),
        ("<A> first\n<B> KRAS\n", "first=<A> KRAS=<B>"),
        ("<A> N{50,90} <B>\n", "<A> N{50,90} <B>=<A>N{50,90}<B>"),
        ("Gene,Reverse primer (5'-3'),Forward primer (5'-3')\nACTB,<B>,<A>\n", "ACTB_F=<A> ACTB_R=<B>"),
        ("Fwd name,Fwd seq,Rev name,Rev seq\n27F,<A>,1492R,<B>\n", "27F=<A> 1492R=<B>"),
        ("MN908947.3\t30\t54\tamp_1_LEFT\t1\t+\t<A>\n", "amp_1_LEFT=<A>"),
        ("# FastQC's, list\nKit 1\t\t\t<A>\nA much longer name\t<B>\n", "Kit 1=<A> A much longer name=<B>"),
        (
            "[Header],,,\nDate,May\n[Settings]\nAdapter,<A>\n[Data],,,\nSample_ID,Sample_Name,I7_Index_ID,index,I5_Index_ID,index2\n\
             S1,liver,N701,TAAGGCGA,S502,CTCTCTAT\n",
            "S1_i7=TAAGGCGA S1_i5=CTCTCTAT",
        ),
        ("Name,Sequence,Scale\na,/5Phos/<A>,25nm\nName,Sequence,Scale\nb,FAM-<B>-BHQ1,25nm\n", "a=<A> b=<B>"),
    ] {
        let (motifs, warnings) = read(spelled(text), |reader| reader).unwrap();
        assert_eq!((motifs.join(" "), warnings), (spelled(expected), vec![]), "{text}");
    }
}

#[test]
fn what_may_be_misread_is_one_warning() {
    for (text, says) in [
        ("Patient,BCD\nS1,<A>\n", "line 1: 'BCD' is searched as a motif"),
        ("Patient,Marks\nS1,<A>\n", "line 1: 'Patient Marks' is skipped"),
        ("primer A,GA??C\nb,<A>\n", "line 1: 'primer A GA??C' is skipped"),
        ("Name,Forward,Reverse,Probe\np,<A>,<B>,<A>\n", "column 4 has sequences too"),
        ("<A> KRAS\n", "for a name"),
        ("GACCTGAA TGCAATCG\n", "for two motifs"),
        ("a=<A>rGrGrG\nb=<B>rGrGrG\n", "line 1 and 1 more: a small r"),
    ] {
        let (_, warnings) = read(spelled(text), |reader| reader).unwrap();
        assert!(warnings.len() == 1 && warnings[0].contains(says), "{text}: {warnings:?}");
    }
}

#[test]
fn named_columns_end_all_guessing() {
    let text = spelled("Plate\tOligo\tFirst\tSecond\nP1\to7\t<A>\t<B>\n");
    let one = read(&text, |reader| reader.pattern_column("second").name_column("2")).unwrap();
    assert_eq!(one, (vec![spelled("o7=<B>")], vec![]));
    let both =
        read(&text, |reader| reader.pattern_column("3").pattern_column("4").name_column("PLATE")).unwrap();
    assert_eq!(both, (vec![spelled("P1_First=<A>"), spelled("P1_Second=<B>")], vec![]));
    let error = read(&text, |reader| reader.pattern_column("Third")).unwrap_err().to_string();
    assert!(error.contains("no column 'Third'"), "{error}");
}

/// A column's heading and its cells.
type TestColumn = (&'static str, Vec<String>);

fn other_column(rng: &mut Rng, rows: usize) -> TestColumn {
    let (headings, cells): (&[&str], &[&str]) = pick(
        rng,
        &[
            (&["Gene", "Target", "mRNA"][..], &["KRAS", "MYC", "GATA", "ACTB", "TP53", "ATM"][..]),
            (&["Note", "Use", "DNA"], &["DNA methylation", "restriction site", "primer", ""]),
            (&["Tm", "GC"], &["51.5", "60.1"]),
            (&["Strand", "Dir"], &["R", "F"]),
            (&["PAM", "PAM sequence", "Tag"], &["TGG", "AGG"]),
        ],
    );
    (pick(rng, headings), (0..rows).map(|_| pick(rng, cells).to_owned()).collect())
}

#[test]
fn random_tables_with_misleading_headings_give_their_motifs_or_a_message() {
    let silent = std::sync::atomic::AtomicUsize::new(0);
    for_seeds(3000, |rng| {
        let (rows, length) = (rng.usize(1..6), pick(rng, &[4, 6, 8, 12, 20, 30]));
        let motifs: Vec<String> =
            (0..rows).map(|_| String::from_utf8(word(rng, b"ACGT", length)).unwrap()).collect();
        let stem = pick(rng, &["S", "Dam site ", "primer ", "GATA", "sample_"]);
        let names: Vec<String> = (1..=rows).map(|row| format!("{stem}{row}")).collect();
        let mut columns = vec![
            (
                pick(
                    rng,
                    &["Sequence", "BC", "Tag", "DNA", "gRNA", "Barcode", "Index", "Strand", "Bar", "5'-3'"],
                ),
                motifs.clone(),
            ),
            (pick(rng, &["Name", "sample", "sgRNA", "Primer", "Motif", "ID", "Batch", "Patient"]), names),
        ];
        columns.extend((0..rng.usize(..3)).map(|_| other_column(rng, rows)));
        rng.shuffle(&mut columns);
        let separator = pick(rng, &[",", ";", "\t"]);
        let mut lines: Vec<String> =
            rng.bool().then(|| pick(rng, &["Oligos for May", "# ordered 2024"]).into()).into_iter().collect();
        if rng.u8(..4) > 0 {
            lines.push(columns.iter().map(|column| column.0).collect::<Vec<_>>().join(separator));
        }
        lines.extend(
            (0..rows).map(|row| {
                columns.iter().map(|column| &column.1[row][..]).collect::<Vec<_>>().join(separator)
            }),
        );
        let text = lines.join(pick(rng, &["\n", "\r\n"]));
        if let Ok((found, warnings)) = read(&text, |reader| reader)
            && warnings.is_empty()
        {
            let patterns: Vec<&str> = found.iter().map(|motif| motif.rsplit('=').next().unwrap()).collect();
            assert_eq!(patterns, motifs, "\n{text}");
            silent.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        }
    });
    assert!(silent.into_inner() > 2000, "most tables need no message");
}
