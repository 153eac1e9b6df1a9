//! SAM: the reads of its primary records.

use std::io;

use super::alignment_flags::{EQUALS_SIGN, is_primary, undo_reversal};
use super::fault::{self, Fault};
use super::format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
use super::text_chunks::{after_last_line, cut_chunk, read_chunk};
use super::translate::Translator;
use crate::dna::alphabet::X;
use crate::dna::{Block, Span};
use crate::input::decode::Content;
use crate::input::lines::line_at;

const FIELDS: usize = 11;

pub fn detect(start: &[u8], settings: &ReadSettings) -> Option<Box<dyn SequenceFormat>> {
    let has_header =
        [b"@HD\t", b"@SQ\t", b"@RG\t", b"@PG\t", b"@CO\t"].iter().any(|tag| start.starts_with(*tag));
    let is_sam =
        has_header || (!start.starts_with(b"@") && !start.starts_with(b">") && starts_with_record(start));
    is_sam.then(|| Box::new(Sam { settings: settings.clone(), header: Vec::new() }) as _)
}

/// A long read's line does not end in the bytes that are shown, so this goes by the first ten fields.
fn starts_with_record(text: &[u8]) -> bool {
    let fields: Vec<&[u8]> = text[line_at(text, 0).0].split(|&byte| byte == b'\t').collect();
    let is_number = |field: &[u8]| !field.is_empty() && field.iter().all(u8::is_ascii_digit);
    let is_cigar =
        |field: &[u8]| field == b"*" || field.last().is_some_and(|last| b"MIDNSHP=X".contains(last));
    fields.len() >= FIELDS - 1 && [1, 3, 4].iter().all(|&at| is_number(fields[at])) && is_cigar(fields[5])
}

struct Sam {
    settings: ReadSettings,
    header: Vec<u8>,
}

impl SequenceFormat for Sam {
    fn read_header(&mut self, content: &mut Content) -> io::Result<u64> {
        let (mut text, mut lines) = (Vec::new(), 0);
        loop {
            read_chunk(content, &mut text, self.settings.size, after_last_line)?;
            let mut end = 0;
            while text[end..].starts_with(b"@") {
                (end, lines) = (line_at(&text, end).1.unwrap_or(text.len()), lines + 1);
            }
            if self.settings.whole_records {
                self.header.extend_from_slice(&text[..end]);
            }
            if end < text.len() || content.has_ended {
                content.put_back(&text[end..]);
                return Ok(lines);
            }
        }
    }

    fn info(&self) -> FormatInfo {
        FormatInfo { header: self.header.as_slice().into(), ..FormatInfo::text("SAM", "read") }
    }

    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk> {
        let ReadSettings { size, translator, .. } = self.settings;
        let unread = cut_chunk(content, &mut block.text, size, after_last_line, |_| None)?;
        Ok(Chunk {
            unread,
            is_last: content.has_ended,
            parse: Box::new(move |block, _| parse(block, translator)),
        })
    }
}

fn parse(block: &mut Block, translator: Translator) -> Result<Parsed, Fault> {
    let Block { text, codes, spans, originals, .. } = block;
    codes.clear();
    spans.clear();
    originals.clear();
    let (mut start, mut lines) = (0, 0);
    while start < text.len() {
        let (line, next) = line_at(text, start);
        let (line, end) = (&text[line], next.unwrap_or(text.len()));
        let name = start..start + memchr::memchr(b'\t', line).unwrap_or(line.len());
        let first = codes.len();
        let fault = |cause| Fault {
            line: Some(lines as i64),
            header: (line[0] != b'@').then(|| name.clone()),
            cause,
        };
        if !line.trim_ascii().is_empty() && take_read(line, translator, codes).map_err(fault)? {
            spans.push(Span::whole(first..codes.len(), name));
            originals.push(start..end);
            codes.push(X);
        }
        (start, lines) = (end, lines + 1);
    }
    block.seal();
    Ok(Parsed::whole_records(lines, 0))
}

/// Appends the codes of a record's read, if the record is primary.
fn take_read(line: &[u8], translator: Translator, codes: &mut Vec<u8>) -> Result<bool, String> {
    if line.starts_with(b"@") {
        return Err("a header line among the records; join SAM files with `samtools merge`".into());
    }
    let (mut fields, mut count, mut start) = ([&line[..0]; FIELDS], 0, 0);
    for end in memchr::memchr_iter(b'\t', line).chain([line.len()]).take(FIELDS) {
        (fields[count], count, start) = (&line[start..end], count + 1, end + 1);
    }
    if count < FIELDS {
        return Err(format!(
            "a SAM record has {FIELDS} fields, and this has {count}; the file may be truncated"
        ));
    }
    let [_, flags, .., letters, qualities] = fields;
    let flags =
        str::from_utf8(flags).ok().and_then(|flags| flags.parse().ok()).ok_or("the flag is not a number")?;
    let letters = if letters == b"*" { &[] } else { letters };
    if qualities != b"*" && qualities.len() != letters.len() {
        return Err(format!(
            "{} bases but {} quality values; the file may be truncated",
            letters.len(),
            qualities.len()
        ));
    }
    if !is_primary(flags) {
        return Ok(false);
    }
    let first = codes.len();
    codes.resize(first + letters.len(), X);
    match &letters[translator.run(letters, &mut codes[first..]).read..] {
        [] => undo_reversal(flags, &mut codes[first..]),
        [b'=', ..] => return Err(EQUALS_SIGN.into()),
        rest => return Err(fault::bad_letter(rest)),
    }
    Ok(true)
}
