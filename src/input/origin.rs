//! Where bytes come from.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decompress::{self, Reader};
use super::feed::Opened;
use super::{Observer, encoding};
use crate::dna::text;
use crate::{Error, Result};

/// A source of FASTA or FASTQ, plain or compressed. The format is told by content.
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

    /// Whether soft-masked (lower-case) bases read as X, which matches nothing. Off by default.
    #[must_use]
    pub fn skip_lowercase(mut self, skip: bool) -> Self {
        self.skip_lowercase = skip;
        self
    }

    /// The path as it was given, `stdin`, or the name of the bytes.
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

    /// Whether replacing the file at `path` would replace this input.
    pub(crate) fn is_at(&self, path: &Path) -> bool {
        let Origin::Path(own) = &self.origin else { return false };
        matches!((own.canonicalize(), path.canonicalize()), (Ok(own), Ok(other)) if own == other)
    }

    /// Checks that the input can be read, without using up a pipe, and gives its size if known.
    pub(crate) fn probe(&self) -> Result<Option<u64>> {
        match &self.origin {
            Origin::Stdin => Ok(None),
            Origin::Bytes(bytes) => Ok(Some(bytes.len() as u64)),
            Origin::Path(path) => {
                let metadata = fs::metadata(path).map_err(|e| self.failure(&e))?;
                if metadata.is_dir() {
                    return Err(Error::input(&self.name, "this is a folder; name the files in it"));
                }
                if metadata.is_file() {
                    File::open(path).map_err(|e| self.failure(&e))?;
                }
                Ok(metadata.is_file().then_some(metadata.len()))
            }
        }
    }

    pub(super) fn open(&self, observer: &Arc<dyn Observer>) -> io::Result<Opened> {
        let mut regular = None;
        let inner: Reader = match &self.origin {
            Origin::Path(path) => {
                let file = File::open(path)?;
                // Some systems open `/dev/stdin` in the middle of a file.
                if file.metadata()?.is_file() && (&file).stream_position()? == 0 {
                    regular = Some(file.try_clone()?);
                }
                Box::new(file)
            }
            Origin::Stdin => Box::new(io::stdin()),
            Origin::Bytes(bytes) => Box::new(Cursor::new(bytes.clone())),
        };
        let observed = Observed { inner, observer: observer.clone() };
        let (reader, compressed) = decompress::open(Box::new(observed), &self.name, observer)?;
        let (reader, transcoded) = encoding::without_utf16(reader)?;
        Ok(Opened { reader, compressed, plain_file: regular.filter(|_| !compressed && !transcoded) })
    }

    /// The whole content of a motif or matrix file, as text.
    pub(crate) fn read_text(&self, observer: &Arc<dyn Observer>) -> Result<String> {
        const LIMIT: usize = 2 << 30;
        const STEP: usize = 4 << 20;
        self.probe()?;
        let mut reader = self.open(observer).map_err(|e| self.failure(&e))?.reader;
        let mut bytes = Vec::new();
        loop {
            let step = reader.by_ref().take(STEP as u64).read_to_end(&mut bytes);
            let step = step.map_err(|e| self.failure(&e))?;
            let fresh = &bytes[bytes.len() - step..];
            let cause = if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
                "this is a zip archive or a spreadsheet workbook; save the sheet as CSV"
            } else if memchr::memchr(0, fresh).is_some() {
                "this is not a text file"
            } else if step == STEP && memchr::memchr2(b'\n', b'\r', fresh).is_none() {
                "a line is longer than the limit of 4 MiB"
            } else if bytes.len() > LIMIT {
                "the file is larger than the limit of 2 GiB"
            } else if step == STEP {
                continue;
            } else {
                return Ok(self.decode(bytes, observer.as_ref()));
            };
            return Err(Error::input(&self.name, cause));
        }
    }

    fn decode(&self, bytes: Vec<u8>, observer: &dyn Observer) -> String {
        let text = String::from_utf8(bytes).unwrap_or_else(|error| {
            // Western languages have a few accents; other code pages have whole words of high bytes.
            if error
                .as_bytes()
                .windows(4)
                .any(|word| word.iter().filter(|byte| !byte.is_ascii()).count() >= 3)
            {
                let name = &self.name;
                observer.warn(&format!(
                    "{name} is not UTF-8 and is read as Latin-1; if names look wrong, save it as UTF-8"
                ));
            }
            text::decode(error.as_bytes()).into()
        });
        if text.contains('\u{feff}') { text.replace('\u{feff}', "") } else { text }
    }

    pub(crate) fn failure(&self, error: &io::Error) -> Error {
        Error::io(format_args!("cannot read {}", self.name), error)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name).finish()
    }
}

struct Observed {
    inner: Reader,
    observer: Arc<dyn Observer>,
}

impl Read for Observed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.observer.advance(count as u64);
        Ok(count)
    }
}
