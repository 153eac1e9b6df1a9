//! Descriptors that the process was started with, such as standard input and output.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, RawFd};
use std::path::{Path, PathBuf};

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

pub const STDIN: RawFd = 0;
pub const STDOUT: RawFd = 1;

/// Where a path leads.
pub enum LinkTarget {
    /// A file, which need not exist yet.
    Path(PathBuf),
    /// An open descriptor, as for `/dev/stdout`. Opening that path anew would lose the place in a
    /// log that others write to, and fails for a socket.
    Descriptor(RawFd),
}

pub fn follow_links(path: &Path) -> io::Result<LinkTarget> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(Path::new(""));
        let number = path.file_name().and_then(|name| name.to_str()?.parse().ok());
        if let Some(number) = number.filter(|_| lists_own_descriptors(folder)) {
            return Ok(LinkTarget::Descriptor(number));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(LinkTarget::Path(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn lists_own_descriptors(folder: &Path) -> bool {
    let Ok(folder) = folder.canonicalize() else { return false };
    ["/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|own| Path::new(own).canonicalize().is_ok_and(|own| own == folder))
}

/// A second handle on an open descriptor, which shares its place in the file.
pub fn duplicate(descriptor: RawFd) -> io::Result<File> {
    let file = filedescriptor::FileDescriptor::dup(&descriptor).and_then(|copy| copy.as_file());
    file.map_err(|_| io::Error::other(format!("descriptor {descriptor} is not open")))
}

/// A file that is read or written whatever comes between: it tries again after a signal, and
/// waits where a parent process has left a pipe non-blocking.
pub struct PatientFile(pub File);

impl PatientFile {
    fn retry(
        &self,
        ready: PollFlags,
        mut attempt: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match attempt(&self.0) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    // If the wait fails, the next attempt tells why.
                    let _ = poll(&mut [PollFd::new(self.0.as_fd(), ready)], PollTimeout::NONE);
                }
                outcome => return outcome,
            }
        }
    }
}

impl Read for PatientFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(PollFlags::POLLIN, |mut file| file.read(buffer))
    }
}

impl Write for PatientFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(PollFlags::POLLOUT, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
