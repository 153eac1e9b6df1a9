//! Parsing a chunk of FASTA. needletail holds a whole record in memory, which a chromosome rules out.

use super::fault::{self, Fault, MAX_HEADER};
use super::lines::{BYTE_ORDER_MARK, line_at};
use super::translate::Translator;
use crate::dna::alphabet::X;
use crate::dna::{Block, Span};

/// Fills the block's codes and spans from its text, and gives the number of lines.
///
/// The first span has no header: it continues the previous chunk's last record, and `headroom`
/// codes are left before it for the end of that record. Text above the first header of a `bare`
/// file is only known to be a fault when that header comes.
pub fn parse(
    block: &mut Block,
    headroom: usize,
    mid_line: bool,
    bare: bool,
    translator: Translator,
) -> Result<u64, Fault> {
    let Block { codes, spans, text } = block;
    codes.resize(headroom + text.len(), X);
    codes[..headroom].fill(X);
    spans.clear();
    let (mut read, mut written, mut lines) = (0, headroom, 0);
    let (mut header, mut start) = (None, headroom);
    // The end of the blanks at the start of the current line.
    let mut indent = (!mid_line).then_some(0);
    loop {
        let done = translator.run(&text[read..], &mut codes[written..]);
        (read, written, lines) = (read + done.read, written + done.written, lines + done.lines);
        let Some(&byte) = text.get(read) else { break };
        let starts_line = indent == Some(read) || (read > 0 && matches!(text[read - 1], b'\n' | b'\r'));
        let fault = |cause| Fault { line: lines, header: header.clone(), cause };
        match byte {
            b'\r' => (read, lines) = (read + 1, lines + 1),
            b'0'..=b'9' => read += 1,
            b' ' | b'\t' => {
                read += 1;
                indent = starts_line.then_some(read);
            }
            // A no-break space, in Latin-1 or UTF-8.
            0xa0 => read += 1,
            0xc2 if text.get(read + 1) == Some(&0xa0) => read += 2,
            0xef if starts_line && text[read..].starts_with(BYTE_ORDER_MARK) => {
                read += BYTE_ORDER_MARK.len();
                indent = Some(read);
            }
            b'>' | b';' | b'#' if starts_line => {
                let (line, next) = line_at(text, read + 1);
                if line.len() > MAX_HEADER {
                    return Err(fault(fault::long_header()));
                }
                if byte == b'>' {
                    if bare {
                        return Err(fault(fault::TEXT_ABOVE_HEADER.into()));
                    }
                    spans.push(Span::whole(start..written, header.replace(line).unwrap_or(0..0)));
                    codes[written] = X;
                    written += 1;
                    start = written;
                }
                (read, lines) = (next.unwrap_or(text.len()), lines + 1);
            }
            _ => return Err(fault(fault::bad_letter(&text[read..]))),
        }
    }
    spans.push(Span::whole(start..written, header.unwrap_or(0..0)));
    codes.truncate(written);
    block.seal();
    Ok(lines)
}
