//! `index`, `query` and `inspect`.

use crate::{Shell, genome, project};

#[test]
fn query_prints_what_scan_does_from_one_part_or_many() {
    let shell = Shell::new().with("g.fa", genome(300_000) + ">n\nNNNNRGATTACAGnnACGT\n>empty\n");
    let inputs = "g.fa data/plasmid.fa data/amplicons_1.fq.gz";
    shell.output(&format!(
        "dnasift index {inputs} -o one.dsi && dnasift index -q {inputs} --max-memory 1M -o many.dsi"
    ));
    shell.output(&format!("dnasift index -j1 {inputs} -o - | cmp - one.dsi"));
    assert!(shell.output("dnasift inspect many.dsi --verify").contains("parts\t6\nrecords\t104\n"));
    for request in [
        "-f data/enzymes.csv --merge-palindromes --circular",
        "-f data/enzymes.csv --count",
        "-p GATTACAGAA -m2 --ambiguous possible --format gff3",
        "-p GTGYCAGCMGCCGCGGTAA -e3 --exact-3prime 2 --count-per-record",
        "-p 'TTGACAN{15,19}TATRAT' -m1 --no-file",
        "-p N -p ACG --max-hits 3",
        "-p ACGTAC --count --with-file",
    ] {
        let expected = shell.output(&format!("dnasift scan {request} {inputs} --summary scan.json"));
        assert!(expected.lines().count() > 2, "{request}");
        for index in ["one.dsi", "many.dsi"] {
            assert!(
                shell.output(&format!("dnasift query {index} {request} --summary query.json")) == expected,
                "{index} {request}"
            );
            let [scan, query] = ["scan.json", "query.json"].map(|name| shell.read(name));
            assert!(
                request.contains("max-hits") || query == scan.replace("\"scan\"", "\"query\""),
                "{request}"
            );
        }
    }
}

/// Every release must pass this with the committed file as it is.
#[test]
fn an_index_of_format_version_1_opens_whole() {
    let fixture = |name: &str| std::fs::read(project().join("tests/fixtures").join(name)).unwrap();
    let shell = Shell::new().with("v1.dsi", fixture("v1.dsi")).with("v1.fa", fixture("v1.fa"));
    let facts = shell.output("dnasift inspect v1.dsi --verify");
    assert!(
        facts.contains("parts\t2\n")
            && facts.ends_with(
                "checksums\tok\ninput\tv1.fa\nrecord\tone\t49\nrecord\tempty\t0\nrecord\ttwo\t81\n"
            )
    );
    for (from_index, from_fasta) in [
        ("query v1.dsi -p GATTACAGG -p GAATTC -p CA", "scan -p GATTACAGG -p GAATTC -p CA"),
        ("query v1.dsi -p N -p RG --ambiguous possible", "scan -p N -p RG --ambiguous possible"),
        ("query v1.dsi -p A -p ACAC --count", "scan -p A -p ACAC --count"),
        ("repeats maximal --min-length 6 v1.dsi", "repeats maximal --min-length 6"),
    ] {
        assert_eq!(
            shell.output(&format!("dnasift {from_index}")),
            shell.output(&format!("dnasift {from_fasta} v1.fa"))
        );
    }
}

/// Every release must pass this with the committed file as it is.
#[test]
fn an_index_of_format_version_2_opens_with_its_circles() {
    let fixture = |name: &str| std::fs::read(project().join("tests/fixtures").join(name)).unwrap();
    let shell = Shell::new().with("v2.dsi", fixture("v2.dsi")).with("v2.gb", fixture("v2.gb"));
    let facts = shell.output("dnasift inspect v2.dsi --verify");
    assert!(facts.starts_with("format_version\t2\n") && facts.contains("checksums\tok\n"));
    let over_the_origin = shell.output("dnasift query v2.dsi -p TGACAG --no-header");
    assert_eq!(over_the_origin, "ring,18,23,+,TGACAG,0,TGACAG\n");
    assert_eq!(shell.output("dnasift query v2.dsi -p NN"), shell.output("dnasift scan -p NN v2.gb"));
}

#[test]
fn the_wrong_kind_of_file_says_what_to_run_instead() {
    let shell = Shell::new();
    shell.output("dnasift index data/plasmid.fa -o p.dsi");
    shell.fails("dnasift scan -p A p.dsi", 1, "`dnasift query`");
    shell.fails("dnasift query data/plasmid.fa -p A", 1, "`dnasift scan`");
    shell.fails("dnasift query <(cat p.dsi) -p A", 1, "regular file");
    shell.fails("dnasift query p.dsi -p A -o p.dsi", 2, "both an input and an output");
    shell.fails("dnasift index -q data/lambda.fa --max-memory 4K -o l.dsi", 1, "--max-memory");
    shell.fails(
        "printf Z | dd of=p.dsi bs=1 seek=20000 conv=notrunc 2>/dev/null; dnasift inspect --verify p.dsi",
        1,
        "p.dsi: the index is damaged",
    );
}

#[test]
fn an_index_may_be_empty_or_masked() {
    let shell = Shell::new().with("a.fa", ">s\nacgACG");
    assert_eq!(
        shell.output("dnasift index -o e.dsi && dnasift query e.dsi -p ACG --count"),
        "motif,pattern,hits\nACG,ACG,0\n"
    );
    assert_eq!(shell.output("dnasift repeats maximal e.dsi | wc -l").trim(), "1");
    assert_eq!(
        shell.output(
            "dnasift index a.fa --skip-lowercase -o a.dsi && dnasift query a.dsi -p ACG --format bed"
        ),
        "s\t3\t6\tACG\t0\t+\n"
    );
}
