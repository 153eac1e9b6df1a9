//! When the system fails: no partial file under the final name, and no silent loss.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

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
    let signals = [("TERM", 15), ("INT", 2)].into_iter().take(1 + usize::from(interruptible));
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
