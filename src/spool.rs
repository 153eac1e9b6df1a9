//! Bytes that wait for their turn: in memory, and beyond a few megabytes in an unnamed temporary file.

use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use crate::{Error, Result};

const HELD_IN_MEMORY: usize = 4 << 20;

pub struct Spool(BufWriter<SpooledTempFile>);

impl Default for Spool {
    fn default() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(HELD_IN_MEMORY)))
    }
}

impl Spool {
    #[inline]
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.write_all(bytes).map_err(Error::scratch)
    }

    /// Gives `read` all the bytes, and empties the spool.
    pub fn read<T>(&mut self, read: impl FnOnce(&mut dyn BufRead) -> Result<T>) -> Result<T> {
        let is_on_disk = self.0.get_ref().is_rolled();
        self.0.rewind().map_err(Error::scratch)?;
        let outcome = read(&mut BufReader::with_capacity(
            if is_on_disk { 64 << 10 } else { 1 << 10 },
            self.0.get_mut(),
        ));
        self.clear();
        outcome
    }

    /// Gives `take` all the bytes, some at a time, and empties the spool.
    pub fn drain(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        self.read(|reader| {
            while let bytes @ [_, ..] = reader.fill_buf().map_err(Error::scratch)? {
                let count = bytes.len();
                take(bytes)?;
                reader.consume(count);
            }
            Ok(())
        })
    }

    pub fn clear(&mut self) {
        // What the old file still gets is lost with it, so an error there does not matter.
        let _ = self.0.flush();
        *self.0.get_mut() = SpooledTempFile::new(HELD_IN_MEMORY);
    }
}
