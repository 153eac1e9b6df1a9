//! Streams of bits in a file, the lowest bit of each byte first.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;

/// The most bits that are put or taken at once.
pub const MOST_BITS: u32 = 56;
const WRITE_BUFFER: usize = 64 << 10;
const READ_BUFFER: usize = 12 << 10;

pub struct BitWriter {
    file: File,
    buffer: Vec<u8>,
    written: u64,
    /// Fewer than eight bits that fill no byte yet.
    pending: u64,
    count: u32,
}

impl BitWriter {
    pub fn new(file: File) -> Self {
        Self { file, buffer: Vec::with_capacity(WRITE_BUFFER + 64), written: 0, pending: 0, count: 0 }
    }

    #[inline(always)]
    pub fn put(&mut self, bits: u64, count: u32) {
        (self.pending, self.count) = (self.pending | bits << self.count, self.count + count);
        let whole = self.buffer.len() + self.count as usize / 8;
        self.buffer.extend_from_slice(&self.pending.to_le_bytes());
        self.buffer.truncate(whole);
        (self.pending, self.count) = (self.pending >> (self.count & !7), self.count % 8);
    }

    #[inline(always)]
    pub fn write_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() >= WRITE_BUFFER { self.write() } else { Ok(()) }
    }

    fn write(&mut self) -> io::Result<()> {
        self.written += self.buffer.len() as u64;
        self.file.write_all(self.buffer.drain(..).as_slice())
    }

    /// Fills the last byte up, and gives the bytes so far.
    pub fn align(&mut self) -> u64 {
        self.put(0, (8 - self.count) % 8);
        self.written + self.buffer.len() as u64
    }

    pub fn finish(mut self) -> io::Result<File> {
        self.write().map(|()| self.file)
    }
}

/// Reads a stretch of a file that other threads read too.
pub struct BitReader<'a> {
    file: &'a File,
    unread: Range<u64>,
    buffer: Vec<u8>,
    /// The bits of the buffer that have been taken.
    taken: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(file: &'a File, bytes: Range<u64>) -> Self {
        Self { file, unread: bytes, buffer: Vec::new(), taken: 0 }
    }

    /// Makes this many bytes ready to be taken. Past the stretch's end they are zeros.
    #[inline(always)]
    pub fn prepare(&mut self, bytes: usize) -> io::Result<()> {
        if self.taken / 8 + bytes + size_of::<u64>() > self.buffer.len() {
            self.refill(bytes)
        } else {
            Ok(())
        }
    }

    fn refill(&mut self, bytes: usize) -> io::Result<()> {
        self.buffer.drain(..self.taken / 8);
        self.taken %= 8;
        let (kept, count) =
            (self.buffer.len(), READ_BUFFER.min((self.unread.end - self.unread.start) as usize));
        let padding = if count < READ_BUFFER { bytes + size_of::<u64>() } else { 0 };
        self.buffer.resize(kept + count + padding, 0);
        self.file.read_exact_at(&mut self.buffer[kept..kept + count], self.unread.start)?;
        self.unread.start += count as u64;
        Ok(())
    }

    #[inline(always)]
    pub fn peek(&self, count: u32) -> u64 {
        bytemuck::pod_read_unaligned::<u64>(&self.buffer[self.taken / 8..][..8]) >> (self.taken % 8)
            & !(u64::MAX << count)
    }

    #[inline(always)]
    pub fn take(&mut self, count: u32) -> u64 {
        let bits = self.peek(count);
        self.taken += count as usize;
        bits
    }
}
