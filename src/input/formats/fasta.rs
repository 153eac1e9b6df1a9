//! FASTA. needletail holds a whole record in memory, which a chromosome rules out, so the parser
//! is ours.

use std::io;

use super::fault::{self, Fault, MAX_HEADER};
use super::format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
use super::text_chunks::{after_last_line, cut_chunk, inside_line, mark_originals};
use crate::dna::alphabet::X;
use crate::dna::{Block, Span};
use crate::input::decode::Content;
use crate::input::lines::{BYTE_ORDER_MARK, line_at};

/// An empty file counts as FASTA with no records.
pub fn detect(start: &[u8], settings: &ReadSettings) -> Option<Box<dyn SequenceFormat>> {
    let fasta = || Fasta { settings: settings.clone(), is_first: true, mid_line: false };
    (start.is_empty() || (start.starts_with(b">") && !holds_numbers(start))).then(|| Box::new(fasta()) as _)
}

/// Whether the line below the first header is a row of numbers, as in a matrix or a `.qual` file.
/// Digits are passed over in FASTA, so such a file would be searched as empty records.
pub fn holds_numbers(start: &[u8]) -> bool {
    let Some(second) = line_at(start, 0).1.map(|next| &start[line_at(start, next).0]) else { return false };
    let numbers = second
        .split(|byte| !byte.is_ascii_digit() && *byte != b'.')
        .filter(|word| word.iter().any(u8::is_ascii_digit));
    // A matrix's row may have its base's letter, and its numbers exponents.
    let letters = second.iter().filter(|byte| byte.is_ascii_alphabetic() && !b"eE".contains(byte)).count();
    numbers.count() > 2
        && letters <= 1
        && !second.starts_with(b">")
        && !second.starts_with(b";")
        && !second.starts_with(b"#")
}

struct Fasta {
    settings: ReadSettings,
    /// Whether the next chunk is the first, and whether it starts inside a sequence line.
    is_first: bool,
    mid_line: bool,
}

impl SequenceFormat for Fasta {
    fn info(&self) -> FormatInfo {
        FormatInfo::text("FASTA", "record")
    }

    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk> {
        let (settings, mid_line) = (self.settings.clone(), self.mid_line);
        let (text, size) = (&mut block.text, settings.size);
        let unread = if settings.whole_records {
            // The parser refuses an overlong header, and a search for its record's end might never stop.
            let give_up = |text: &[u8]| (line_at(text, 0).0.len() > MAX_HEADER + 1).then_some(text.len());
            cut_chunk(content, text, size, last_header_start, give_up)?
        } else {
            cut_chunk(content, text, size, after_last_line, |text| inside_line(text, mid_line))?
        };
        self.mid_line = unread.is_none() && !matches!(text.last(), Some(b'\n' | b'\r'));
        let continues_record = !std::mem::take(&mut self.is_first) && !settings.whole_records;
        let is_last = content.has_ended;
        let parse = move |block: &mut Block, _: &mut Vec<u8>| {
            let lines = parse(block, &settings, mid_line, true)?;
            if !continues_record {
                block.spans.remove(0);
            }
            if settings.whole_records {
                mark_originals(block, 0);
            }
            Ok(Parsed {
                lines,
                unfinished: 0,
                continues_record,
                ends_record: is_last || settings.whole_records,
            })
        };
        Ok(Chunk { unread, is_last, parse: Box::new(parse) })
    }
}

fn last_header_start(text: &[u8]) -> Option<usize> {
    memchr::memrchr_iter(b'>', text).find(|&at| at > 0 && matches!(text[at - 1], b'\n' | b'\r'))
}

/// Fills the block's codes and spans from its text, and gives the number of lines. The first span
/// has no header: it holds the bases before the first one.
pub fn parse(
    block: &mut Block,
    settings: &ReadSettings,
    mid_line: bool,
    allows_headers: bool,
) -> Result<u64, Fault> {
    let ReadSettings { headroom, translator, .. } = *settings;
    let Block { codes, spans, text, letters, .. } = block;
    *letters = settings.keeps_letters.then(Vec::new);
    let mut keep = |bytes: &[u8]| letters.iter_mut().for_each(|letters| letters.extend_from_slice(bytes));
    codes.resize(headroom + text.len(), X);
    codes[..headroom].fill(X);
    spans.clear();
    let (mut read, mut written, mut lines) = (0, headroom, 0);
    let (mut header, mut start) = (None, headroom);
    // The end of the blanks at the start of the current line.
    let mut indent = (!mid_line).then_some(0);
    loop {
        let done = translator.run(&text[read..], &mut codes[written..]);
        keep(&text[read..read + done.read]);
        (read, written, lines) = (read + done.read, written + done.written, lines + done.lines);
        let Some(&byte) = text.get(read) else { break };
        let starts_line = indent == Some(read) || (read > 0 && matches!(text[read - 1], b'\n' | b'\r'));
        let fault = |cause| Fault { line: Some(lines as i64), header: header.clone(), cause };
        match byte {
            b'\r' => {
                keep(b"\n");
                (read, lines) = (read + 1, lines + 1);
            }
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
                    if !allows_headers {
                        return Err(fault(fault::TEXT_ABOVE_HEADER.into()));
                    }
                    keep(b"\n");
                    keep(&text[read..line.end]);
                    keep(b"\n");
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
