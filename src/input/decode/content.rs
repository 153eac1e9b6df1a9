//! The content of one input, as a format takes it.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use super::compression::{Decoding, decompress};
use super::encoding::without_utf16;
use super::reader::{FileWarnings, Metered, Reader};
use super::small_gzip::{self, SpareBuffers};
use crate::input::file_stamp::FileStamp;
use crate::{Monitor, Progress, Result};

/// An input that has been opened.
pub struct RawBytes {
    pub reader: Reader,
    /// The file, if it is a regular one.
    pub file: Option<File>,
}

enum Supply {
    Stream {
        reader: Reader,
        put_back: Cursor<Vec<u8>>,
        /// A terminal would wait again if it were read past its end.
        is_drained: bool,
    },
    /// A file whose own bytes are the content. Workers can read their chunks of it side by side.
    PlainFile { file: Arc<File>, at: u64, monitor: Monitor },
}

/// Decompressed, and not in UTF-16.
pub struct Content {
    supply: Supply,
    stamp: Option<FileStamp>,
    warnings: FileWarnings,
    /// Whether the last `fill` met the end.
    pub has_ended: bool,
    pub is_compressed: bool,
}

/// Bytes of a file that are still to be read.
pub struct FileSlice {
    file: Arc<File>,
    bytes: Range<u64>,
}

impl FileSlice {
    /// Replaces `text` with the bytes.
    pub fn read(&self, text: &mut Vec<u8>) -> io::Result<()> {
        text.resize((self.bytes.end - self.bytes.start) as usize, 0);
        self.file.read_exact_at(text, self.bytes.start)
    }
}

impl Content {
    pub fn open(
        raw: RawBytes,
        name: &str,
        monitor: &Monitor,
        decoding: Decoding,
        spare: &SpareBuffers,
    ) -> io::Result<Self> {
        let stamp = raw.file.as_ref().map(FileStamp::new).transpose()?;
        let warnings = FileWarnings::new(name, monitor);
        // With a thread of its own, a decoder runs beside the search, which saves more.
        let small = raw.file.as_ref().filter(|_| decoding == Decoding::Inline);
        let (reader, is_compressed) =
            match small.and_then(|file| Some((file, small_gzip::inflate(file, spare)?))) {
                Some((file, content)) => {
                    monitor.report(Progress::Advance(file.metadata()?.len()));
                    (decompress(Box::new(content), &warnings, decoding)?.0, true)
                }
                None => decompress(Box::new(Metered(raw.reader, monitor.clone())), &warnings, decoding)?,
            };
        let (reader, is_transcoded) = without_utf16(reader)?;
        let supply = match raw.file.filter(|_| !is_compressed && !is_transcoded) {
            Some(file) => Supply::PlainFile { file: Arc::new(file), at: 0, monitor: monitor.clone() },
            None => Supply::Stream { reader, put_back: Cursor::default(), is_drained: false },
        };
        Ok(Self { supply, stamp, warnings, has_ended: false, is_compressed })
    }

    /// Fails if the input is a file that has changed since it was opened.
    pub fn check_unchanged(&self, name: &str) -> Result<()> {
        self.stamp.as_ref().map_or(Ok(()), |stamp| stamp.check(name))
    }

    /// Whether the content, which has ended, was BGZF with no end marker.
    pub fn lacks_bgzf_end(&self) -> bool {
        self.warnings.lacks_bgzf_end()
    }

    /// Keeps `text[..filled]`, and reads on until it is `wanted` long or the input ends.
    pub fn fill(&mut self, text: &mut Vec<u8>, mut filled: usize, wanted: usize) -> io::Result<()> {
        text.resize(wanted, 0);
        while filled < wanted && !self.has_ended {
            match self.read(&mut text[filled..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    text.truncate(filled);
                    return Err(error);
                }
            }
        }
        text.truncate(filled);
        Ok(())
    }

    /// Makes the last bytes that were read the next to be read.
    pub fn put_back(&mut self, last: &[u8]) {
        self.has_ended &= last.is_empty();
        match &mut self.supply {
            Supply::PlainFile { at, .. } => *at -= last.len() as u64,
            Supply::Stream { put_back, .. } => {
                let taken = put_back.position() as usize;
                put_back.get_mut().splice(..taken, last.iter().copied());
                put_back.set_position(0);
            }
        }
    }

    /// Sets about `size` bytes of a plain file aside unread, if `boundary` finds where to end them
    /// from their last few, which it is shown in `probe`.
    pub fn set_aside(
        &mut self,
        size: usize,
        probe: &mut [u8],
        boundary: impl FnOnce(&[u8]) -> Option<usize>,
    ) -> Option<FileSlice> {
        let Supply::PlainFile { file, at, monitor } = &mut self.supply else { return None };
        let probed = *at + size.checked_sub(probe.len())? as u64;
        file.read_exact_at(probe, probed).ok()?;
        let bytes = *at..probed + boundary(probe)? as u64;
        monitor.report(Progress::Advance(bytes.end - bytes.start));
        *at = bytes.end;
        Some(FileSlice { file: file.clone(), bytes })
    }
}

impl Read for Content {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.supply {
            Supply::PlainFile { file, at, monitor } => {
                let count = file.read_at(buffer, *at)?;
                monitor.report(Progress::Advance(count as u64));
                *at += count as u64;
                Ok(count)
            }
            Supply::Stream { reader, put_back, is_drained } => match put_back.read(buffer)? {
                0 if !*is_drained && !buffer.is_empty() => {
                    let count = reader.read(buffer)?;
                    *is_drained = count == 0;
                    Ok(count)
                }
                count => Ok(count),
            },
        }
    }
}
