//! Reading the inputs into the index's text and catalog.

use std::ops::Range;

use super::catalog::{CIRCULAR, Catalog, RecordEntry, RunEntry, run_entry, run_of};
use super::text::{PackedReference, StoredText, near_stops};
use crate::Result;
use crate::dna::alphabet::{X, is_plain};
use crate::dna::{Block, BlockShape, Circles, Planes, packed};
use crate::input::Stream;
use crate::pipeline::{self, MORE, Outbox};
use crate::simd::Simd;

/// The codes that are packed at a time. It is fixed, so that the noise under Ns is the same
/// however the input was cut.
const STAGE: usize = 1 << 16;

#[derive(Default)]
pub struct Reference {
    pub records: Vec<RecordEntry>,
    pub ids: Vec<u8>,
    pub runs: Vec<RunEntry>,
    pub words: Vec<u64>,
    pub stops: Vec<u64>,
    pub len: usize,
    near_stops: Vec<u64>,
    /// The codes that are not packed yet.
    staged: Vec<u8>,
}

/// A block's share of the reference, with places counted from its own start.
#[derive(Default)]
struct BlockShare {
    codes: Vec<u8>,
    records: Vec<RecordEntry>,
    ids: Vec<u8>,
    runs: Vec<(Range<usize>, u8)>,
}

impl BlockShare {
    fn of(block: &Block) -> Self {
        let mut share = Self::default();
        for span in &block.spans {
            let codes = &block.codes[span.own.clone()];
            let mut at = 0;
            while let Some(start) = first_ambiguous(&codes[at..]).map(|skipped| at + skipped) {
                at = start + codes[start..].iter().take_while(|&&code| code == codes[start]).count();
                share.runs.push((share.codes.len() + start..share.codes.len() + at, codes[start]));
            }
            share.codes.extend_from_slice(codes);
            if !span.continues {
                share.codes.push(X);
                share.ids.extend_from_slice(block.id(span).as_bytes());
                let input = u64::from(span.input) + if span.circular { CIRCULAR } else { 0 };
                share.records.push([share.codes.len() as u64, share.ids.len() as u64, input]);
            }
        }
        share
    }
}

fn first_ambiguous(codes: &[u8]) -> Option<usize> {
    // Comparisons over a whole chunk, with no early exit, are vectorised.
    let is_clean = |chunk: &&[u8; 32]| {
        chunk.iter().fold(true, |clean, &code| clean & (code != 0) & (code & code.wrapping_sub(1) == 0))
    };
    let clean = 32 * codes.as_chunks().0.iter().take_while(is_clean).count();
    codes[clean..].iter().position(|&code| !is_plain(code)).map(|skipped| clean + skipped)
}

impl Reference {
    /// Reads a stream. `check` hears of the memory taken so far, and can refuse to go on.
    pub fn read(stream: &Stream, check: impl Fn(u64) -> Result<()> + Sync) -> Result<Self> {
        Self::read_with(stream, None, |reference, _| check(reference.memory()))
    }

    /// Reads a stream. `check` is given the reference so far, and what `extract` makes of the last
    /// block, which then has its [`Block::letters`].
    pub fn read_with(
        stream: &Stream,
        extract: Option<fn(&Block) -> Vec<u8>>,
        mut check: impl FnMut(&Self, &[u8]) -> Result<()> + Send,
    ) -> Result<Self> {
        let mut reference = Self::default();
        let work = |(): &mut (), block: &Block, outbox: &Outbox<(BlockShare, Vec<u8>)>| {
            let (share, extracted) =
                (BlockShare::of(block), extract.map_or_else(Vec::new, |extract| extract(block)));
            let bytes = share.codes.len() + extracted.len();
            outbox.send_sized((share, extracted), bytes)
        };
        let shape = BlockShape {
            keeps_letters: extract.is_some(),
            circles: Circles::default(),
            ..BlockShape::with_context(0, 0)
        };
        pipeline::process_blocks(stream, &shape, &mut pipeline::workers(), work, |(share, extracted)| {
            reference.append(share);
            check(&reference, &extracted).and(MORE)
        })?;
        reference.pack(reference.staged.len());
        reference.near_stops = near_stops(&reference.packed().catalog);
        Ok(reference)
    }

    pub fn text(&self) -> StoredText<'_> {
        StoredText { words: &self.words, stops: &self.stops, near_stops: &self.near_stops, limit: self.len }
    }

    pub fn memory(&self) -> u64 {
        self.packed().memory()
    }

    pub fn packed(&self) -> PackedReference<'_> {
        PackedReference {
            catalog: Catalog { records: &self.records, ids: &self.ids, runs: &self.runs },
            text: self.text(),
        }
    }

    fn append(&mut self, share: BlockShare) {
        let (len, ids) = (self.len as u64, self.ids.len() as u64);
        self.records
            .extend(share.records.iter().map(|&[end, id_end, input]| [len + end, ids + id_end, input]));
        self.ids.extend(share.ids);
        for (run, code) in share.runs {
            let run = self.len + run.start..self.len + run.end;
            let continued =
                self.runs.pop_if(|last| run_of(last).0.end == run.start && run_of(last).1 == code);
            self.runs
                .push(run_entry(continued.map_or(run.start, |last| run_of(&last).0.start)..run.end, code));
        }
        self.len += share.codes.len();
        self.staged.extend(share.codes);
        self.pack(self.staged.len() / STAGE * STAGE);
    }

    fn pack(&mut self, count: usize) {
        let (mut planes, mut words) = (Planes::default(), Vec::new());
        for codes in self.staged.drain(..count).as_slice().chunks(STAGE) {
            let filled = codes.len().div_ceil(64);
            planes.fill(codes, Simd::chosen());
            packed::pack(&planes, &mut words);
            self.words.extend(&words[..2 * filled]);
            self.stops.extend(planes.iter().take(filled).map(|word| !Planes::plain(word)));
        }
    }
}
