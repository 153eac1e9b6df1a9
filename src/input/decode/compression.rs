//! Detecting the compression from the content, and undoing it.

use std::io::{self, BufReader, Read};

use super::bzip2::Bzip2Decoder;
use super::gzip::GzipDecoder;
use super::gzip_header;
use super::read_ahead::decode_ahead;
use super::reader::{FileWarnings, Reader, peek};

const BUFFER: usize = 128 << 10;
/// Enough for the header of a BGZF block with some other subfields.
const PEEKED: usize = 64;
/// A download of a `.gz` file is sometimes compressed a second time on the way.
const LAYERS: usize = 2;

/// Who runs a decoder that can't be shared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decoding {
    /// Whoever reads from it. Other threads then have other inputs to decode.
    Inline,
    OwnThread,
}

/// The content, and whether it was compressed.
pub fn decompress(
    mut reader: Reader,
    warnings: &FileWarnings,
    decoding: Decoding,
) -> io::Result<(Reader, bool)> {
    for layer in 0..LAYERS {
        let (start, whole) = peek(reader, PEEKED)?;
        let buffered = |reader| BufReader::with_capacity(BUFFER, reader);
        let is_bgzf = matches!(gzip_header::read(&mut &start[..]), Ok(Some(_)));
        reader = if start.starts_with(&gzip_header::MAGIC) || start == gzip_header::MAGIC[..1] {
            explained(
                if is_bgzf { "BGZF" } else { "gzip" },
                GzipDecoder::new(buffered(whole), warnings.clone()),
            )
        } else if start.starts_with(b"BZh") {
            explained("bzip2", Bzip2Decoder::new(buffered(whole), warnings.clone()))
        } else if start.starts_with(b"\xfd7z") {
            explained("xz", liblzma::bufread::XzDecoder::new_multi_decoder(buffered(whole)))
        } else if matches!(start[..], [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..]) {
            let mut decoder = zstd::Decoder::with_buffer(buffered(whole))?;
            // Genomes are often compressed with `--long=31`.
            decoder.window_log_max(31)?;
            explained("zstd", decoder)
        } else {
            return Ok((whole, layer > 0));
        };
        if decoding == Decoding::OwnThread && !is_bgzf {
            reader = decode_ahead(reader)?;
        }
    }
    Ok((reader, true))
}

fn explained(format: &'static str, decoder: impl Read + Send + 'static) -> Reader {
    Box::new(Explained { format, decoder })
}

/// Turns a decoder's errors into ones that a user can act on.
struct Explained<R> {
    format: &'static str,
    decoder: R,
}

impl<R: Read> Read for Explained<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            let state = match error.kind() {
                _ if error.raw_os_error().is_some() => return error,
                io::ErrorKind::UnexpectedEof => "truncated".to_owned(),
                _ => format!("corrupt or truncated ({error})"),
            };
            let format = self.format;
            let message = format!("the {format} data is {state}; copy or download the file again");
            io::Error::new(io::ErrorKind::InvalidData, message)
        })
    }
}
