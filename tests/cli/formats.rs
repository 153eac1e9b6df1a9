//! The formats of tables, the summary and the report.

use serde_json::{Value, json};

use crate::{Shell, genome};

fn awkward() -> Shell {
    Shell::new().with("a.fa", b">=a,\"b\";\xe9 note\nCAGTTGA\n")
}

const SCAN: &str = "dnasift scan -p '+m;1 =GACAG' --circular a.fa";

#[test]
fn each_format_escapes_text_and_closes_the_circle_its_own_way() {
    let shell = awkward();
    for (options, expected) in [
        ("| tail -1", "\"'=a,\"\"b\"\";é\",6,10,+,'+m;1,0,GACAG\n"),
        ("--verbatim --format tsv | tail -1", "\"=a,\"\"b\"\";é\"\t6\t10\t+\t+m;1\t0\tGACAG\n"),
        ("--format bed", "=a,\"b\";é\t5\t7\t+m;1\t0\t+\n=a,\"b\";é\t0\t3\t+m;1\t0\t+\n"),
        (
            "--format gff3 --with-file",
            "##gff-version 3\n%3Da%2C%22b%22%3B%C3%A9\tdnasift\tregion\t1\t7\t.\t.\t.\tID=%3Da%2C%22b%22%3B%C3%A9;Is_circular=true\n\
             %3Da%2C%22b%22%3B%C3%A9\tdnasift\tnucleotide_motif\t6\t10\t0\t+\t.\tName=+m%3B1;distance=0;matched=GACAG;file=a.fa\n",
        ),
    ] {
        assert_eq!(shell.output(&format!("{SCAN} {options}")), expected);
    }
    let row: Value = serde_json::from_str(&shell.output(&format!("{SCAN} --format jsonl"))).unwrap();
    assert_eq!(
        row,
        json!({"seq_id": "=a,\"b\";é", "start": 6, "end": 10, "strand": "+", "motif": "+m;1", "distance": 0, "matched": "GACAG"})
    );
}

#[test]
fn the_ending_of_the_output_picks_the_format() {
    let shell = awkward();
    for (name, format) in
        [("x.TSV", "tsv"), ("x.bed", "bed"), ("x.gff3", "gff3"), ("x.jsonl", "jsonl"), ("x.txt", "csv")]
    {
        let expected = shell.output(&format!("{SCAN} --format {format}"));
        assert_eq!(shell.output(&format!("{SCAN} -o {name} && cat {name}")), expected);
        assert_eq!(shell.output(&format!("{SCAN} -o {name}.gz && gzip -dc {name}.gz")), expected);
    }
    shell.fails(&format!("{SCAN} -o x.csv.zst"), 2, "use .gz");
    shell.fails(&format!("{SCAN} --count -o x.bed"), 2, "use --format csv");
    shell.fails(&format!("{SCAN} --with-file -o x.bed"), 2, "file column");
    shell.fails("dnasift repeats kmers --format gff3 a.fa", 2, "has none");
}

#[test]
fn compressed_output_is_the_same_at_any_thread_count_and_a_missing_end_marker_is_told_of() {
    let shell = Shell::new().with("g.fa", genome(900_000));
    shell.output("dnasift filter -p A -j1 g.fa -o 1.fa.gz && dnasift filter -p A -j4 g.fa -o 4.fa.gz && cmp 1.fa.gz 4.fa.gz && gzip -dc 4.fa.gz | cmp - g.fa");
    let whole = std::fs::read(shell.path("4.fa.gz")).unwrap();
    let shell = shell.with("cut.fa.gz", &whole[..whole.len() - 28]);
    shell.output("dnasift scan -p ACGTACGT 4.fa.gz");
    shell.fails(
        "dnasift scan -p ACGTACGT cut.fa.gz",
        0,
        "warning: cut.fa.gz: the BGZF end marker is missing",
    );
}

#[test]
fn the_summary_has_the_totals_of_the_table() {
    let shell = Shell::new().with("a.fa", ">a\nAACGTT\n>empty\n>b\nAAC");
    shell.output("dnasift scan -p x=AAC -p GGG a.fa --summary s.json && dnasift scan -p x=AAC a.fa --summary s_mqc.json");
    let summary: Value = serde_json::from_str(&shell.read("s.json")).unwrap();
    assert_eq!(["records", "bases", "hits", "motifs_with_hits"].map(|key| &summary[key]), [3, 9, 3, 1]);
    assert_eq!(
        summary["motifs"][0],
        json!({"motif": "x", "pattern": "AAC", "hits": 3, "forward": 2, "reverse": 1, "merged": 0})
    );
    let multiqc: Value = serde_json::from_str(&shell.read("s_mqc.json")).unwrap();
    assert_eq!((&multiqc["plot_type"], &multiqc["data"]["a"]["x hits"]), (&json!("table"), &json!(3)));
}

#[test]
fn the_report_is_bounded_self_contained_and_escaped() {
    let reads: String = (0..30_000).map(|number| format!(">r{number}\nACGTAC\n")).collect();
    let shell = Shell::new().with("a.fa", reads + &genome(600_000).replace(">g", "><script>"));
    shell.output("dnasift scan -p '<b>=A' -p ACG -m0 a.fa --count --report r.html");
    let page = shell.read("r.html");
    assert!(
        page.len() < 200_000
            && page.contains("&#60;script&#62; <span>600,000 bp")
            && page.contains("<b>30,001</b>records")
    );
    assert!(["<script", "<b><", "http", "src="].iter().all(|text| !page.contains(text)));
    for (command, title) in [
        ("kmers -k 9", "K-mer spectrum"),
        ("tandem", "repeat units"),
        ("maximal --min-length 18", "Lengths of the repeats"),
    ] {
        assert!(
            shell
                .output(&format!("dnasift repeats {command} a.fa --report r.html > /dev/null && cat r.html"))
                .contains(title)
        );
    }
}
