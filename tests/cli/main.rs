//! The program, end to end.

mod docs;
mod faults;
mod filter;
mod formats;
mod index;
mod repeats;
mod scan;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_dnasift");
const HEADER: &str = "seq_id,start,end,strand,motif,distance,matched\n";

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A scratch folder with the project's `data` in it, where shell commands find `dnasift`.
struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        std::os::unix::fs::symlink(project().join("data"), shell.path("data")).unwrap();
        shell
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The exit status, the output and the messages of a script.
    fn run(&self, script: &str) -> (i32, String, String) {
        let path =
            format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut bash = Command::new("bash");
        bash.args(["-o", "pipefail", "-c", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("LC_ALL", "C");
        let done = bash.stdin(Stdio::null()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
    }

    /// The output of a script that succeeds without a message.
    #[track_caller]
    fn output(&self, script: &str) -> String {
        let (status, output, messages) = self.run(script);
        assert_eq!((status, &messages[..]), (0, ""), "{script}");
        output
    }

    #[track_caller]
    fn fails(&self, script: &str, status: i32, says: &str) {
        let (actual, _, messages) = self.run(script);
        assert!(
            actual == status && messages.contains(says) && !messages.contains("bug"),
            "{script}: {actual}, {messages}"
        );
    }
}

/// FASTA of random bases, long enough for many blocks.
fn genome(bases: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let letter = |at: usize| if at % 61 == 60 { '\n' } else { ['A', 'C', 'G', 'T'][rng.usize(..4)] };
    format!(">g\n{}", (0..bases / 60 * 61).map(letter).collect::<String>())
}
