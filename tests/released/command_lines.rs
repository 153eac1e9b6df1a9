//! `transcript.txt` holds command lines, each after a `$`, and below each what the first release
//! printed to standard output and its exit status. They run in order, in one folder.

use std::path::Path;
use std::process::{Command, Stdio};

#[test]
fn every_command_line_prints_what_it_did() {
    let folder = tempfile::tempdir().unwrap();
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("data");
    std::os::unix::fs::symlink(data, folder.path().join("data")).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_dnasift")).parent().unwrap();
    let search_path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());

    let entries: Vec<&str> = include_str!("transcript.txt").split("\n$ ").skip(1).collect();
    assert!(entries.len() > 80);
    for entry in entries {
        let (command, expected) = entry.split_once('\n').unwrap();
        let done = Command::new("bash")
            .args(["-o", "pipefail", "-c", command])
            .current_dir(folder.path())
            .env("PATH", &search_path)
            .env("LC_ALL", "C")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&done.stdout);
        let actual = format!("{printed}[exit {}]\n", done.status.code().unwrap());
        assert_eq!(actual, expected, "{command}\n{}", String::from_utf8_lossy(&done.stderr));
    }
}
