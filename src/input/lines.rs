//! Lines that end in LF, CRLF or CR.

use std::ops::Range;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The content of the line that starts at `start`, and the start of the next line if this one ends.
#[inline]
pub fn line_at(text: &[u8], start: usize) -> (Range<usize>, Option<usize>) {
    match memchr::memchr2(b'\n', b'\r', &text[start..]).map(|length| start + length) {
        Some(end) => (start..end, Some(end + 1 + usize::from(text[end..].starts_with(b"\r\n")))),
        None => (start..text.len(), None),
    }
}

/// A line without the byte-order marks and blanks at its start.
#[inline]
pub fn significant(mut line: &[u8]) -> &[u8] {
    while let Some(rest) = line.strip_prefix(BYTE_ORDER_MARK) {
        line = rest;
    }
    line.trim_ascii_start()
}

/// The trimmed lines of a text that are not blank, each with its number from 1.
pub fn split(text: &str) -> impl Iterator<Item = (u64, &str)> + Clone {
    let mut next = Some(0);
    let all = std::iter::from_fn(move || {
        let line;
        (line, next) = line_at(text.as_bytes(), next?);
        Some(text[line].trim())
    });
    (1..).zip(all).filter(|(_, line)| !line.is_empty())
}
