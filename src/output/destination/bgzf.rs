//! Writing BGZF, in parallel. Blocks end at fixed places, so the bytes depend only on the content.

use std::io;

use libdeflater::{CompressionLvl, Compressor};

use crate::pipeline::ChoreQueue;

/// The content of a block: so little that it fits 64 KiB even if it does not compress.
const CONTENT: usize = 0xff00;
const CHORE: usize = 4 * CONTENT;
/// A gzip header with the `BC` field, up to the block's size.
const HEADER: [u8; 16] = [0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, b'B', b'C', 2, 0];
/// The rest of the empty block that marks the end of a file.
const END: [u8; 12] = [0x1b, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];
/// Compression is the slowest step of a run that has it, and higher levels save little on DNA.
const LEVEL: i32 = 2;

type WriteBlocks<'a> = &'a mut dyn FnMut(&[u8]) -> io::Result<()>;

pub struct BgzfEncoder {
    pending: Vec<u8>,
    chores: ChoreQueue<io::Result<Vec<u8>>>,
}

impl BgzfEncoder {
    pub fn new() -> Self {
        Self { pending: Vec::new(), chores: ChoreQueue::new() }
    }

    pub fn write(&mut self, mut bytes: &[u8], write: WriteBlocks) -> io::Result<()> {
        while let Some((fitting, rest)) = bytes.split_at_checked(CHORE - self.pending.len()) {
            self.pending.extend_from_slice(fitting);
            self.submit();
            if self.chores.is_full()
                && let Some(blocks) = self.chores.take()
            {
                write(&blocks?)?;
            }
            bytes = rest;
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    pub fn finish(mut self, write: WriteBlocks) -> io::Result<()> {
        self.submit();
        while let Some(blocks) = self.chores.take() {
            write(&blocks?)?;
        }
        write(&[&HEADER[..], &END].concat())
    }

    fn submit(&mut self) {
        let content = std::mem::replace(&mut self.pending, Vec::with_capacity(CHORE));
        self.chores.submit(move || compress(&content));
    }
}

fn compress(content: &[u8]) -> io::Result<Vec<u8>> {
    let mut compressor = Compressor::new(CompressionLvl::new(LEVEL).unwrap_or_default());
    let (mut blocks, mut deflated) = (Vec::new(), vec![0; compressor.deflate_compress_bound(CONTENT)]);
    for content in content.chunks(CONTENT) {
        let size = compressor.deflate_compress(content, &mut deflated).map_err(io::Error::other)?;
        // The field holds the size of the whole block, less one.
        let field = u16::try_from(HEADER.len() + 2 + size + 8 - 1).map_err(io::Error::other)?;
        let (checksum, length) = (crc32fast::hash(content), content.len() as u32);
        for part in [
            &HEADER[..],
            &field.to_le_bytes(),
            &deflated[..size],
            &checksum.to_le_bytes(),
            &length.to_le_bytes(),
        ] {
            blocks.extend_from_slice(part);
        }
    }
    Ok(blocks)
}
