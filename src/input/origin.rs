//! Where bytes come from.

use std::fmt;
use std::fs::{self, File, Metadata};
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::decode::{RawBytes, Reader, read_pipe_ahead};
use crate::descriptor::{self, LinkTarget, PatientFile, STDIN};
use crate::dna::text;
use crate::pipeline::lock;
use crate::{Error, Result};

/// A file to read, plain or compressed. Its format is detected from its content.
#[derive(Clone)]
pub struct Input {
    name: String,
    origin: Origin,
    pub(crate) skip_lowercase: bool,
}

#[derive(Clone)]
enum Origin {
    Path(PathBuf),
    Stdin,
    Bytes(Arc<[u8]>),
    /// `None` once it has been read.
    Reader(Arc<Mutex<Option<Reader>>>),
}

impl Input {
    /// A file or a named pipe. It is opened when it is read.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        let name = text::decode(path.as_os_str().as_encoded_bytes());
        Self::new(&name, Origin::Path(path.to_owned()))
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self::new("stdin", Origin::Stdin)
    }

    /// The content of a file that is already in memory. `name` stands for it in errors.
    pub fn bytes(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self::new(name, Origin::Bytes(content.as_ref().into()))
    }

    /// Any stream of bytes. It can be read once: a second run on it, or on a clone, is an error.
    pub fn reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self::new(name, Origin::Reader(Arc::new(Mutex::new(Some(Box::new(reader))))))
    }

    /// Whether soft-masked (lower-case) bases read as X, which matches nothing. Off by default.
    #[must_use]
    pub fn skip_lowercase(mut self, skip: bool) -> Self {
        self.skip_lowercase = skip;
        self
    }

    /// The path as it was given, `stdin`, or the name of the bytes or the stream.
    pub fn name(&self) -> &str {
        &self.name
    }

    fn new(name: &str, origin: Origin) -> Self {
        Self { name: name.to_owned(), origin, skip_lowercase: false }
    }

    /// The file's name without its folder, its compression's ending and one more ending.
    pub(crate) fn stem(&self) -> String {
        if self.name.starts_with("/dev/fd/") || self.name.starts_with("/proc/self/fd/") {
            return "stdin".into();
        }
        let endings = [".gz", ".bgz", ".bz2", ".xz", ".zst"];
        let name = endings.iter().find_map(|ending| self.name.strip_suffix(ending));
        let stem = Path::new(name.unwrap_or(&self.name)).file_stem().unwrap_or_default();
        stem.to_string_lossy().replace(char::is_whitespace, "_")
    }

    /// Whether this is standard input, under any name.
    pub(crate) fn is_stdin(&self) -> bool {
        match &self.origin {
            Origin::Path(path) => matches!(descriptor::follow_links(path), Ok(LinkTarget::Descriptor(STDIN))),
            origin => matches!(origin, Origin::Stdin),
        }
    }

    /// What the system knows of the file, if this is one.
    pub(crate) fn metadata(&self) -> Option<Metadata> {
        match &self.origin {
            Origin::Path(path) => fs::metadata(path).ok(),
            Origin::Stdin => descriptor::duplicate(STDIN).ok()?.metadata().ok(),
            Origin::Bytes(_) | Origin::Reader(_) => None,
        }
    }

    /// Checks that the input can be read, without using up a pipe. It gives the size of a regular
    /// file or of bytes in memory.
    pub(crate) fn probe(&self) -> Result<Option<u64>> {
        match &self.origin {
            Origin::Stdin | Origin::Reader(_) => Ok(None),
            Origin::Bytes(bytes) => Ok(Some(bytes.len() as u64)),
            Origin::Path(path) => {
                let metadata = fs::metadata(path).map_err(|error| self.failure(error))?;
                if metadata.is_dir() {
                    return Err(Error::input(&self.name, "this is a folder; name the files in it"));
                }
                if metadata.is_file() {
                    File::open(path).map_err(|error| self.failure(error))?;
                }
                Ok(metadata.is_file().then_some(metadata.len()))
            }
        }
    }

    pub(super) fn open(&self) -> io::Result<RawBytes> {
        let stream = |reader: Reader| RawBytes { reader, file: None };
        match &self.origin {
            Origin::Stdin => Ok(stream(Box::new(WaitingStdin))),
            Origin::Bytes(bytes) => Ok(stream(Box::new(Cursor::new(bytes.clone())))),
            Origin::Reader(reader) => {
                lock(reader).take().map(stream).ok_or_else(|| io::Error::other("it has been read already"))
            }
            Origin::Path(path) => {
                let file = match descriptor::follow_links(path)? {
                    LinkTarget::Descriptor(number) => descriptor::duplicate(number)?,
                    LinkTarget::Path(_) => File::open(path)?,
                };
                // A descriptor may stand in the middle of its file.
                let is_whole_file = file.metadata()?.is_file() && (&file).stream_position()? == 0;
                let regular = if is_whole_file { Some(file.try_clone()?) } else { None };
                Ok(RawBytes { reader: Box::new(PatientFile(file)), file: regular })
            }
        }
    }

    /// This input with a thread that opens and reads it from now on, if it is a pipe. One program
    /// may write two pipes in turn, so neither may wait until the other has been read.
    pub(crate) fn drained_in_background(&self) -> Result<Self> {
        if self.probe()?.is_some() {
            return Ok(self.clone());
        }
        let input = self.clone();
        let reader =
            read_pipe_ahead(move || Ok(input.open()?.reader)).map_err(|error| self.failure(error))?;
        Ok(Self::reader(&self.name, reader).skip_lowercase(self.skip_lowercase))
    }

    /// This input with its bytes read into memory, so that a pipe can be looked at twice.
    pub(crate) fn in_memory(self) -> Result<Self> {
        let mut bytes = Vec::new();
        self.open()
            .and_then(|mut raw| raw.reader.read_to_end(&mut bytes))
            .map_err(|error| self.failure(error))?;
        Ok(Self { origin: Origin::Bytes(bytes.into()), ..self })
    }

    pub(crate) fn failure(&self, error: io::Error) -> Error {
        Error::reading(&self.name, error)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name).finish()
    }
}

/// Standard input through the standard library's buffer, which the caller may have read from.
struct WaitingStdin;

impl Read for WaitingStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match io::stdin().read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                PatientFile(descriptor::duplicate(STDIN)?).read(buffer)
            }
            outcome => outcome,
        }
    }
}
