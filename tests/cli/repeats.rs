//! The tables of `repeats`.

use crate::{Shell, genome};

#[test]
fn kmers_are_listed_ranked_placed_and_tallied() {
    let shell = Shell::new().with("a.fa", ">a\nGGTACCNGGTA\n>b\nGTAC");
    let kmers = |options: &str| shell.output(&format!("dnasift repeats kmers -k 4 a.fa {options}"));
    assert_eq!(kmers(""), "kmer,count\nGGTA,3\nGTAC,2\n");
    assert_eq!(kmers("--strand forward --min-count 1 --top 3"), "kmer,count\nGGTA,2\nGTAC,2\nTACC,1\n");
    assert_eq!(kmers("--histogram"), "count,kmers\n2,1\n3,1\n");
    assert_eq!(
        kmers("--positions --top 1"),
        "seq_id,start,end,strand,kmer,count\na,1,4,+,GGTA,3\na,3,6,-,GGTA,3\na,8,11,+,GGTA,3\n"
    );
    shell.fails("dnasift repeats kmers -k 65 a.fa", 2, "65");
}

#[test]
fn spilling_from_a_pipe_gives_the_same_table_and_leaves_nothing() {
    let shell = Shell::new().with("g.fa", genome(400_000) + &"A".repeat(300_000));
    for options in
        ["-k 12", "-k 12 --min-count 3 --positions | head -30000", "-k 40 --min-count 1 --histogram"]
    {
        let expected = shell.output(&format!("dnasift repeats kmers g.fa {options}"));
        let spilled = shell.output(&format!("mkdir tmp; cat g.fa | TMPDIR=tmp dnasift repeats kmers -q --max-memory 200K {options} && rmdir tmp"));
        assert!(expected.lines().count() > 2 && spilled == expected, "{options}");
    }
}

#[test]
fn maximal_pairs_and_tandem_runs_have_their_columns() {
    let shell = Shell::new()
        .with("a.fa", ">a\nCGATTACAGGA\n")
        .with("b.fa", ">b\nTGATTACAGGCNCCTGTAATCTGTGTGTGTGTGTC\n");
    let pairs = "seq_id,start,end,strand,mate_id,mate_start,mate_end,length,file\na,2,10,+,b,2,10,9,a.fa\na,2,10,-,b,13,21,9,a.fa\n";
    assert_eq!(shell.output("dnasift repeats maximal --min-length 9 a.fa b.fa | head -3"), pairs);
    assert_eq!(
        shell.output(
            "dnasift index a.fa b.fa -o x.dsi && dnasift repeats maximal --min-length 9 x.dsi | head -3"
        ),
        pairs
    );
    assert_eq!(
        shell.output("dnasift repeats tandem b.fa"),
        "seq_id,start,end,unit,period,copies,canonical_unit\nb,22,34,TG,2,6,AC\n"
    );
    assert_eq!(shell.output("dnasift repeats tandem b.fa --format bed"), "b\t21\t34\tTG\t6\t.\n");
    shell.fails("dnasift repeats maximal x.dsi a.fa", 2, "only input");
}

#[test]
fn a_mask_keeps_headers_lines_and_letters() {
    let array = "CAG".repeat(12);
    let fasta = format!(">empty\r\n>n  all N\r\nnnnn\r\n; note\r\n>c x\r\nuu-r\r\n{array}\r\n\r\nTTG");
    let shell = Shell::new().with("a.fa", fasta).with("r.fq", format!("@r 1\n{array}\n+\n{array}\n"));
    let masked =
        |repeat: &str| format!(">empty\n>n  all N\nNNNN\n>c x\nUU-R\n{repeat}\nTTG\n>r 1\n{repeat}\n");
    assert_eq!(shell.output("cat a.fa | dnasift repeats mask - r.fq"), masked(&array.to_lowercase()));
    assert_eq!(shell.output("dnasift repeats mask --hard --only tandem a.fa r.fq"), masked(&"N".repeat(36)));
    assert_eq!(shell.output("dnasift repeats mask < /dev/null"), "");
}

#[test]
fn inexact_repeats_are_the_same_from_an_index_and_on_any_back_end() {
    let shell = Shell::new();
    shell.output("cat data/rrnB.fa data/lambda.fa data/rrnB.fa > g.fa; dnasift index g.fa -o g.dsi");
    for command in ["interspersed", "tandem --imperfect --min-score 30"] {
        let table = shell.output(&format!("dnasift repeats {command} g.fa --report r.html"));
        assert!(table.lines().count() > 2 && shell.read("r.html").contains("% repeated"));
        assert_eq!(shell.output(&format!("DNASIFT_SIMD=scalar dnasift -j1 repeats {command} g.dsi")), table);
    }
    shell.fails("dnasift -q repeats interspersed g.fa --max-memory 50K", 1, "1.3 bytes a base");
    shell.fails("dnasift repeats tandem --min-score 9 g.fa", 2, "--imperfect");
    shell.fails("dnasift repeats kmers --max-count 1 g.fa", 2, "--min-count");
}
