//! Where a chunk may end. That depends only on the content, never on how a pipe delivers it.

use memchr::{memrchr, memrchr2};

use super::fault::MAX_HEADER;
use super::lines::{line_at, significant};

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

/// Before the last FASTA header. `None` asks for more text.
pub fn record_cut(text: &[u8]) -> Option<usize> {
    memchr::memrchr_iter(b'>', text).find(|&at| at > 0 && matches!(text[at - 1], b'\n' | b'\r'))
}

pub fn starts_with_overlong_header(text: &[u8]) -> bool {
    text.starts_with(b">") && line_at(text, 0).0.len() > MAX_HEADER + 1
}

/// Where the last FASTQ record probably starts.
///
/// A quality line can start with `@` too, so this is a guess. After a wrong one the chunk ends in
/// an unfinished record, which the stitcher carries over to the next chunk.
pub fn fastq_cut(text: &[u8]) -> Option<usize> {
    let (mut end, mut weak) = (text.len(), None);
    // The first bytes of the two lines after the current one.
    let mut following = [None, None];
    let mut budget = 12;
    while let Some(newline) = memrchr(b'\n', &text[..end]) {
        let first = text.get(newline + 1).copied();
        if first == Some(b'@') {
            if following[1] == Some(b'+') {
                return Some(newline + 1);
            }
            weak = weak.or(Some(newline + 1));
        }
        // Wrapped records never show the pattern of four lines.
        budget -= i32::from(weak.is_some());
        if budget == 0 {
            break;
        }
        (end, following) = (newline, [first, following[0]]);
    }
    weak
}
