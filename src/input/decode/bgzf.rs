//! BGZF blocks: gzip members of known size, which can be inflated side by side.

use std::io::{self, Read};

const MAX_CONTENT: usize = 1 << 16;

pub struct BgzfBlock {
    deflated: Vec<u8>,
    checksum: u32,
    length: usize,
}

impl BgzfBlock {
    /// Reads the `size` bytes that follow a block's header.
    pub fn read(reader: &mut impl Read, size: usize) -> io::Result<Self> {
        let mut deflated = vec![0; size];
        reader.read_exact(&mut deflated)?;
        let trailer = deflated.last_chunk::<8>().ok_or_else(|| io::Error::other("a block is too short"))?;
        let [checksum, length] = bytemuck::cast::<_, [u32; 2]>(*trailer);
        deflated.truncate(size - 8);
        if length as usize > MAX_CONTENT {
            return Err(io::Error::other("a block is too long"));
        }
        Ok(Self { deflated, checksum, length: length as usize })
    }

    /// An empty block marks the end of a file.
    pub fn is_end_marker(&self) -> bool {
        self.length == 0
    }
}

pub fn inflate(blocks: &[BgzfBlock]) -> io::Result<Vec<u8>> {
    let mut content = vec![0; blocks.iter().map(|block| block.length).sum()];
    let (mut inflater, mut start) = (libdeflater::Decompressor::new(), 0);
    for block in blocks {
        let out = &mut content[start..start + block.length];
        if inflater.deflate_decompress(&block.deflated, out) != Ok(block.length)
            || crc32fast::hash(out) != block.checksum
        {
            return Err(io::Error::other("a block does not match its checksum"));
        }
        start += block.length;
    }
    Ok(content)
}
