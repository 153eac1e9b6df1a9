//! The framing of gzip (RFC 1952) around flate2's raw decoder. Decoding is the slowest step of a
//! scan, and flate2's own framing spends a tenth of it on a checksum that `crc32fast` does in a
//! fraction of that.

use std::io::{self, BufRead, Read};

use flate2::{Decompress, FlushDecompress, Status};

/// The flags of a header's optional fields.
const HAS_CHECKSUM: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;

/// Decodes any number of gzip members.
pub struct Decoder<R> {
    compressed: R,
    inflater: Decompress,
    /// The checksum of the member being read, if one is.
    member: Option<crc32fast::Hasher>,
}

impl<R: BufRead> Decoder<R> {
    pub fn new(compressed: R) -> Self {
        Self { compressed, inflater: Decompress::new(false), member: None }
    }

    fn bytes<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.compressed.read_exact(&mut bytes).map(|()| bytes)
    }

    /// Passes over the next header, if there is one. Tapes and some archivers pad with zeros.
    fn start_member(&mut self) -> io::Result<bool> {
        loop {
            let buffer = self.compressed.fill_buf()?;
            match buffer.iter().take_while(|&&byte| byte == 0).count() {
                _ if buffer.is_empty() => return Ok(false),
                0 => break,
                zeros => self.compressed.consume(zeros),
            }
        }
        let [0x1f, 0x8b, 8, flags @ ..32, ..] = self.bytes::<10>()? else {
            return Err(io::Error::other("a gzip header is expected here"));
        };
        if flags & HAS_EXTRA != 0 {
            let length = u16::from_le_bytes(self.bytes()?);
            self.compressed.read_exact(&mut vec![0; length.into()])?;
        }
        for _ in [HAS_NAME, HAS_COMMENT].iter().filter(|&flag| flags & flag != 0) {
            self.compressed.skip_until(0)?;
        }
        if flags & HAS_CHECKSUM != 0 {
            self.bytes::<2>()?;
        }
        self.inflater.reset(false);
        Ok(true)
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() && (self.member.is_some() || self.start_member()?) {
            let mut checksum = self.member.take().unwrap_or_default();
            let (compressed, inflater) = (self.compressed.fill_buf()?, &mut self.inflater);
            let before = (inflater.total_in(), inflater.total_out());
            let status =
                inflater.decompress(compressed, buffer, FlushDecompress::None).map_err(io::Error::other)?;
            let (used, made) =
                ((inflater.total_in() - before.0) as usize, (inflater.total_out() - before.1) as usize);
            self.compressed.consume(used);
            checksum.update(&buffer[..made]);
            if status == Status::StreamEnd {
                let expected = [checksum.finalize(), self.inflater.total_out() as u32].map(u32::to_le_bytes);
                if self.bytes::<8>()? != expected.as_flattened() {
                    return Err(io::Error::other("it does not match its checksum"));
                }
            } else if used + made == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            } else {
                self.member = Some(checksum);
            }
            if made > 0 {
                return Ok(made);
            }
        }
        Ok(0)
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
        let decode = |bytes: &[u8]| io::read_to_string(Decoder::new(io::BufReader::with_capacity(3, bytes)));
        assert_eq!(decode(&[&member[..], &member, &[0; 9]].concat()).unwrap(), "ACGTACGT");
        assert!((1..member.len()).all(|cut| decode(&member[..cut]).is_err()));
        assert!(decode(&[&member[..], b">plain\nACGTACGT\n"].concat()).is_err());
    }
}
