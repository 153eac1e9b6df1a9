//! The text that comes with sequence: headers and names.

use std::borrow::Cow;

/// Reads bytes as UTF-8, or else as Windows-1252, which covers Latin-1.
#[inline]
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// A header's first word.
#[inline]
pub fn first_word(header: &[u8]) -> &[u8] {
    let header = header.trim_ascii_start();
    let end = header.iter().position(|&byte| matches!(byte, b' ' | b'\t'..=b'\r'));
    &header[..end.unwrap_or(header.len())]
}
