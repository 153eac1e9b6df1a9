//! Where output goes. A regular file is written under a hidden name beside its own, and renamed
//! when the whole run has succeeded.

mod bgzf;

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Seek, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread::{self, JoinHandle};

use crate::pipeline::{self, lock};
use crate::{Error, Result};

const BUFFER: usize = 64 << 10;

/// The hidden files of this process. Holding the lock keeps any from being made or renamed.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes every unfinished file, then calls `exit`, which must end the process.
pub fn abandon_all(exit: impl FnOnce()) {
    let drafts = lock(&DRAFTS);
    drafts.iter().for_each(|draft| drop(fs::remove_file(draft)));
    exit();
}

/// A file under its hidden name. Dropping it removes it.
struct Draft {
    hidden: PathBuf,
    target: PathBuf,
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = lock(&DRAFTS);
        if let Some(index) = drafts.iter().position(|draft| *draft == self.hidden) {
            let _ = fs::remove_file(drafts.swap_remove(index));
        }
    }
}

pub struct Destination {
    name: String,
    file: File,
    draft: Option<Draft>,
    /// Dropped unwritten if the run fails, so that an early error leaves no lone header.
    buffer: Vec<u8>,
    encoder: Option<bgzf::Encoder>,
    syncing: Option<JoinHandle<io::Result<()>>>,
}

impl Destination {
    /// A file, or standard output for `None`. A name that ends in `.gz` gets BGZF.
    pub fn create(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else {
            let name = "standard output".to_owned();
            let file = io::stdout().as_fd().try_clone_to_owned().map_err(|e| failure(&name, &e))?;
            return Ok(Self::new(name, file.into(), None));
        };
        if let ending @ ("bz2" | "xz" | "zst" | "zip") = &ending(path)[..] {
            let name = path.display();
            return Err(Error::request(format_args!(
                "{name}: dnasift does not write .{ending}; use .gz, or pipe the output"
            )));
        }
        Ok(Self { encoder: is_bgzf(path).then(bgzf::Encoder::new), ..Self::uncompressed(path)? })
    }

    /// An unnamed file in the temporary folder, and a handle to read it by.
    pub fn temporary() -> Result<(Self, File)> {
        let reader = tempfile::tempfile().map_err(Error::scratch)?;
        let (name, file) = (
            format!("a temporary file in {}", std::env::temp_dir().display()),
            reader.try_clone().map_err(Error::scratch)?,
        );
        Ok((Self::new(name, file, None), reader))
    }

    /// A file whose name has no bearing on its content.
    pub fn uncompressed(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let (file, draft) = open(path).map_err(|e| failure(&name, &e))?;
        Ok(Self::new(name, file, draft))
    }

    fn new(name: String, file: File, draft: Option<Draft>) -> Self {
        Self { name, file, draft, buffer: Vec::new(), encoder: None, syncing: None }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.encoder {
            Some(encoder) => encoder.write(bytes, &mut self.file),
            None if self.buffer.len() + bytes.len() <= BUFFER => self.buffer.write_all(bytes),
            None => self
                .file
                .write_all(self.buffer.drain(..).as_slice())
                .and_then(|()| self.file.write_all(bytes)),
        };
        written.map_err(|e| failure(&self.name, &e))
    }

    fn flush(&mut self) -> Result<()> {
        let flushed = match self.encoder.take() {
            Some(encoder) => encoder.finish(&mut self.file),
            None => self.file.write_all(self.buffer.drain(..).as_slice()),
        };
        let synced =
            |syncing: JoinHandle<_>| syncing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        flushed.and(self.syncing.take().map_or(Ok(()), synced)).map_err(|e| failure(&self.name, &e))
    }

    /// Takes room for bytes that are sure to be written next. Fresh pages of a file are slow to get,
    /// so a writer with a core to spare saves that time, and learns early of a full disk.
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        if self.draft.is_none() {
            return Ok(());
        }
        self.flush()?;
        let (zeros, mut file) = (vec![0; 2 << 20], &self.file);
        let reserved = file.stream_position().and_then(|start| {
            pipeline::pieces(0..bytes, zeros.len())
                .try_for_each(|piece| file.write_all_at(&zeros[..piece.len()], start + piece.start as u64))
        });
        reserved.map_err(|e| failure(&self.name, &e))
    }

    /// Starts putting what was written on the disk, so that it outlives a power cut.
    /// [`Destination::finish`] waits for that.
    pub fn start_sync(&mut self) -> Result<()> {
        self.flush()?;
        if self.draft.is_some() {
            let start = |file: File| thread::Builder::new().spawn(move || file.sync_data());
            self.syncing = Some(self.file.try_clone().and_then(start).map_err(|e| failure(&self.name, &e))?);
        }
        Ok(())
    }

    /// Ends the outputs of a run. None gets its name until all are written.
    pub fn finish(all: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut all: Vec<Self> = all.into_iter().collect();
        all.iter_mut().try_for_each(Self::flush)?;
        let mut drafts = lock(&DRAFTS);
        let renamed = all.iter().try_for_each(|Self { name, draft, .. }| {
            let Some(Draft { hidden, target }) = draft else { return Ok(()) };
            fs::rename(hidden, target).map_err(|e| failure(name, &e))?;
            drafts.retain(|draft| draft != hidden);
            Ok(())
        });
        drop(drafts);
        renamed
    }
}

pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_bgzf(path: &Path) -> bool {
    matches!(&ending(path)[..], "gz" | "bgz")
}

fn failure(name: &str, error: &io::Error) -> Error {
    Error::io(format_args!("cannot write {name}"), error)
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    let existing = fs::metadata(path).ok();
    // `/dev/stdout` may stand for a regular file, which the shell has opened and others write to.
    let is_descriptor =
        ["/dev/fd", "/dev/stdout", "/dev/stderr", "/proc"].iter().any(|folder| path.starts_with(folder));
    if existing.is_some() {
        let file = OpenOptions::new().append(true).open(path)?;
        if is_descriptor || !file.metadata()?.is_file() {
            return Ok((file, None));
        }
    }
    let target = follow_links(path)?;
    let folder = target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    if !folder.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
        let missing = if folder.is_dir() { path } else { folder };
        return Err(io::Error::other(format!("there is no folder {}; create it first", missing.display())));
    }
    let mut drafts = lock(&DRAFTS);
    let create = |hidden: &Path| File::create_new(hidden);
    let (file, hidden) =
        tempfile::Builder::new().prefix(".dnasift-").suffix(".part").make_in(folder, create)?.keep()?;
    drafts.push(hidden.clone());
    if let Some(older) = existing {
        // Some file systems have no permissions to keep.
        let _ = file.set_permissions(Permissions::from_mode(older.permissions().mode() & 0o777));
    }
    Ok((file, Some(Draft { hidden, target })))
}

/// The file that a path leads to, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
