//! What a sequence format implements.

use std::io;
use std::sync::Arc;

use super::fault::Fault;
use super::translate::Translator;
use crate::Monitor;
use crate::dna::Block;
use crate::input::decode::{Content, FileSlice};

/// The reader of one input.
pub trait SequenceFormat: Send {
    /// Reads what comes before the first record, and gives the lines of that.
    fn read_header(&mut self, _: &mut Content) -> io::Result<u64> {
        Ok(0)
    }

    fn info(&self) -> FormatInfo;

    /// Puts the next chunk of about [`ReadSettings::size`] bytes into the block's text. This runs
    /// on one thread at a time, so as much as possible is left to the chunk's `parse`.
    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk>;
}

#[derive(Clone)]
pub struct FormatInfo {
    /// The format of the records' original text.
    pub name: &'static str,
    /// What an error calls a record, if records have names of their own.
    pub record_noun: Option<&'static str>,
    /// For a consumer of whole records: what a file of them starts with.
    pub header: Arc<[u8]>,
    /// Whether such a file has no lines, and is always compressed.
    pub is_binary: bool,
}

impl FormatInfo {
    pub fn text(name: &'static str, record_noun: &'static str) -> Self {
        Self { name, record_noun: Some(record_noun), header: Arc::default(), is_binary: false }
    }
}

#[derive(Clone)]
pub struct ReadSettings {
    pub size: usize,
    /// The codes to leave free before a span that continues a record, for the end of its last span.
    pub headroom: usize,
    /// Whether chunks must end between records, and their blocks need [`Block::originals`].
    pub whole_records: bool,
    /// Whether blocks need [`Block::letters`].
    pub keeps_letters: bool,
    pub translator: Translator,
    /// The input's name, and the id of a record that has none.
    pub file: Arc<str>,
    pub stem: Arc<str>,
    /// The blank and comment lines that were dropped from the file's start.
    pub dropped_lines: u64,
    pub monitor: Monitor,
}

/// Fills a block's codes and spans from its text, and seals it. It is given scratch space.
pub type Parser = dyn Fn(&mut Block, &mut Vec<u8>) -> Result<Parsed, Fault>;

pub struct Chunk {
    /// The text, if it is still to be read.
    pub unread: Option<FileSlice>,
    pub is_last: bool,
    pub parse: Box<Parser>,
}

impl Chunk {
    /// For a format that has filled the block while it cut the chunk.
    pub fn already_parsed(parsed: Result<Parsed, Fault>, is_last: bool) -> Self {
        Self {
            unread: None,
            is_last: is_last || parsed.is_err(),
            parse: Box::new(move |_, _| parsed.clone()),
        }
    }
}

/// How a parsed chunk joins its neighbours.
#[derive(Clone, Copy, Debug)]
pub struct Parsed {
    pub lines: u64,
    /// The bytes at the text's end that start a record which is too incomplete to parse. They are
    /// put before the next chunk, which is then parsed again.
    pub unfinished: usize,
    /// Whether the first span has no header, and goes on from the last chunk's last span.
    pub continues_record: bool,
    /// Whether the last span is the end of its record.
    pub ends_record: bool,
}

impl Parsed {
    pub fn whole_records(lines: u64, unfinished: usize) -> Self {
        Self { lines, unfinished, continues_record: false, ends_record: true }
    }
}
