//! UCSC's 2bit. It is read from front to back, so that it can come from a pipe.

use std::io::{self, Read};
use std::ops::Range;

use super::fault::Fault;
use super::format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
use crate::dna::alphabet::{self, N, X};
use crate::dna::{Block, Span};
use crate::input::decode::Content;
use crate::ranges::join_ranges;

const SIGNATURE: u32 = 0x1a41_2743;
/// The bases of a line, where a record is turned into FASTA.
const WIDTH: usize = 60;

/// The codes of the four bases of each byte.
const UNPACKED: [[u8; 4]; 256] = {
    let (mut table, mut at) = ([[X; 4]; 256], 0);
    while at < 4 * 256 {
        let (byte, place) = (at / 4, at % 4);
        table[byte][place] = alphabet::code(b"TCAG"[(byte >> (6 - 2 * place)) & 3]);
        at += 1;
    }
    table
};

pub fn detect(start: &[u8], settings: &ReadSettings) -> Option<Box<dyn SequenceFormat>> {
    let is_big_endian = start.starts_with(&SIGNATURE.to_be_bytes());
    let two_bit = || TwoBit {
        settings: settings.clone(),
        is_big_endian,
        offset: 0,
        bytes: Vec::new(),
        listed: Vec::new(),
        name: Vec::new(),
        record: PackedRecord::default(),
    };
    (is_big_endian || start.starts_with(&SIGNATURE.to_le_bytes())).then(|| Box::new(two_bit()) as _)
}

struct TwoBit {
    settings: ReadSettings,
    is_big_endian: bool,
    /// How many bytes have been read, and the last of them.
    offset: u64,
    bytes: Vec<u8>,
    /// The offset and the name of each record that is still to come, the next one last.
    listed: Vec<(u64, Vec<u8>)>,
    /// The current record.
    name: Vec<u8>,
    record: PackedRecord,
}

#[derive(Default)]
struct PackedRecord {
    /// The positions that are still to be read.
    unread: Range<usize>,
    /// The runs of N and of lower case: sorted, and apart.
    gaps: Vec<Range<usize>>,
    masks: Vec<Range<usize>>,
}

/// Why a record can't be read.
enum Unreadable {
    Io(io::Error),
    Damaged(&'static str),
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

const CUT_SHORT: Unreadable = Unreadable::Damaged("the file ends too early; it is truncated or damaged");
const WRONG_LENGTH: Unreadable = Unreadable::Damaged(
    "the record does not end where the file's index says; the file is damaged, or was joined to another",
);

impl SequenceFormat for TwoBit {
    fn read_header(&mut self, content: &mut Content) -> io::Result<u64> {
        self.read_index(content).map(|()| 0).map_err(|error| match error {
            Unreadable::Io(error) => error,
            Unreadable::Damaged(cause) => {
                io::Error::new(io::ErrorKind::InvalidData, format!("in the 2bit index, {cause}"))
            }
        })
    }

    fn info(&self) -> FormatInfo {
        FormatInfo::text("FASTA", "record")
    }

    fn next_chunk(&mut self, content: &mut Content, block: &mut Block) -> io::Result<Chunk> {
        block.clear();
        block.codes.resize(self.settings.headroom, X);
        let continues_record = !self.record.unread.is_empty();
        let parsed = match self.fill(content, block) {
            Ok(()) => Ok(Parsed {
                lines: 0,
                unfinished: 0,
                continues_record,
                ends_record: self.record.unread.is_empty(),
            }),
            Err(Unreadable::Io(error)) => return Err(error),
            Err(Unreadable::Damaged(cause)) => {
                block.text.clone_from(&self.name);
                Err(Fault { line: None, header: Some(0..self.name.len()), cause: cause.into() })
            }
        };
        block.seal();
        Ok(Chunk::already_parsed(parsed, self.has_ended()))
    }
}

impl TwoBit {
    fn has_ended(&self) -> bool {
        self.record.unread.is_empty() && self.listed.is_empty()
    }

    /// The next bytes. Their buffer grows as the file fills it, whatever a length claims.
    fn read(&mut self, content: &mut Content, count: usize) -> Result<&[u8], Unreadable> {
        self.bytes.clear();
        self.bytes.reserve(count.min(self.settings.size));
        self.offset += content.take(count as u64).read_to_end(&mut self.bytes)? as u64;
        if self.bytes.len() == count { Ok(&self.bytes) } else { Err(CUT_SHORT) }
    }

    fn numbers(&mut self, content: &mut Content, count: usize) -> Result<Vec<usize>, Unreadable> {
        let decode = if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        Ok(self.read(content, 4 * count)?.as_chunks().0.iter().map(|&bytes| decode(bytes) as usize).collect())
    }

    fn number(&mut self, content: &mut Content) -> Result<usize, Unreadable> {
        Ok(self.numbers(content, 1)?[0])
    }

    fn read_index(&mut self, content: &mut Content) -> Result<(), Unreadable> {
        let header = self.numbers(content, 4)?;
        let (version, records) = (header[1], header[2]);
        if version > 1 {
            return Err(Unreadable::Damaged(
                "the version is neither 0 nor 1; convert the file with `twoBitToFa`",
            ));
        }
        for _ in 0..records {
            let length = self.read(content, 1)?[0];
            let name = self.read(content, length.into())?.to_vec();
            // Version 1 has offsets of 64 bits.
            let mut halves = self.numbers(content, 1 + version)?;
            if !self.is_big_endian {
                halves.reverse();
            }
            self.listed.push((halves.iter().fold(0, |offset, &half| offset << 32 | half as u64), name));
        }
        self.listed.sort_by_key(|&(offset, _)| std::cmp::Reverse(offset));
        self.check_next(content).map_err(|error| match error {
            Unreadable::Damaged(_) => {
                Unreadable::Damaged("the first record is not where it should be; the file is damaged")
            }
            error => error,
        })
    }

    /// The next record, or the file's end, must come right here.
    fn check_next(&mut self, content: &mut Content) -> Result<(), Unreadable> {
        let is_there = match self.listed.last() {
            Some(&(offset, _)) => offset == self.offset,
            // Some files have been given a final newline, or padding.
            None => {
                let is_padding = |byte: &io::Result<u8>| matches!(byte, Ok(0 | b'\n' | b'\r'));
                io::BufReader::new(content).bytes().find(|byte| !is_padding(byte)).transpose()?.is_none()
            }
        };
        if is_there { Ok(()) } else { Err(WRONG_LENGTH) }
    }

    fn read_runs(&mut self, content: &mut Content, length: usize) -> Result<Vec<Range<usize>>, Unreadable> {
        let count = self.number(content)?;
        let numbers = self.numbers(content, 2 * count)?;
        let (starts, sizes) = numbers.split_at(count);
        let mut runs: Vec<_> = starts.iter().zip(sizes).map(|(&start, size)| start..start + size).collect();
        if runs.iter().any(|run| run.end > length) {
            return Err(Unreadable::Damaged(
                "a run of N or of lower case lies outside the record; the file is damaged",
            ));
        }
        // A reader holds its lane, so it must not wait for other threads to sort.
        runs.sort_unstable_by_key(|run| run.start);
        join_ranges(&mut runs, 0);
        Ok(runs)
    }

    fn fill(&mut self, content: &mut Content, block: &mut Block) -> Result<(), Unreadable> {
        let full = block.codes.len() + self.settings.size;
        while !self.has_ended() && block.codes.len() < full {
            let start = block.text.len();
            if self.record.unread.is_empty() {
                self.name = self.listed.pop().expect("the file has not ended").1;
                let length = self.number(content)?;
                let (gaps, masks) = (self.read_runs(content, length)?, self.read_runs(content, length)?);
                self.number(content)?;
                self.record = PackedRecord { unread: 0..length, gaps, masks };
            }
            block.text.extend([b">", &self.name[..], b"\n"].concat());
            let first = block.codes.len();
            let most =
                if self.settings.whole_records { usize::MAX } else { (full - first).next_multiple_of(4) };
            self.read_bases(content, most, block)?;
            block.spans.push(Span::whole(first..block.codes.len(), start + 1..start + 1 + self.name.len()));
            block.originals.push(start..block.text.len());
            block.codes.push(X);
            if self.record.unread.is_empty() {
                self.check_next(content)?;
            }
        }
        Ok(())
    }

    /// Appends the codes of the record's next bases, and for a consumer of whole records their lines.
    fn read_bases(
        &mut self,
        content: &mut Content,
        most: usize,
        block: &mut Block,
    ) -> Result<(), Unreadable> {
        let (first, count) = (block.codes.len(), self.record.unread.len().min(most));
        let positions = self.record.unread.start..self.record.unread.start + count;
        self.record.unread.start = positions.end;
        let packed = self.read(content, count.div_ceil(4))?;
        block.codes.extend(packed.iter().flat_map(|&byte| UNPACKED[usize::from(byte)]));
        block.codes.truncate(first + count);
        let codes = &mut block.codes[first..];
        parts_within(&self.record.gaps, &positions).for_each(|gap| codes[gap].fill(N));
        if self.settings.whole_records {
            let mut letters = Vec::new();
            alphabet::spell(codes, false, &mut letters);
            parts_within(&self.record.masks, &positions)
                .for_each(|mask| letters[mask].make_ascii_lowercase());
            for line in letters.chunks(WIDTH) {
                block.text.extend_from_slice(line);
                block.text.push(b'\n');
            }
        }
        if self.settings.translator.skip_lowercase {
            parts_within(&self.record.masks, &positions).for_each(|mask| codes[mask].fill(X));
        }
        Ok(())
    }
}

/// The parts of the runs that lie in a window, counted from its start.
fn parts_within(runs: &[Range<usize>], window: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let inside = runs[runs.partition_point(|run| run.end <= window.start)..]
        .iter()
        .take_while(|run| run.start < window.end);
    inside.map(|run| run.start.saturating_sub(window.start)..run.end.min(window.end) - window.start)
}
