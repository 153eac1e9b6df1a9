//! The container: a header, sections, and a table of them at the end, so that it can be written
//! to a pipe. Every byte is under one checksum. `docs/index.md` spells the layout out.

use std::fmt::Display;
use std::ops::Range;

use bytemuck::{Pod, cast_slice};
use rayon::prelude::*;

use crate::Result;
use crate::input::INDEX_MAGIC;
use crate::output::Destination;

#[cfg(any(target_endian = "big", not(target_pointer_width = "64")))]
compile_error!("an index is read in place, which takes a little-endian 64-bit target");

/// The versions of the format. An index gets the oldest that can hold it, so that older releases
/// open it if they can.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Linear = 1,
    WithCircles = 2,
}

const NEWEST: u64 = Version::WithCircles as u64;
const END_MAGIC: &[u8; 8] = b"DSI end\n";
/// The header's size, and what the start of each section is a multiple of.
const ALIGNMENT: usize = 64;
/// The sections, the file's length, the checksum, and the end's magic.
const TRAILER: usize = 32;
/// A section's offset, length and checksum.
const ENTRY: usize = 24;

/// The sections that every index starts with.
#[derive(Clone, Copy)]
pub enum Section {
    Settings,
    Records,
    Ids,
    Runs,
    Text,
    Stops,
}

pub const FIXED_SECTIONS: usize = 6;
/// Each part then has its bounds, suffixes, nodes and prefix table.
pub const PART_SECTIONS: usize = 4;
const NAMES: [&str; FIXED_SECTIONS + PART_SECTIONS] =
    ["settings", "records", "ids", "runs", "text", "stops", "bounds", "suffixes", "nodes", "prefix table"];

fn header(version: Version) -> [u8; ALIGNMENT] {
    let mut header = [0; ALIGNMENT];
    header[..8].copy_from_slice(INDEX_MAGIC);
    header[8..16].copy_from_slice(&(version as u64).to_le_bytes());
    header
}

fn checksum(parts: &[&[u8]]) -> u64 {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize().into()
}

pub fn damaged(cause: impl Display) -> String {
    format!("the index is damaged: {cause}; build it again with `dnasift index`")
}

pub struct SectionWriter<'a, 'b> {
    pub out: &'a mut Destination<'b>,
    length: usize,
    table: Vec<u64>,
    version: Version,
}

impl<'a, 'b> SectionWriter<'a, 'b> {
    pub fn new(out: &'a mut Destination<'b>, version: Version) -> Result<Self> {
        out.write(&header(version))?;
        Ok(Self { out, length: ALIGNMENT, table: Vec::new(), version })
    }

    pub fn section<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        let bytes: &[u8] = cast_slice(items);
        let padding = &[0; ALIGNMENT][..bytes.len().next_multiple_of(ALIGNMENT) - bytes.len()];
        let write = || self.out.write(bytes).and_then(|()| self.out.write(padding));
        let (written, checksum) = rayon::join(write, || checksum(&[bytes, padding]));
        self.table.extend([self.length as u64, bytes.len() as u64, checksum]);
        self.length += bytes.len() + padding.len();
        written
    }

    pub fn finish(mut self) -> Result<()> {
        let sections = size_of_val(&self.table[..]) / ENTRY;
        self.table.extend([sections, self.length + sections * ENTRY + TRAILER].map(|number| number as u64));
        self.table.push(checksum(&[&header(self.version), cast_slice(&self.table)]));
        self.out.write(cast_slice(&self.table))?;
        self.out.write(END_MAGIC)
    }
}

pub struct Directory {
    pub version: Version,
    /// Where each section lies, and its checksum.
    sections: Vec<(Range<usize>, u64)>,
}

fn word(bytes: &[u8], index: usize) -> usize {
    bytemuck::pod_read_unaligned::<u64>(&bytes[8 * index..][..8]) as usize
}

impl Directory {
    pub fn read(file: &[u8]) -> Result<Self, String> {
        let cut_short = || {
            "the index is truncated or its end is damaged; copy it again, or build it again with `dnasift index`".to_owned()
        };
        if file.is_empty() || !INDEX_MAGIC.starts_with(&file[..file.len().min(8)]) {
            return Err(
                "this is not a dnasift index; if it holds sequences, search it with `dnasift scan`, \
                        or build an index of it with `dnasift index`"
                    .into(),
            );
        }
        let version = word(file.get(..16).ok_or_else(cut_short)?, 1) as u64;
        if version > NEWEST {
            return Err(format!(
                "the index has format version {version}, and this dnasift reads up to version {NEWEST}; use a newer dnasift, or build it again"
            ));
        }
        let trailer = file.get(ALIGNMENT..).and_then(<[u8]>::last_chunk::<TRAILER>).ok_or_else(cut_short)?;
        if !trailer.ends_with(END_MAGIC) || word(trailer, 1) != file.len() {
            return Err(cut_short());
        }
        let version =
            [Version::Linear, Version::WithCircles].into_iter().find(|&known| known as u64 == version);
        let sections = Self::table(file, word(trailer, 0), word(trailer, 2) as u64);
        let sound = version.zip(sections).map(|(version, sections)| Self { version, sections });
        sound.ok_or_else(|| damaged("its header or its table of sections is not as it was written"))
    }

    fn table(file: &[u8], sections: usize, expected: u64) -> Option<Vec<(Range<usize>, u64)>> {
        let end = file.len() - TRAILER;
        let start = end.checked_sub(sections.checked_mul(ENTRY)?)?;
        let is_whole = sections.checked_sub(FIXED_SECTIONS)? % PART_SECTIONS == 0;
        if !is_whole || checksum(&[&file[..ALIGNMENT], &file[start..end + 16]]) != expected {
            return None;
        }
        let mut next = ALIGNMENT;
        let entry = |entry: &[u8]| {
            let range = next..next
                .checked_add(word(entry, 1))
                .filter(|&end| end <= start && word(entry, 0) == next)?;
            next = range.end.next_multiple_of(ALIGNMENT);
            Some((range, word(entry, 2) as u64))
        };
        let entries = file[start..end].chunks(ENTRY).map(entry).collect::<Option<_>>()?;
        (next == start).then_some(entries)
    }

    pub fn len(&self) -> usize {
        self.sections.len()
    }

    pub fn end_of(&self, section: Section) -> usize {
        self.sections[section as usize].0.end
    }

    /// The whole items of a section.
    pub fn section<'a, T: Pod>(&self, file: &'a [u8], index: usize) -> &'a [T] {
        let bytes = &file[self.sections[index].0.clone()];
        cast_slice(&bytes[..bytes.len() - bytes.len() % size_of::<T>()])
    }

    pub fn verify(&self, file: &[u8], sections: Range<usize>) -> Result<(), String> {
        let is_changed = |&index: &usize| {
            let (range, expected) = &self.sections[index];
            checksum(&[&file[range.start..range.end.next_multiple_of(ALIGNMENT)]]) != *expected
        };
        let Some(index) = sections.into_par_iter().find_first(is_changed) else { return Ok(()) };
        let name = NAMES
            [index.checked_sub(FIXED_SECTIONS).map_or(index, |rest| FIXED_SECTIONS + rest % PART_SECTIONS)];
        Err(damaged(format_args!("section {} ({name}) does not match its checksum", index + 1)))
    }
}
