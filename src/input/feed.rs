//! The bytes of one input, as the chunker takes them.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use super::decompress::Reader;

/// An input that has been opened.
pub struct Opened {
    /// The content, decompressed and not in UTF-16.
    pub reader: Reader,
    pub compressed: bool,
    /// The file, if it is a regular one whose own bytes are the content.
    pub plain_file: Option<File>,
}

enum Bytes {
    /// A stream, and the bytes read from it that were put back.
    Stream(Reader, Cursor<Vec<u8>>),
    /// A file and the place in it. Workers can read their chunks of it side by side.
    File(Arc<File>, u64),
}

pub struct Feed {
    bytes: Bytes,
    /// Whether the last `fill` met the end.
    pub ended: bool,
    /// Whether the stream has ended. A terminal would wait again if it were read past that.
    drained: bool,
    pub compressed: bool,
}

/// A stretch of a file that is still to be read.
pub struct Deferred(Arc<File>, Range<u64>);

impl Deferred {
    /// Replaces `text` with the stretch, and gives its length.
    pub fn read(&self, text: &mut Vec<u8>) -> io::Result<u64> {
        text.resize((self.1.end - self.1.start) as usize, 0);
        self.0.read_exact_at(text, self.1.start).map(|()| text.len() as u64)
    }
}

impl Feed {
    pub fn new(Opened { reader, compressed, plain_file }: Opened) -> Self {
        let bytes = plain_file
            .map_or(Bytes::Stream(reader, Cursor::default()), |file| Bytes::File(Arc::new(file), 0));
        Self { bytes, ended: false, drained: false, compressed }
    }

    /// Keeps `text[..filled]`, and reads on until it is `wanted` long or the input ends.
    pub fn fill(&mut self, text: &mut Vec<u8>, mut filled: usize, wanted: usize) -> io::Result<()> {
        text.resize(wanted, 0);
        while filled < wanted && !self.ended {
            match self.read(&mut text[filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        text.truncate(filled);
        Ok(())
    }

    /// Makes the last bytes that were read the next to be read.
    pub fn put_back(&mut self, last: &[u8]) {
        self.ended &= last.is_empty();
        match &mut self.bytes {
            Bytes::File(_, at) => *at -= last.len() as u64,
            Bytes::Stream(_, held) => {
                let taken = held.position() as usize;
                held.get_mut().splice(..taken, last.iter().copied());
                held.set_position(0);
            }
        }
    }

    /// Sets about `size` bytes of a file aside unread, if `cut` finds where to end them from their
    /// last few, which it is shown in `probe`.
    pub fn defer(
        &mut self,
        size: usize,
        probe: &mut [u8],
        cut: impl FnOnce(&[u8]) -> Option<usize>,
    ) -> Option<Deferred> {
        let Bytes::File(file, at) = &mut self.bytes else { return None };
        let probed = *at + size.checked_sub(probe.len())? as u64;
        file.read_exact_at(probe, probed).ok()?;
        let end = probed + cut(probe)? as u64;
        Some(Deferred(file.clone(), std::mem::replace(at, end)..end))
    }

    pub fn is_file(&self) -> bool {
        matches!(self.bytes, Bytes::File(..))
    }
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.bytes {
            Bytes::File(file, at) => file.read_at(buffer, *at).inspect(|&count| *at += count as u64),
            Bytes::Stream(reader, held) => match held.read(buffer)? {
                0 if !self.drained => reader.read(buffer).inspect(|&count| self.drained = count == 0),
                count => Ok(count),
            },
        }
    }
}
