//! Telling the compression by content, and undoing it.

use std::io::{self, BufReader, Cursor, Read};
use std::sync::Arc;

use super::ahead::read_ahead;
use super::{Observer, bgzf, gzip};

pub type Reader = Box<dyn Read + Send>;

const BUFFER: usize = 128 << 10;
/// A download of a `.gz` file is sometimes compressed a second time on the way.
const LAYERS: usize = 2;

/// The first `count` bytes of a reader, or all if there are fewer, and the reader as it was.
pub fn peek(mut reader: Reader, count: usize) -> io::Result<(Vec<u8>, Reader)> {
    let mut start = Vec::with_capacity(count);
    reader.by_ref().take(count as u64).read_to_end(&mut start)?;
    let again = Cursor::new(start.clone());
    // A terminal would wait again if it were read past its end.
    let whole: Reader = if start.len() < count { Box::new(again) } else { Box::new(again.chain(reader)) };
    Ok((start, whole))
}

/// The content, and whether it was compressed.
pub fn open(mut reader: Reader, name: &str, observer: &Arc<dyn Observer>) -> io::Result<(Reader, bool)> {
    for layer in 0..LAYERS {
        let (start, whole) = peek(reader, bgzf::HEADER)?;
        let buffered = |reader| BufReader::with_capacity(BUFFER, reader);
        if bgzf::block_size(&start).is_some() {
            reader = explained("BGZF", bgzf::Decoder::new(buffered(whole), name, observer));
            continue;
        }
        let decoder = match start[..] {
            [0x1f, 0x8b, ..] | [0x1f] => explained("gzip", gzip::Decoder::new(buffered(whole))),
            [b'B', b'Z', b'h', ..] => {
                explained("bzip2", bzip2::bufread::MultiBzDecoder::new(buffered(whole)))
            }
            [0xfd, b'7', b'z', ..] => {
                explained("xz", liblzma::bufread::XzDecoder::new_multi_decoder(buffered(whole)))
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                let mut decoder = zstd::Decoder::with_buffer(buffered(whole))?;
                // Genomes are often compressed with `--long=31`.
                decoder.window_log_max(31)?;
                explained("zstd", decoder)
            }
            _ => return Ok((whole, layer > 0)),
        };
        reader = read_ahead(decoder)?;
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
