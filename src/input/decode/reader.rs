//! Streams of bytes.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Monitor, Progress};

pub type Reader = Box<dyn Read + Send>;

/// The first `count` bytes of a reader, or all if there are fewer, and the reader as it was.
pub fn peek(mut reader: Reader, count: usize) -> io::Result<(Vec<u8>, Reader)> {
    let mut start = Vec::with_capacity(count);
    reader.by_ref().take(count as u64).read_to_end(&mut start)?;
    let again = Cursor::new(start.clone());
    // A terminal would wait again if it were read past its end.
    let whole: Reader = if start.len() < count { Box::new(again) } else { Box::new(again.chain(reader)) };
    Ok((start, whole))
}

/// What follows a compressed stream.
#[derive(Clone, Copy)]
pub struct AfterStream {
    /// Whether zeros do. Tapes and some archivers pad files with them.
    pub is_padded: bool,
    pub has_more: bool,
}

pub fn skip_zeros(reader: &mut impl BufRead) -> io::Result<AfterStream> {
    let mut is_padded = false;
    loop {
        let buffer = reader.fill_buf()?;
        let zeros = buffer.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(AfterStream { is_padded, has_more: !buffer.is_empty() });
        }
        reader.consume(zeros);
        is_padded = true;
    }
}

/// Where a decoder reports what may be a loss of data.
#[derive(Clone)]
pub struct FileWarnings {
    file: String,
    monitor: Monitor,
    lacks_bgzf_end: Arc<AtomicBool>,
}

impl FileWarnings {
    pub fn new(file: &str, monitor: &Monitor) -> Self {
        Self { file: file.to_owned(), monitor: monitor.clone(), lacks_bgzf_end: Arc::default() }
    }

    pub fn warn_of_missing_bgzf_end(&self) {
        self.lacks_bgzf_end.store(true, Ordering::Release);
        self.warn("the BGZF end marker is missing; the file may be truncated");
    }

    pub fn lacks_bgzf_end(&self) -> bool {
        self.lacks_bgzf_end.load(Ordering::Acquire)
    }

    fn warn(&self, cause: &str) {
        self.monitor.warn(format_args!("{}: {cause}", self.file));
    }

    pub fn warn_of_zeros_between_streams(&self) {
        self.warn("there are zeros between two compressed streams; a part of the file may be lost");
    }
}

/// The bytes of a file before any decoding. They are the steps of reading, and no decoder above
/// this sees an interrupted read.
pub struct Metered(pub Reader, pub Monitor);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome.inspect(|&count| self.1.report(Progress::Advance(count as u64))),
            }
        }
    }
}
