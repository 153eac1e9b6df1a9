//! UTF-16, with or without a byte-order mark.

use std::io;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::reader::{Reader, peek};

/// Turns UTF-16 into UTF-8, leaves everything else as it is, and tells which it did.
pub fn without_utf16(reader: Reader) -> io::Result<(Reader, bool)> {
    let (start, reader) = peek(reader, 4)?;
    let encoding = match start[..] {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..=255, 0] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..=255] => UTF_16BE,
        _ => return Ok((reader, false)),
    };
    Ok((Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(reader)), true))
}
