//! Any number of gzip members, of which any may be BGZF blocks.
//!
//! The framing is ours, around flate2's raw decoder. Decoding is the slowest step of a scan, and
//! flate2's own framing spends a tenth of it on a checksum that `crc32fast` does in a fraction of that.

use std::io::{self, BufRead, Cursor, Read};

use flate2::{Decompress, FlushDecompress, Status};

use super::bgzf::{self, BgzfBlock};
use super::gzip_header::{self, read_array};
use super::reader::{FileWarnings, skip_zeros};
use crate::pipeline::ChoreQueue;

const BLOCKS_A_CHORE: usize = 4;

/// What comes next in the compressed stream.
enum Next {
    Header,
    /// More of an ordinary member, with its checksum so far.
    Deflate(crc32fast::Hasher),
    Nothing,
}

pub struct GzipDecoder<R> {
    compressed: R,
    next: Next,
    inflater: Decompress,
    /// BGZF blocks that are being inflated, and the content of the last ones that were.
    blocks: ChoreQueue<io::Result<Vec<u8>>>,
    inflated: Cursor<Vec<u8>>,
    /// Whether the last member was a BGZF block other than the end marker.
    awaits_end_marker: bool,
    warnings: FileWarnings,
}

impl<R: BufRead> GzipDecoder<R> {
    pub fn new(compressed: R, warnings: FileWarnings) -> Self {
        Self {
            compressed,
            next: Next::Header,
            inflater: Decompress::new(false),
            blocks: ChoreQueue::new(),
            inflated: Cursor::default(),
            awaits_end_marker: false,
            warnings,
        }
    }

    /// Reads the next member if it is a BGZF block, and else only its header, if there is one.
    fn start_member(&mut self) -> io::Result<Option<BgzfBlock>> {
        self.next = Next::Nothing;
        let after = skip_zeros(&mut self.compressed)?;
        if after.is_padded && self.awaits_end_marker {
            return Err(io::Error::other("there are zeros where a BGZF block should be"));
        } else if after.is_padded && after.has_more {
            self.warnings.warn_of_zeros_between_streams();
        }
        if after.has_more {
            if let Some(size) = gzip_header::read(&mut self.compressed)? {
                let block = BgzfBlock::read(&mut self.compressed, size)?;
                (self.next, self.awaits_end_marker) = (Next::Header, !block.is_end_marker());
                return Ok(Some(block));
            }
            self.inflater.reset(false);
            self.next = Next::Deflate(crc32fast::Hasher::new());
        }
        if std::mem::take(&mut self.awaits_end_marker) {
            self.warnings.warn_of_missing_bgzf_end();
        }
        Ok(None)
    }

    /// Hands BGZF blocks to other threads. An error waits in the queue behind the blocks before it.
    fn queue_blocks(&mut self) {
        while matches!(self.next, Next::Header) && !self.blocks.is_full() {
            let blocks = (0..BLOCKS_A_CHORE).map_while(|_| self.start_member().transpose());
            match blocks.collect::<io::Result<Vec<_>>>() {
                Ok(blocks) if blocks.is_empty() => {}
                blocks => self.blocks.submit(move || bgzf::inflate(&blocks?)),
            }
        }
    }

    /// Inflates some of an ordinary member, perhaps nothing.
    fn inflate(&mut self, mut checksum: crc32fast::Hasher, buffer: &mut [u8]) -> io::Result<usize> {
        let (compressed, inflater) = (self.compressed.fill_buf()?, &mut self.inflater);
        let (used_before, made_before) = (inflater.total_in(), inflater.total_out());
        let status =
            inflater.decompress(compressed, buffer, FlushDecompress::None).map_err(io::Error::other)?;
        let used = (inflater.total_in() - used_before) as usize;
        let made = (inflater.total_out() - made_before) as usize;
        self.compressed.consume(used);
        checksum.update(&buffer[..made]);
        if status == Status::StreamEnd {
            let expected = [checksum.finalize(), self.inflater.total_out() as u32].map(u32::to_le_bytes);
            if read_array::<8>(&mut self.compressed)? != expected.as_flattened() {
                return Err(io::Error::other("it does not match its checksum"));
            }
            self.next = Next::Header;
        } else if used + made == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        } else {
            self.next = Next::Deflate(checksum);
        }
        Ok(made)
    }
}

impl<R: BufRead> Read for GzipDecoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.inflated.fill_buf()?.is_empty() && !buffer.is_empty() {
            self.queue_blocks();
            if let Some(inflated) = self.blocks.take() {
                self.inflated = Cursor::new(inflated?);
                continue;
            }
            let Next::Deflate(checksum) = std::mem::replace(&mut self.next, Next::Nothing) else { break };
            match self.inflate(checksum, buffer)? {
                0 => {}
                made => return Ok(made),
            }
        }
        self.inflated.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn optional_fields_and_padding_are_passed_over_and_every_cut_is_an_error() {
        let builder = flate2::GzBuilder::new().extra(*b"XY\x01\0z").filename("a.fa").comment("c");
        let mut encoder = builder.write(Vec::new(), flate2::Compression::fast());
        encoder.write_all(b"ACGT").unwrap();
        let member = encoder.finish().unwrap();
        let decode = |bytes: &[u8]| {
            let warnings = FileWarnings::new("a", &crate::Monitor::new());
            io::read_to_string(GzipDecoder::new(io::BufReader::with_capacity(3, bytes), warnings))
        };
        assert_eq!(decode(&[&member[..], &member, &[0; 9]].concat()).unwrap(), "ACGTACGT");
        assert!((1..member.len()).all(|cut| decode(&member[..cut]).is_err()));
        assert!(decode(&[&member[..], b">plain\nACGTACGT\n"].concat()).is_err());
    }
}
