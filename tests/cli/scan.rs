//! `scan` and `pwm`: their tables and their options.

use crate::{HEADER, Shell, genome};

#[test]
fn lambda_has_five_ecori_sites() {
    let rows = [21226, 26104, 31747, 39168, 44972]
        .map(|start| format!("NC_001416.1,{start},{},.,EcoRI,0,GAATTC\n", start + 5));
    assert_eq!(
        Shell::new().output("dnasift scan -p EcoRI=GAATTC --merge-palindromes data/lambda.fa"),
        HEADER.to_owned() + &rows.concat()
    );
}

#[test]
fn rows_come_by_start_end_motif_as_given_and_strand() {
    let shell = Shell::new().with("a.fa", ">s\nACGTT").with("m.txt", "f=ACGT\n");
    let rows = "s,1,3,+,short,0,ACG\ns,1,4,+,z,0,ACGT\ns,1,4,-,z,0,ACGT\ns,1,4,+,f,0,ACGT\ns,1,4,-,f,0,ACGT\ns,2,4,-,short,0,ACG\n";
    assert_eq!(shell.output("dnasift scan -p z=ACGT -f m.txt -p short=acg a.fa"), HEADER.to_owned() + rows);
}

#[test]
fn counts_are_totals_and_records_keep_their_files() {
    let shell = Shell::new()
        .with("a.fa", ">s\nAACAAC\n>none\nT\n>s\nGGG")
        .with("b.fq", "@r\nGTT\n+\nIII\n")
        .with("empty.fa", "");
    let scan = |options: &str| {
        shell.output(&format!("dnasift scan -p x=AAC -p GGG -p TATA a.fa empty.fa b.fq {options}"))
    };
    assert_eq!(scan("--count"), "motif,pattern,hits\nx,AAC,3\nGGG,GGG,1\nTATA,TATA,0\n");
    assert_eq!(scan("--count-per-record"), "seq_id,motif,hits,file\ns,x,2,a.fa\ns,GGG,1,a.fa\nr,x,1,b.fq\n");
    assert_eq!(scan("--count --with-file | grep ^x"), "x,AAC,2,a.fa\nx,AAC,0,empty.fa\nx,AAC,1,b.fq\n");
    assert_eq!(scan("--strand reverse | tail -1"), "r,1,3,-,x,0,AAC,b.fq\n");
    assert_eq!(scan("--strand reverse --no-file | tail -1"), "r,1,3,-,x,0,AAC\n");
    assert_eq!(shell.output("dnasift scan -p A empty.fa"), HEADER);
}

#[test]
fn max_hits_keeps_the_first_of_each_motif_and_stops_reading() {
    let rows = "stdin,1,2,+,AA,0,AA\nstdin,2,3,+,AA,0,AA\nstdin,4,5,+,AC,0,AC\nstdin,9,10,+,AC,0,AC\n";
    assert_eq!(
        Shell::new().output("dnasift scan -p AC -p AA --max-hits 2 < <(yes AAAAC 2>/dev/null)"),
        HEADER.to_owned() + rows
    );
}

#[test]
fn threads_instruction_sets_algorithms_and_pipes_give_the_same_bytes() {
    let shell = Shell::new().with("g.fa", genome(700_000));
    for request in [
        "scan -p ACGTA -p GGATCC --circular",
        "scan -p ACGTAC --count-per-record",
        "pwm --matrix data/matrices.jaspar",
        "repeats tandem --min-length 8",
    ] {
        let expected = shell.output(&format!("dnasift {request} -j1 g.fa"));
        assert!(expected.lines().count() > 1);
        let mut ways = vec![
            format!("cat g.fa | dnasift {request} -j5"),
            format!("dnasift {request} -j2 <(gzip -1 < g.fa)"),
        ];
        ways.extend(
            ["scalar", "avx2", "avx512"]
                .map(|simd| format!("DNASIFT_SIMD={simd} dnasift {request} -j3 g.fa")),
        );
        if request.starts_with("scan") {
            ways.extend(
                ["rabin-karp", "kmp", "trie", "boyer-moore", "naive"]
                    .map(|name| format!("dnasift {request} --algorithm {name} g.fa")),
            );
        }
        ways.iter().for_each(|way| assert!(shell.output(way) == expected, "{way}"));
    }
}

#[test]
fn a_file_read_in_parallel_gives_what_a_pipe_does() {
    let genome = genome(900_000);
    let lines: Vec<&str> = genome.lines().skip(1).collect();
    let read = |(number, line): (usize, &&str)| match number / 2000 % 2 {
        0 => format!("@r{number}\r\n{line}\r\n+\r\n{}\r\n", "@".repeat(60)),
        _ => format!("@r{number}\n{}\n{}\n+\n{2}\n{2}\n", &line[..30], &line[30..], "@+".repeat(15)),
    };
    let long_lines =
        format!(">a\n{}\n>{}\n{}", lines[..9000].concat(), "h ".repeat(200_000), lines[9000..].join("\r"));
    let shell = Shell::new()
        .with("mixed.fq", lines.iter().enumerate().map(read).collect::<String>())
        .with("long.fa", long_lines);
    for name in ["mixed.fq", "long.fa"] {
        let from_file = shell.output(&format!("dnasift scan -p ACGTA {name}"));
        assert!(
            from_file.len() > 10_000
                && from_file == shell.output(&format!("cat {name} | dnasift scan -p ACGTA"))
        );
    }
    shell.fails("(cat mixed.fq; echo junk) > bad.fq; dnasift scan -p ACGTA bad.fq", 1, "bad.fq, line 74001:");
}

#[test]
fn soft_masked_bases_can_be_skipped() {
    let shell = Shell::new().with("a.fa", ">s\nGATTaCAGATTACA");
    let rows = "s,1,7,+,GATTACA,1,GATTXCA\ns,8,14,+,GATTACA,0,GATTACA\n";
    assert_eq!(shell.output("dnasift scan -p GATTACA -m1 --skip-lowercase a.fa"), HEADER.to_owned() + rows);
}

#[test]
fn messages_go_to_standard_error_and_quiet_silences_them() {
    let shell = Shell::new()
        .with("short.pfm", "9 9\n0 0\n0 0\n0 0\n")
        .with("two.csv", "name,sequence,reverse\nf,GAATTC,AAGCTT\n#g,GGATCC,AAGCTT\n")
        .with("list.txt", "KRAS AAGCTT\n")
        .with("ragged.txt", "ACGT\nAC\nACGT\n")
        .with("rna.pfm", ">r\nA 9 9\nC 0 0\nG 0 0\nU 0 0\n")
        .with("koi.csv", b"\xd0\xd2\xc1,ACGT");
    for (command, says) in [
        ("scan -v -p ACGT data/lambda.fa", "bit-parallel for 2 words"),
        ("scan -p ACGT --circular-id typo data/lambda.fa", "warning: no record has the id 'typo'"),
        ("scan -f two.csv data/lambda.fa", "column 2 is searched; column 3 has sequences too"),
        ("scan -f two.csv data/lambda.fa", "line 3: '#g GGATCC AAGCTT' is skipped as a comment"),
        ("scan -f list.txt data/lambda.fa", "line 1: the space is ignored"),
        ("scan -p ACGT ragged.txt", "line 3: the file has no '>' header, so its lines are joined"),
        (
            "scan -v -f two.csv --pattern-column 3 data/lambda.fa",
            "two.csv: motifs from column 3, names from column 1",
        ),
        ("filter -v -p ACGT data/lambda.fa", "give --invert"),
        ("pwm --matrix rna.pfm --min-score 3 data/lambda.fa", "RNA motifs (r) are searched on both strands"),
        ("pwm --matrix short.pfm --matrix short.pfm --min-score 3 data/lambda.fa", "the same id (short)"),
        ("scan -f koi.csv data/lambda.fa", "warning: koi.csv is not UTF-8"),
        ("pwm --matrix short.pfm data/lambda.fa", "warning: matrix short (2 columns) is too short"),
    ] {
        shell.fails(&format!("dnasift {command}"), 0, says);
        shell.output(&format!("dnasift {command} -q"));
    }
}

#[test]
fn bad_usage_exits_with_2_and_a_bad_file_with_1() {
    let shell = Shell::new().with("m.txt", "ACGT\nGAZTC\n");
    for (arguments, status, says) in [
        ("scan data/lambda.fa", 2, "--pattern"),
        ("scan -p GAZTC data/lambda.fa", 2, "character 3"),
        ("scan -p '((A{1000}){1000}){1000}' data/lambda.fa", 2, "1,000,000"),
        ("scan -p primers.fa data/lambda.fa", 2, "with -f"),
        ("scan -f m.txt data/lambda.fa", 1, "m.txt, line 2"),
        ("scan -p ACGT -m1 -e1 data/lambda.fa", 2, "cannot be used with"),
        ("scan -p ACGT -m1 --algorithm trie data/lambda.fa", 2, "can't serve"),
        ("scan -p ACGT -j0 data/lambda.fa", 2, "--threads"),
        ("scan -f - -", 2, "only once"),
        ("pwm --matrix data/matrices.jaspar --p-value 2 data/lambda.fa", 2, "p-value"),
        ("pwm --matrix data/matrices.jaspar --background 1,0,1,1 data/lambda.fa", 2, "background"),
        ("pwm --matrix data/lambda.fa data/lambda.fa", 1, "lambda.fa, line 2"),
    ] {
        shell.fails(&format!("dnasift {arguments}"), status, says);
    }
    shell.fails("DNASIFT_SIMD=mmx dnasift scan -p A data/lambda.fa", 2, "DNASIFT_SIMD");
}

#[test]
fn a_matrix_hit_has_its_score_and_p_value() {
    let shell = Shell::new().with("m.pfm", "8 0\n0 8\n0 0\n0 0\n").with("a.fa", ">s\nACNGT");
    // Each base has probability (8 + 0.025) / 8.1, and AC is one word in 16.
    let rows = "seq_id,start,end,strand,motif,score,p_value,matched\ns,1,2,+,m,3.973,6.250e-02,AC\ns,4,5,-,m,3.973,6.250e-02,AC\n";
    assert_eq!(shell.output("dnasift pwm --matrix m.pfm --p-value 0.1 a.fa"), rows);
    assert_eq!(
        shell.output("dnasift pwm --matrix m.pfm --min-score 3 --strand forward --format bed a.fa"),
        "s\t0\t2\tm\t120\t+\n"
    );
    assert_eq!(
        shell.output("dnasift pwm --matrix m.pfm --min-score -1 --count a.fa"),
        "motif,pattern,hits\nm,AC,2\n"
    );
}

#[test]
fn completions_and_man_pages_know_the_options() {
    let shell = Shell::new();
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|name| shell.output(&format!("dnasift completions {name}")).contains("merge-palindromes"))
    );
    assert!(shell.output("dnasift man").contains(".TH dnasift 1"));
    assert!(shell.output("dnasift man pages && cat pages/dnasift-repeats-kmers.1").contains("histogram"));
}

#[test]
fn strict_makes_a_warning_an_error_and_no_file_appears() {
    let shell = Shell::new();
    for (command, says) in [
        ("scan -p ACGT --circular-id typo", "typo"),
        ("filter -p ^GACCTGAA", "cut mark"),
        ("index --max-memory 1M", "16M"),
    ] {
        shell.fails(&format!("dnasift {command} --strict -q data/plasmid.fa -o out"), 1, says);
        assert_eq!(shell.names(), ["data"]);
    }
    assert_eq!(
        shell.output("dnasift scan --strict --no-header -p GGATCC --count data/plasmid.fa"),
        "GGATCC,GGATCC,2\n"
    );
}

#[test]
fn regions_that_fit_no_record_are_warned_of() {
    let shell =
        Shell::new().with("s.fa", ">chr1\nGACC\n>chr2\nGACC\n").with("r.bed", "1\t0\t4\nchr2\t0\t9\n");
    for search in ["scan s.fa", "index s.fa -o i; dnasift query i"] {
        let (status, table, messages) =
            shell.run(&format!("dnasift {search} -p GACC --regions r.bed --no-header"));
        assert_eq!((status, &table[..]), (0, "chr2,1,4,+,GACC,0,GACC\n"));
        assert!(
            messages.contains("say chr1 where it says 1") && messages.contains("pass the end of chr2"),
            "{messages}"
        );
    }
    shell.fails("dnasift scan -p A --within 9:3 s.fa", 2, "first and a last");
}

#[test]
fn a_background_is_numbers_a_model_or_sequences() {
    let shell = Shell::new()
        .with("model", "# order 0\nA 3e-1\nC 0.2\nG 0.2\nT 0.3\nAA 0.09\n")
        .with("s.fa", ">s\nAAAGGN\n");
    let pwm = |background: &str| {
        shell.output(&format!(
            "dnasift pwm --matrix data/matrices.jaspar --background {background} data/lambda.fa"
        ))
    };
    assert_eq!([pwm("model"), pwm("s.fa"), pwm("<(cat model)")], [0; 3].map(|_| pwm("0.3,0.2,0.2,0.3")));
    assert_ne!(pwm("model"), pwm("1,1,1,1"));
}
