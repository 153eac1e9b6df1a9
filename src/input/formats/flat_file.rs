//! What GenBank and EMBL share: records of annotation lines, then numbered lines of bases, then `//`.
//!
//! A line means what the lines before it say, so a chunk is parsed as it is cut.

use std::io;
use std::ops::Range;

use super::fault::{self, Fault};
use super::format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
use super::text_chunks::{after_last_line, read_chunk};
use crate::dna::alphabet::{self, INVALID, X};
use crate::dna::{Block, Span};
use crate::input::decode::Content;
use crate::input::lines::{line_at, significant};

/// What tells one of the two formats from the other.
pub struct Dialect {
    pub name: &'static str,
    /// Reads a line that starts a record.
    pub first_line: fn(&str) -> Option<Annotation>,
    /// Reads a later line, and tells whether the bases follow it.
    pub next_line: fn(&mut Annotation, &[u8]) -> bool,
    /// Whether a line starts a title that is no part of any record.
    pub starts_title: fn(&[u8]) -> bool,
}

/// What a record says of its sequence.
#[derive(Default)]
pub struct Annotation {
    pub locus: String,
    pub accession: Option<String>,
    /// As written: `U49845.1`, or only `1`.
    pub version: Option<String>,
    pub length: StatedLength,
    pub is_circular: bool,
    pub is_protein: bool,
    pub in_features: bool,
    /// Whether the last line ended inside a quoted qualifier.
    pub in_quotes: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum StatedLength {
    #[default]
    Unknown,
    Bases(u64),
    /// A long name has run into the number, as Prokka writes it.
    EndOfLocus,
}

impl Annotation {
    fn id(&self, file_stem: &str) -> String {
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let name = self.accession.as_deref().unwrap_or(&self.locus);
        match self.version.as_deref() {
            _ if name.is_empty() => file_stem.to_owned(),
            Some(version) if is_number(version) => format!("{name}.{version}"),
            Some(version) if version.rsplit_once('.').is_some_and(|(_, end)| is_number(end)) => {
                version.to_owned()
            }
            _ => name.to_owned(),
        }
    }

    fn check_length(&self, bases: u64) -> Result<(), String> {
        let cause = match self.length {
            _ if bases == 0 => return Err(NO_SEQUENCE.into()),
            StatedLength::Bases(stated) if stated != bases => format!("says {stated}"),
            StatedLength::EndOfLocus if !self.locus.ends_with(&bases.to_string()) => {
                "gives another length".into()
            }
            _ => return Ok(()),
        };
        Err(format!("the record has {bases} bases, but its first line {cause}; it was cut or edited"))
    }
}

/// The first word of a field, unless it is what programs write when they have none.
pub fn stated_word(field: &[u8]) -> Option<String> {
    let word = crate::dna::text::id(field).trim_end_matches(';').to_owned();
    let is_placeholder = word.starts_with(['.', '<', '*'])
        || ["", "XXX"].contains(&&word[..])
        || word.eq_ignore_ascii_case("unknown");
    (!is_placeholder).then_some(word)
}

const NO_SEQUENCE: &str = "the record has no sequence, only annotation; download it again with its bases";
const NO_END: &str = "the record does not end with a line of '//'; the file may be truncated";

pub fn open(dialect: &'static Dialect, settings: &ReadSettings) -> Box<dyn SequenceFormat> {
    Box::new(FlatFile {
        dialect,
        settings: settings.clone(),
        section: FlatSection::BetweenRecords,
        record: Annotation::default(),
        bases: 0,
        has_warned: false,
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FlatSection {
    BetweenRecords,
    Title,
    Annotation,
    Bases,
}

struct FlatFile {
    dialect: &'static Dialect,
    settings: ReadSettings,
    section: FlatSection,
    /// The current record, and its bases so far.
    record: Annotation,
    bases: u64,
    has_warned: bool,
}

impl SequenceFormat for FlatFile {
    fn info(&self) -> FormatInfo {
        FormatInfo::text(self.dialect.name, "record")
    }

    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk> {
        block.clear();
        block.codes.resize(self.settings.headroom, X);
        let continues_record = self.section == FlatSection::Bases;
        if continues_record {
            block.spans.push(Span::whole(block.codes.len()..block.codes.len(), 0..0));
        }
        // Ids go after the file's own text, so that a record's text stays in one piece.
        let (mut ids, mut lines, mut more) = (Vec::new(), 0, Vec::new());
        let taken = loop {
            read_chunk(content, &mut more, self.settings.size, after_last_line)?;
            let start = block.text.len();
            block.text.extend_from_slice(&more);
            let taken = self.take_lines(block, start, &mut ids, &mut lines);
            if taken.is_ok() && self.is_in_record() && content.has_ended {
                lines -= 1;
                break Err(NO_END.to_owned());
            } else if taken.is_err() || !(self.settings.whole_records && self.is_in_record()) {
                break taken;
            }
        };
        for (span, id) in block.spans.iter_mut().skip(continues_record.into()).zip(ids) {
            span.header = push_id(&mut block.text, &id);
        }
        block.seal();
        let parsed = taken
            .map(|()| Parsed {
                lines: lines as u64,
                unfinished: 0,
                continues_record,
                ends_record: self.section != FlatSection::Bases,
            })
            .map_err(|cause| {
                let id = if self.is_in_record() { self.id() } else { String::new() };
                Fault { line: Some(lines), header: Some(push_id(&mut block.text, &id)), cause }
            });
        Ok(Chunk::already_parsed(parsed, content.has_ended))
    }
}

fn push_id(text: &mut Vec<u8>, id: &str) -> Range<usize> {
    text.extend_from_slice(id.as_bytes());
    text.len() - id.len()..text.len()
}

impl FlatFile {
    fn id(&self) -> String {
        self.record.id(&self.settings.stem)
    }

    fn is_in_record(&self) -> bool {
        matches!(self.section, FlatSection::Annotation | FlatSection::Bases)
    }

    /// Takes the block's text from `start` on, counting its lines up to any faulty one.
    fn take_lines(
        &mut self,
        block: &mut Block,
        mut start: usize,
        ids: &mut Vec<String>,
        lines: &mut i64,
    ) -> Result<(), String> {
        let Block { text, codes, spans, originals, .. } = block;
        while start < text.len() {
            let (line, next) = line_at(text, start);
            let (line, end) = (&text[line], next.unwrap_or(text.len()));
            let is_end_mark = line.trim_ascii() == b"//";
            match self.section {
                FlatSection::BetweenRecords | FlatSection::Title => {
                    self.take_outer_line(significant(line))?;
                    originals
                        .extend((self.is_in_record() && self.settings.whole_records).then_some(start..end));
                }
                FlatSection::Annotation if is_end_mark => return Err(NO_SEQUENCE.into()),
                FlatSection::Annotation => {
                    if self.take_annotation(line)? {
                        spans.push(Span {
                            circular: self.record.is_circular,
                            ..Span::whole(codes.len()..codes.len(), 0..0)
                        });
                        ids.push(self.id());
                    }
                }
                FlatSection::Bases if is_end_mark => {
                    self.record.check_length(self.bases)?;
                    codes.push(X);
                    if let Some(original) = originals.last_mut() {
                        original.end = end;
                    }
                    self.section = FlatSection::BetweenRecords;
                }
                FlatSection::Bases => {
                    self.take_bases(line, codes)?;
                    let span = spans.last_mut().expect("the bases have a span");
                    *span =
                        Span { circular: span.circular, ..Span::whole(span.codes.start..codes.len(), 0..0) };
                }
            }
            (start, *lines) = (end, *lines + 1);
        }
        Ok(())
    }

    fn first_line(&self, line: &[u8]) -> Option<Annotation> {
        line.first().filter(|byte| byte.is_ascii_uppercase())?;
        (self.dialect.first_line)(&crate::dna::text::decode(line))
    }

    fn take_outer_line(&mut self, line: &[u8]) -> Result<(), String> {
        if let Some(record) = self.first_line(line) {
            (self.record, self.bases, self.section) = (record, 0, FlatSection::Annotation);
        } else if (self.dialect.starts_title)(line) {
            self.section = FlatSection::Title;
        } else if !line.is_empty() && self.section != FlatSection::Title {
            return Err(format!("this line belongs to no {} record; remove it", self.dialect.name));
        }
        Ok(())
    }

    /// Tells whether the bases start.
    fn take_annotation(&mut self, line: &[u8]) -> Result<bool, String> {
        if self.first_line(line).is_some_and(|next| next.length != StatedLength::Unknown) {
            return Err(NO_END.into());
        } else if !(self.dialect.next_line)(&mut self.record, line) {
            return Ok(false);
        } else if self.record.is_protein {
            return Err("the record is protein, and dnasift reads only DNA and RNA".into());
        }
        let Annotation { length, accession, locus, .. } = &self.record;
        if *length == StatedLength::EndOfLocus
            && accession.is_none()
            && !std::mem::replace(&mut self.has_warned, true)
        {
            self.settings.monitor.warn(format_args!(
                "{}: in a LOCUS line the name runs into the length, so the id is both: '{locus}'",
                self.settings.file
            ));
        }
        self.section = FlatSection::Bases;
        Ok(true)
    }

    fn take_bases(&mut self, line: &[u8], codes: &mut Vec<u8>) -> Result<(), String> {
        let before = codes.len();
        for (at, &byte) in line.iter().enumerate() {
            // These formats write every base in lower case, which is no mask.
            match alphabet::code(byte) {
                INVALID if matches!(byte, b' ' | b'\t' | b'0'..=b'9') => {}
                INVALID if self.first_line(line).is_some() => return Err(NO_END.into()),
                INVALID => return Err(fault::bad_letter(&line[at..])),
                code => codes.push(code),
            }
        }
        self.bases += (codes.len() - before) as u64;
        Ok(())
    }
}
