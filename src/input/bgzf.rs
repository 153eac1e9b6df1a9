//! Decoding BGZF, whose blocks are independent gzip members, in parallel.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;

use super::Observer;
use super::decompress::Reader;
use crate::pipeline::Jobs;

/// The bytes of a block's header.
pub const HEADER: usize = 18;
/// The checksum and the length that end a block.
const TRAILER: usize = 8;
const MAX_CONTENT: usize = 1 << 16;
const BLOCKS_A_JOB: usize = 4;

/// The size of the block that starts with `header`, if that is a BGZF header.
pub fn block_size(header: &[u8]) -> Option<usize> {
    match *header {
        [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1).filter(|&size| size >= HEADER + TRAILER)
        }
        _ => None,
    }
}

pub struct Decoder {
    /// The compressed stream, until its BGZF blocks end.
    blocks: Option<BufReader<Reader>>,
    /// Ordinary gzip members that follow the blocks.
    rest: Option<Reader>,
    jobs: Jobs<io::Result<Vec<u8>>>,
    decoded: Cursor<Vec<u8>>,
    last_was_empty: bool,
    name: String,
    observer: Arc<dyn Observer>,
}

impl Decoder {
    pub fn new(blocks: BufReader<Reader>, name: &str, observer: &Arc<dyn Observer>) -> Self {
        Self {
            blocks: Some(blocks),
            rest: None,
            jobs: Jobs::new(),
            decoded: Cursor::default(),
            last_was_empty: false,
            name: name.to_owned(),
            observer: observer.clone(),
        }
    }

    fn next_block(&mut self) -> io::Result<Option<Vec<u8>>> {
        let Some(mut reader) = self.blocks.take() else { return Ok(None) };
        let mut block = Vec::new();
        reader.by_ref().take(HEADER as u64).read_to_end(&mut block)?;
        if let Some(size) = block_size(&block) {
            block.resize(size, 0);
            reader.read_exact(&mut block[HEADER..])?;
            self.last_was_empty = content_size(&block) == 0;
            self.blocks = Some(reader);
            return Ok(Some(block));
        }
        if !block.is_empty() {
            let members = Cursor::new(block).chain(reader);
            self.rest = Some(Box::new(super::gzip::Decoder::new(members)));
        } else if !self.last_was_empty {
            let name = &self.name;
            self.observer.warn(&format!("{name}: the BGZF end marker is missing; the file may be truncated"));
        }
        Ok(None)
    }
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            while self.blocks.is_some() && !self.jobs.is_full() {
                // An error waits in the queue behind the blocks before it.
                let blocks = (0..BLOCKS_A_JOB).map_while(|_| self.next_block().transpose());
                let blocks: io::Result<Vec<_>> = blocks.collect();
                self.jobs.submit(move || inflate(&blocks?));
            }
            match (self.jobs.take(), &mut self.rest) {
                (Some(decoded), _) => self.decoded = Cursor::new(decoded?),
                (None, Some(rest)) => return rest.read(buffer),
                (None, None) => break,
            }
        }
        self.decoded.read(buffer)
    }
}

fn content_size(block: &[u8]) -> usize {
    let size = block.last_chunk().copied().map_or(0, u32::from_le_bytes);
    (size as usize).min(MAX_CONTENT)
}

fn inflate(blocks: &[Vec<u8>]) -> io::Result<Vec<u8>> {
    let mut content = vec![0; blocks.iter().map(|block| content_size(block)).sum()];
    let (mut decompressor, mut at) = (libdeflater::Decompressor::new(), 0);
    for block in blocks {
        let size = decompressor.gzip_decompress(block, &mut content[at..at + content_size(block)]);
        at += size.map_err(|_| io::Error::other("a block does not match its checksum"))?;
    }
    Ok(content)
}
