//! Files under hidden names, and giving them their own names all together.

use std::ffi::CString;
use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use tempfile::{NamedTempFile, TempPath};

use crate::pipeline::lock;
use crate::{Error, Result};

/// The hidden files of this process. Holding the lock keeps any from being made or renamed.
static DRAFTS: Mutex<Vec<CString>> = Mutex::new(Vec::new());

/// Removes every unfinished output file of this process, which must end right after: from then on,
/// a thread that opens or finishes an output waits for ever. It allocates no memory.
pub fn abandon_outputs() {
    // The calling thread may be the one that holds the lock, so the wait has an end.
    for _ in 0..5000 {
        if let Ok(drafts) = DRAFTS.try_lock() {
            for draft in drafts.iter() {
                let _ = nix::unistd::unlink(draft.as_c_str());
            }
            return std::mem::forget(drafts);
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A file under its hidden name. Dropping it removes it.
pub struct Draft {
    /// The output's name in errors.
    name: String,
    hidden: PathBuf,
    target: PathBuf,
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = lock(&DRAFTS);
        // After a rename there is no such file, and that is as it should be.
        let _ = fs::remove_file(&self.hidden);
        drafts.retain(|draft| draft.as_bytes() != self.hidden.as_os_str().as_bytes());
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Has `make` create a file under a free hidden name beside `target`.
fn beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".dnasift-").suffix(".part").make_in(folder_of(target), make)
}

impl Draft {
    /// `older` describes the file that this one is to replace.
    pub fn create(name: &str, target: PathBuf, older: Option<Metadata>) -> io::Result<(File, Self)> {
        let folder = folder_of(&target);
        if !folder.is_dir() || name.ends_with('/') {
            let missing = if folder.is_dir() { &target } else { folder };
            return Err(io::Error::other(format!(
                "there is no folder {}; create it first",
                missing.display()
            )));
        }
        if let Some(obstacle) = older.as_ref().and_then(|older| obstacle_to_replacing(&target, older)) {
            return Err(not_replaceable(obstacle));
        }
        let mut drafts = lock(&DRAFTS);
        let (file, hidden) = match beside(&target, |hidden| File::create_new(hidden)) {
            Ok(created) => created.keep()?,
            Err(error) if older.is_some() && is_refusal(&error) => {
                return Err(not_replaceable("no file can be created in its folder"));
            }
            Err(error) => return Err(error),
        };
        drafts.push(CString::new(hidden.as_os_str().as_bytes())?);
        if let Some(older) = older {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(Permissions::from_mode(older.mode() & 0o777));
        }
        Ok((file, Self { name: name.to_owned(), hidden, target }))
    }

    /// Renames the drafts. If one rename fails, the earlier ones are undone.
    pub fn publish_all(drafts: &[Self]) -> Result<()> {
        let _no_signal_meanwhile = lock(&DRAFTS);
        let mut published = Vec::new();
        for (index, draft) in drafts.iter().enumerate() {
            let outcome = if index + 1 == drafts.len() { Ok(None) } else { draft.keep_older() };
            let outcome = outcome.and_then(|older| {
                let renamed = fs::rename(&draft.hidden, &draft.target);
                published.extend((renamed.is_ok() || older.is_some()).then_some((draft, older)));
                renamed
            });
            if let Err(error) = outcome {
                published.into_iter().for_each(|(draft, older)| draft.restore(older));
                return Err(Error::writing(&draft.name, error));
            }
        }
        Ok(())
    }

    /// Gives the file that is about to be replaced a second name, which goes when it is dropped.
    fn keep_older(&self) -> io::Result<Option<TempPath>> {
        if !self.target.exists() {
            return Ok(None);
        }
        let keep = |second: &Path| match fs::hard_link(&self.target, second) {
            // Some file systems have no links.
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => fs::rename(&self.target, second),
            linked => linked,
        };
        Ok(Some(beside(&self.target, keep)?.into_temp_path()))
    }

    /// The run fails with the error that caused this, so a second one is not reported.
    fn restore(&self, older: Option<TempPath>) {
        let _ = match older {
            Some(older) => fs::rename(&older, &self.target),
            None => fs::remove_file(&self.target),
        };
    }
}

fn is_refusal(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem)
}

fn not_replaceable(reason: &str) -> io::Error {
    let message = format!(
        "{reason}, and dnasift replaces a file by renaming a whole new one; \
         write to another place, or send standard output to it with '>'"
    );
    io::Error::new(io::ErrorKind::PermissionDenied, message)
}

/// Why a rename over this file is sure to fail, if it is.
fn obstacle_to_replacing(target: &Path, older: &Metadata) -> Option<&'static str> {
    const STICKY: u32 = 0o1000;
    let (folder, user) = (fs::metadata(folder_of(target)).ok()?, nix::unistd::geteuid().as_raw());
    if folder.mode() & STICKY != 0 && ![0, folder.uid(), older.uid()].contains(&user) {
        return Some("it is another user's file in a shared folder");
    }
    // The fifth field of a line is where something is mounted, with `\040` for a space.
    let mounts = fs::read_to_string("/proc/self/mountinfo").ok()?;
    let spelled = target.canonicalize().ok()?.to_str()?.replace(' ', "\\040");
    let is_mounted = mounts.lines().any(|line| line.split(' ').nth(4) == Some(&spelled));
    is_mounted.then_some("it is mounted by itself, as a file that is bound into a container is")
}
