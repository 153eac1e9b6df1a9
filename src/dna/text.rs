//! The text that comes with sequence: headers and names.

use std::borrow::Cow;

/// Reads bytes as UTF-8, and those that are not as Windows-1252, which covers Latin-1.
#[inline]
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let mixed = |_| {
        let legacy = |bytes| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0;
        bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
            .collect::<String>()
            .into()
    };
    str::from_utf8(bytes).map_or_else(mixed, Cow::Borrowed)
}

/// A header up to its first white space.
#[inline]
pub fn id(header: &[u8]) -> Cow<'_, str> {
    let header = header.trim_ascii_start();
    let end = header.iter().position(|&byte| matches!(byte, b' ' | b'\t'..=b'\r'));
    match decode(&header[..end.unwrap_or(header.len())]) {
        word if word.is_ascii() => word,
        // Web pages have no-break spaces.
        word => word.split_whitespace().next().unwrap_or_default().to_owned().into(),
    }
}
