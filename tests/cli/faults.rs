//! When the system fails: no partial file under the final name, and no silent loss.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use libc::{SIGALRM, SIGINT, SIGTERM, SIGUSR1, SIGUSR2};

use crate::{HEADER, PROGRAM, Shell, genome};

/// Every command that reads sequence and writes a file, up to its inputs.
const WRITERS: [&str; 7] = [
    "scan -p ACG",
    "pwm --matrix data/matrices.jaspar --p-value 0.01",
    "filter -p ACG",
    "index",
    "repeats kmers -k 9",
    "repeats tandem --min-length 4 --min-copies 2",
    "repeats maximal --min-length 14",
];

fn with_older_output() -> Shell {
    Shell::new().with("g.fa", genome(200_000)).with("out", "older")
}

fn assert_untouched(shell: &Shell) {
    assert_eq!(
        (shell.read("out"), shell.names()),
        ("older".into(), ["data", "g.fa", "out"].map(String::from).into())
    );
}

#[test]
fn a_closed_pipe_is_a_quiet_success() {
    let shell = Shell::new();
    assert_eq!(shell.output("dnasift scan -p A < <(yes ACGT 2>/dev/null) | head -1"), HEADER);
    assert_eq!(shell.output("dnasift filter -p A < <(yes $'>r\\nA' 2>/dev/null) | head -1"), ">r\n");
}

#[test]
fn a_full_disk_fails_and_leaves_the_older_file() {
    let shell = with_older_output();
    for command in WRITERS {
        // A limit on the size of files fails a write as a full disk does.
        shell.fails(&format!("ulimit -f 1; dnasift {command} g.fa -o out"), 1, "cannot write");
        if cfg!(target_os = "linux") {
            shell.fails(&format!("dnasift {command} g.fa -o - > /dev/full"), 1, "No space left");
        }
        assert_untouched(&shell);
    }
    shell.fails("ulimit -f 1; dnasift scan -p GAATTCGAATTC g.fa -o out --report r.html", 1, "r.html");
    assert_untouched(&shell);
}

#[test]
fn bad_input_late_in_a_run_leaves_the_older_file() {
    let shell = with_older_output();
    for command in WRITERS {
        shell.fails(
            &format!("(cat g.fa; echo ACEG) | dnasift {command} -o out"),
            1,
            "stdin, line 3335 (record g): 'E'",
        );
        assert_untouched(&shell);
    }
}

#[test]
fn a_missing_input_or_output_folder_is_reported_before_work_starts() {
    let shell = with_older_output();
    for command in WRITERS {
        // The first input never ends, so only a check before reading can fail.
        let endless = format!("dnasift {command} <(yes ACGT 2>/dev/null)");
        shell.fails(&format!("{endless} absent.fa -o out"), 1, "cannot read absent.fa: No such file");
        shell.fails(&format!("{endless} data -o out"), 1, "data: this is a folder");
        shell.fails(&format!("{endless} -o absent/out"), 1, "there is no folder absent");
        assert_untouched(&shell);
    }
}

#[test]
fn what_may_not_be_read_or_written_is_an_error() {
    let shell = with_older_output();
    if shell.output("id -u") != "0\n" {
        shell.fails(
            "mkdir -m 555 closed; dnasift scan -p A g.fa -o closed/out",
            1,
            "cannot write closed/out: Permission denied",
        );
        shell.fails("chmod 0 g.fa; dnasift scan -p A g.fa", 1, "cannot read g.fa: Permission denied");
    } else if cfg!(target_os = "linux") {
        // Permissions don't bind root, but these do.
        shell.fails("dnasift scan -p A g.fa -o /sys/out", 1, "cannot write /sys/out");
        shell.fails("dnasift scan -p A /proc/self/mem", 1, "cannot read /proc/self/mem");
    }
    shell.fails("TMPDIR=absent dnasift repeats kmers --positions g.fa", 1, "set TMPDIR");
}

#[test]
fn a_signal_in_mid_write_leaves_nothing_behind() {
    // Background jobs of a script inherit an ignored SIGINT, and dnasift respects that.
    let interruptible = !Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success();
    let signals =
        [("TERM", SIGTERM), ("USR1", SIGUSR1), ("USR2", SIGUSR2), ("ALRM", SIGALRM), ("INT", SIGINT)];
    let signals = signals.into_iter().filter(|&(name, _)| interruptible || name != "INT");
    for ((name, number), command) in signals.flat_map(|signal| [(signal, "scan -p ACG"), (signal, "index")]) {
        let shell = with_older_output();
        let mut program = Command::new(PROGRAM);
        program
            .args(command.split(' '))
            .args(["-o", "out"])
            .current_dir(shell.path(""))
            .stdin(Stdio::piped());
        let mut child = program.spawn().unwrap();
        // More than a pipe holds, so the run is under way once this is written.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(genome(1_000_000).as_bytes()).unwrap();
        assert!(shell.names()[0].starts_with(".dnasift-"));
        shell.output(&format!("kill -{name} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_untouched(&shell);
    }
}

#[test]
fn an_output_that_is_an_input_is_refused_under_any_name() {
    let shell = Shell::new().with("a.fa", ">s\nACG").with("m.txt", "ACG");
    shell.output("ln a.fa hard.fa; ln -s a.fa soft.fa");
    for arguments in [
        "a.fa -o ./a.fa",
        "a.fa -o hard.fa",
        "a.fa -o soft.fa",
        "-o a.fa < a.fa",
        "a.fa >> a.fa",
        "a.fa --summary m.txt",
    ] {
        shell.fails(&format!("dnasift scan -f m.txt {arguments}"), 2, "both an input and an output");
    }
    shell.fails("dnasift scan -f m.txt a.fa -o x --report ./x", 2, "two outputs");
    assert_eq!(shell.read("a.fa"), ">s\nACG");
}

#[test]
fn pipes_and_devices_are_written_directly_and_links_and_modes_are_kept() {
    let shell = Shell::new().with("a.fa", ">s\nACG").with("real", "older");
    let table = HEADER.to_owned() + "s,1,3,+,ACG,0,ACG\n";
    assert_eq!(
        shell.output(
            "mkfifo in out; cat a.fa > in & dnasift scan -p ACG in -o out & cat out; wait; test -p out"
        ),
        table
    );
    assert_eq!(
        shell.output("echo first > log; dnasift scan -p ACG a.fa -o /dev/stdout >> log; cat log"),
        format!("first\n{table}")
    );
    assert_eq!(
        shell.output(
            "chmod 640 real; ln -s real link; dnasift scan -p ACG a.fa -o link; ls -l real | cut -c1-10"
        ),
        "-rw-r-----\n"
    );
    assert_eq!(shell.read("real"), table);
}

#[test]
fn endless_lines_are_refused() {
    let shell = Shell::new();
    for (start, command, says) in [
        (">", "scan -p A", "1 MiB"),
        ("@", "scan -p A", "1 MiB"),
        (">", "filter -p A", "1 MiB"),
        ("", "scan data/lambda.fa -f -", "4 MiB"),
    ] {
        shell.fails(
            &format!("dnasift {command} < <(printf '{start}'; tr '\\0' A < /dev/zero 2>/dev/null)"),
            1,
            says,
        );
    }
}

#[test]
fn running_out_of_time_or_memory_leaves_nothing_behind() {
    let shell = with_older_output();
    let endless =
        "ulimit -c 0; ulimit -St 1; dnasift scan -p GATTACAGATTACA -o out < <(yes ACGT 2>/dev/null)";
    assert_eq!(shell.run(&format!("{endless}; exit $?")).0, 128 + libc::SIGXCPU);
    assert_untouched(&shell);
    if cfg!(target_os = "linux") {
        let one_record = "< <(echo '>r'; yes ACGTACGTACGTACGTACGT 2>/dev/null)";
        shell.fails(
            &format!("ulimit -v 400000; dnasift -j1 filter -p A -o out {one_record}"),
            1,
            "out of memory; allow",
        );
        assert_untouched(&shell);
    }
}

#[test]
fn a_scheduler_s_limits_are_the_defaults() {
    let shell = Shell::new().with("g.fa", genome(2_000_000));
    assert!(shell.run("SLURM_CPUS_PER_TASK=1 dnasift -v scan -p GATTACA g.fa").2.starts_with("threads: 1,"));
    let parts =
        shell.output("SLURM_MEM_PER_NODE=20 dnasift index g.fa -o i && dnasift inspect i | grep parts");
    assert_ne!(parts, "parts\t1\n");
}

#[test]
fn other_outputs_are_finished_when_the_reader_of_one_goes_away() {
    let shell = Shell::new().with("g.fa", genome(2_000_000));
    shell.output("dnasift scan -p ACG g.fa --summary cut.json | head -1");
    shell.output("dnasift scan -p ACG g.fa --summary whole.json > /dev/null");
    assert_eq!(shell.read("cut.json"), shell.read("whole.json"));
}

#[test]
fn standard_streams_are_the_same_under_any_name() {
    let shell = Shell::new().with("a.fa", ">s\nACG");
    let script =
        "ln -s /dev/stdout link; (echo first; dnasift scan -p ACG a.fa -o link --no-header; echo last) > log";
    shell.output(script);
    assert_eq!(shell.read("log"), "first\ns,1,3,+,ACG,0,ACG\nlast\n");
    shell.fails("cat a.fa | dnasift scan -f /dev/stdin -", 2, "only once");
}

#[test]
fn a_file_that_is_cut_during_a_run_is_an_error() {
    let shell = Shell::new().with("g.fa", genome(3_000_000));
    shell.output("dnasift index g.fa -o g.dsi");
    for (command, file) in [("query", "g.dsi"), ("scan", "g.fa")] {
        // The run is held up by its reader until the file has been cut.
        let script =
            format!("dnasift {command} -p A {file} | (read; truncate -s 100000 {file}; cat > /dev/null)");
        shell.fails(&script, 1, "changed while it was read");
    }
}

#[test]
fn lost_bgzf_blocks_are_noticed_and_padding_is_not_an_error() {
    let shell = Shell::new();
    shell.output("dnasift filter -p A data/lambda.fa -o l.gz; head -c -28 l.gz > cut.gz");
    shell.fails("(cat cut.gz; head -c 99 /dev/zero) | dnasift scan -p GAATTC", 1, "zeros");
    shell.fails("(cat cut.gz; gzip < data/plasmid.fa) | dnasift --strict scan -p GAATTC", 1, "end marker");
    let padded = shell.output("(bzip2 < data/lambda.fa; head -c 99 /dev/zero) | dnasift scan -p GAATTC");
    assert_eq!(padded, shell.output("dnasift scan -p GAATTC l.gz"));
}

#[test]
fn one_program_may_read_two_named_pipes_of_mates_in_turn() {
    let shell = Shell::new();
    shell.output(
        "for mate in 1 2; do for copy in {1..40}; do cat data/amplicons_$mate.fq.gz; done > $mate.gz; done",
    );
    let script = "mkfifo a b; timeout 60 dnasift filter -p A --paired 1.gz 2.gz -o a -O b & paste a b | wc -l; wait $!";
    assert_eq!(shell.output(script), shell.output("gzip -dc 1.gz | wc -l"));
}

#[test]
fn a_hit_over_an_origin_has_its_landmark_and_a_bed_name_its_limit() {
    let shell = Shell::new().with("p.fa", ">p\nCAGTTTTTGA\n");
    let gff = shell.output("dnasift scan -p TGACAG -p TTTT --circular --format gff3 p.fa");
    assert_eq!(gff.lines().nth(1), Some("p\tdnasift\tregion\t1\t10\t.\t.\t.\tID=p;Is_circular=true"));
    let name = shell.output(&format!("dnasift scan -p {}=CAG --format bed p.fa | cut -f4", "é".repeat(200)));
    assert_eq!(name, "é".repeat(127) + "\n");
}

#[test]
fn bare_sequence_is_kept_whole_below_any_comment() {
    assert_eq!(Shell::new().output("printf '; 5 ->\\nGACC\\n' | dnasift filter -p GACC"), ">stdin\nGACC\n");
}

#[test]
fn a_name_or_a_header_that_may_mislead_is_warned_of() {
    let shell = Shell::new().with("r.bed", "NC_001416.1\tNA\tNA\nNC_001416.1\t0\t900\n");
    for (arguments, says) in [
        ("scan -p GAATTC -o hits.fa", "hits.fa gets a table as CSV"),
        ("repeats mask -o masked.bed", "masked.bed gets FASTA"),
        ("scan -p GAATTC --regions r.bed", "r.bed, line 1: 'NC_001416.1"),
    ] {
        shell.fails(&format!("dnasift {arguments} --strict data/lambda.fa"), 1, says);
    }
}
