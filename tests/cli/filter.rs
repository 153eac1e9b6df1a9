//! `filter`.

use crate::{Shell, genome};

#[test]
fn records_are_written_as_they_were_read() {
    let (first, second, third) = (">a one\r\nccGA\r\nTTaca\r\n\r\n", ">b\nCCCC\n", ">c\nTGTAATC");
    let shell = Shell::new()
        .with("a.fa", [first, second, third].concat())
        .with("w.fq", "@r\nGATT\nACA\n+r\nIIII\n@II\n")
        .with("bare.txt", "gattaca");
    assert_eq!(
        shell.output("dnasift filter -p GATTACA a.fa bare.txt"),
        format!("{first}{third}\n>bare\ngattaca\n")
    );
    assert_eq!(shell.output("dnasift filter -p GATTACA --invert a.fa"), second);
    assert_eq!(shell.output("dnasift filter -p GATTACA w.fq"), shell.read("w.fq"));
    assert_eq!(shell.output("dnasift filter -p ATCTG --circular a.fa"), format!("{third}\n"));
    shell.fails("dnasift filter -p GATTACA a.fa w.fq", 1, "w.fq: one output can't hold both");
}

#[test]
fn a_record_of_many_blocks_is_kept_whole_for_a_hit_at_its_end() {
    let long = genome(900_000) + "GATTACAGATTACAGATTACA\n";
    let shell = Shell::new().with("a.fa", format!("{}{long}>short\nAC\n", genome(300_000)));
    assert!(shell.output("dnasift filter -p '(GATTACA){3}' a.fa") == long);
}

fn mates(suffix: &str, count: usize, hit_every: usize) -> String {
    (0..count)
        .map(|number| {
            format!(
                "@r{number}{suffix} x\n{}\n+\nIIIII\n",
                if number % hit_every == 0 { "GATTC" } else { "CCCCC" }
            )
        })
        .collect()
}

#[test]
fn a_pair_is_kept_when_either_mate_matches() {
    let shell = Shell::new().with("1.fq", mates("/1", 30_000, 2)).with("2.fq", mates("/2", 30_000, 3));
    for (option, kept) in [("", true), ("--invert", false)] {
        shell.output(&format!("dnasift filter -p GATTC {option} --paired 1.fq 2.fq -o a.fq -O b.fq"));
        for (out, mate) in [("a.fq", 1), ("b.fq", 2)] {
            let expected = (0..30_000)
                .filter(|number| (number % 2 == 0 || number % 3 == 0) == kept)
                .map(|number| format!("@r{number}/{mate} x"));
            assert!(shell.read(out).lines().step_by(4).eq(expected));
        }
    }
}

#[test]
fn mates_out_of_step_are_refused_and_nothing_is_written() {
    let shell = Shell::new()
        .with("1.fq", mates("", 9, 1))
        .with("short.fq", mates("", 8, 1))
        .with("other.fq", mates("", 9, 1).replace("r4", "r9"));
    let paired = |second| format!("dnasift filter -p GATTC --paired 1.fq {second} -o a.fq -O b.fq");
    shell.fails(&paired("short.fq"), 1, "record 9: the files are out of step: short.fq has ended");
    shell.fails(&paired("other.fq"), 1, "record 5: the files are out of step: 'r4' and 'r9'");
    shell.fails(&paired(""), 2, "exactly two");
    shell.fails(&paired("1.fq"), 2, "different files");
    assert_eq!(shell.names(), ["1.fq", "data", "other.fq", "short.fq"]);
}

#[test]
fn interleaved_mates_and_the_rest_are_those_of_two_files() {
    let shell = Shell::new();
    shell.output(
        "for m in 1 2; do for copy in {1..9}; do gzip -dc data/amplicons_$m.fq.gz; done > $m.fq; done",
    );
    let interleave = |first: &str, second: &str| {
        shell
            .output(&format!("paste <(paste - - - - < {first}) <(paste - - - - < {second}) | tr '\\t' '\\n'"))
    };
    let (filter, both) = ("dnasift filter -p GTGCCAGCAGCCGCGGTAA --within 1:160", interleave("1.fq", "2.fq"));
    std::fs::write(shell.path("both.fq"), &both).unwrap();
    shell.output(&format!("{filter} --paired 1.fq 2.fq -o k1 -O k2 --rest r1 --rest r2"));
    shell.output(&format!("{filter} --interleaved both.fq -o k --rest r"));
    assert_eq!([shell.read("k"), shell.read("r")], [interleave("k1", "k2"), interleave("r1", "r2")]);
    assert!(!shell.read("k").is_empty() && !shell.read("r").is_empty());
    assert_eq!(shell.read("k").len() + shell.read("r").len(), both.len());
    shell.fails(&format!("{filter} --interleaved 1.fq"), 1, "pair 1: 'HWI");
    shell.fails(
        &format!("head -n 12 both.fq | {filter} --interleaved"),
        1,
        "pair 2: the last record has no mate",
    );
    shell.fails(&format!("{filter} --paired 1.fq 2.fq -o k1 -O k2 --rest r1"), 2, "twice");
}
