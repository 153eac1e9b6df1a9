//! A small gzip file of one member, inflated whole. libdeflate does that faster than any decoder
//! that streams.

use std::fs::File;
use std::io::{Cursor, Read};
use std::os::unix::fs::FileExt;
use std::sync::{Arc, Mutex};

use super::gzip_header;
use crate::pipeline::lock;

/// The most content: a bacterial genome. Each thread may hold this much.
const MAX_CONTENT: u64 = 12 << 20;

/// The buffers that a run's earlier files are done with. A fresh one costs a page fault every 4 KiB.
#[derive(Clone, Default)]
pub struct SpareBuffers(Arc<Mutex<Vec<Vec<u8>>>>);

/// Bytes that go back to the spare ones when they are dropped.
struct LentBuffer {
    bytes: Vec<u8>,
    home: SpareBuffers,
}

impl SpareBuffers {
    fn lend(&self, len: usize) -> LentBuffer {
        let mut bytes = lock(&self.0).pop().unwrap_or_default();
        bytes.reserve_exact(len.saturating_sub(bytes.len()));
        bytes.resize(len, 0);
        LentBuffer { bytes, home: self.clone() }
    }
}

impl AsRef<[u8]> for LentBuffer {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Drop for LentBuffer {
    fn drop(&mut self) {
        lock(&self.home.0).push(std::mem::take(&mut self.bytes));
    }
}

/// The content, unless the file is of another kind or has anything amiss. The streaming decoder
/// then reads it, and words the error.
pub fn inflate(file: &File, spare: &SpareBuffers) -> Option<impl Read + Send + use<>> {
    let (size, mut start, mut trailer) = (file.metadata().ok()?.len(), [0; 2], [0; 8]);
    file.read_exact_at(&mut start, 0).ok().filter(|()| start == gzip_header::MAGIC && size <= MAX_CONTENT)?;
    file.read_exact_at(&mut trailer, size.checked_sub(8)?).ok()?;
    let [checksum, length] = bytemuck::cast::<_, [u32; 2]>(trailer);
    if !(size..=MAX_CONTENT).contains(&length.into()) {
        return None;
    }
    let mut buffer = spare.lend(length as usize + size as usize);
    let (content, compressed) = buffer.bytes.split_at_mut(length as usize);
    file.read_exact_at(compressed, 0).ok()?;
    let mut deflated = &compressed[..];
    let is_bgzf = gzip_header::read(&mut deflated).ok()?.is_some();
    // libdeflate stops at the end of the first member. If that has this trailer, and this trailer
    // occurs nowhere else, it is the only member.
    if is_bgzf || memchr::memmem::find(deflated, &trailer)? + trailer.len() != deflated.len() {
        return None;
    }
    let made = libdeflater::Decompressor::new().gzip_decompress(compressed, content).ok()?;
    (made == content.len() && crc32fast::hash(content) == checksum)
        .then(|| Cursor::new(buffer).take(length.into()))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn only_a_whole_single_member_is_taken() {
        let text = b"ACGT".repeat(500);
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(&text).unwrap();
        let member = encoder.finish().unwrap();
        let spare = SpareBuffers::default();
        let inflated = |bytes: &[u8]| {
            let mut file = tempfile::tempfile().unwrap();
            file.write_all(bytes).unwrap();
            inflate(&file, &spare).map(|content| std::io::read_to_string(content).unwrap().into_bytes())
        };
        assert_eq!(inflated(&member), Some(text));
        assert_eq!(inflated(&member.repeat(2)), None);
        assert!((0..member.len()).all(|cut| inflated(&member[..cut]).is_none()));
    }
}
