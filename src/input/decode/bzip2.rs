//! Any number of bzip2 streams. The crate's own reader of several takes padding for damage.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;

use super::reader::{FileWarnings, skip_zeros};

pub struct Bzip2Decoder<R> {
    /// `None` after the last stream.
    stream: Option<BzDecoder<R>>,
    warnings: FileWarnings,
}

impl<R: BufRead> Bzip2Decoder<R> {
    pub fn new(compressed: R, warnings: FileWarnings) -> Self {
        Self { stream: Some(BzDecoder::new(compressed)), warnings }
    }
}

impl<R: BufRead> Read for Bzip2Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut stream) = self.stream.take_if(|_| !buffer.is_empty()) {
            let count = stream.read(buffer)?;
            if count > 0 {
                self.stream = Some(stream);
                return Ok(count);
            }
            let mut compressed = stream.into_inner();
            let after = skip_zeros(&mut compressed)?;
            if after.is_padded && after.has_more {
                self.warnings.warn_of_zeros_between_streams();
            }
            self.stream = after.has_more.then(|| BzDecoder::new(compressed));
        }
        Ok(0)
    }
}
