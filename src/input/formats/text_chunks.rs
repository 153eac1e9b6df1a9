//! Cutting text into chunks. Where one ends depends only on the content, never on how a pipe
//! delivers it.

use std::io;

use memchr::memrchr2;

use super::fault::MAX_HEADER;
use crate::dna::Block;
use crate::input::decode::{Content, FileSlice};
use crate::input::lines::significant;

/// Enough of a chunk's end to hold a whole line or short read.
const PROBED: usize = 2048;

/// As [`read_chunk`]. But where a look at the last bytes finds the boundary, the chunk of a plain
/// file is left for its worker to read, so that workers read side by side.
pub fn cut_chunk(
    content: &mut Content,
    text: &mut Vec<u8>,
    size: usize,
    boundary: fn(&[u8]) -> Option<usize>,
    otherwise: impl Fn(&[u8]) -> Option<usize>,
) -> io::Result<Option<FileSlice>> {
    let unread = content.set_aside(size, &mut [0; PROBED][..PROBED.min(size)], boundary);
    if unread.is_none() {
        read_chunk(content, text, size, |text| boundary(text).or_else(|| otherwise(text)))?;
    }
    Ok(unread)
}

/// Replaces `text` with about `size` bytes, up to the place that `end` finds in them. While that
/// finds none, it is shown twice as many.
pub fn read_chunk(
    content: &mut Content,
    text: &mut Vec<u8>,
    size: usize,
    mut end: impl FnMut(&[u8]) -> Option<usize>,
) -> io::Result<()> {
    let mut filled = 0;
    loop {
        content.fill(text, filled, size.max(2 * filled))?;
        filled = text.len();
        if let Some(end) = if content.has_ended { Some(filled) } else { end(text) } {
            content.put_back(&text[end..]);
            text.truncate(end);
            return Ok(());
        }
    }
}

/// After the last whole line. A final CR may be half of a CRLF, so it ends none.
pub fn after_last_line(text: &[u8]) -> Option<usize> {
    memrchr2(b'\n', b'\r', text.strip_suffix(b"\r").unwrap_or(text)).map(|end| end + 1)
}

/// For text with no whole line: at its end, if that is in a sequence line. `None` asks for more text.
pub fn inside_line(text: &[u8], mid_line: bool) -> Option<usize> {
    // Neither a CRLF nor a no-break space may be cut in two.
    let text = text.strip_suffix(b"\r").or(text.strip_suffix(b"\xc2")).unwrap_or(text);
    let may_be_header =
        !mid_line && matches!(significant(text).first(), None | Some(b'>' | b';' | b'#' | 0xef));
    // An overlong header is passed on, for the parser to refuse.
    (!text.is_empty() && (!may_be_header || text.len() > MAX_HEADER + 1)).then_some(text.len())
}

/// Notes where each record lies, in a format whose records start one byte before their headers.
pub fn mark_originals(block: &mut Block, unfinished: usize) {
    let starts = block.spans.iter().map(|span| span.header.start - 1);
    let ends = starts.clone().skip(1).chain([block.text.len() - unfinished]);
    block.originals.clear();
    block.originals.extend(starts.zip(ends).map(|(start, end)| start..end));
}
