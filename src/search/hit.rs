//! Hits as the library gives them.

use std::ops::Range;

use super::{Finder, Match, Worker};
use crate::Result;
use crate::dna::{Block, Span, Strand, alphabet};
use crate::input::{Letters, Source};
use crate::pipeline::{self, MORE, Outbox};

/// A place where a motif occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    seq_id: String,
    record: u64,
    range: Range<u64>,
    strand: Strand,
    motif: usize,
    distance: u32,
    matched: String,
}

impl Hit {
    pub(crate) fn new(block: &Block, span: &Span, found: &Match) -> Self {
        let (start, strand) = (span.position_of(found.range().start), found.label.strand());
        let mut letters = Vec::new();
        alphabet::spell(&block.codes[found.range()], strand == Strand::Reverse, &mut letters);
        Self {
            seq_id: block.id(span).into_owned(),
            record: span.record,
            range: start..start + letters.len() as u64,
            strand,
            motif: found.label.motif(),
            distance: found.distance,
            matched: letters.into_iter().map(char::from).collect(),
        }
    }

    /// The record's header up to its first white space. It is empty for a bare slice.
    pub fn seq_id(&self) -> &str {
        &self.seq_id
    }

    /// The record's number among all inputs, from 0.
    pub fn record(&self) -> u64 {
        self.record
    }

    /// The bases covered on the forward strand, from 0 and without the end, as a slice is indexed.
    /// A table's `start` is one more, and its `end` the same.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }

    /// The strand that the motif reads along.
    pub fn strand(&self) -> Strand {
        self.strand
    }

    /// The motif's place among those that the scanner was built from.
    pub fn motif(&self) -> usize {
        self.motif
    }

    /// The mismatches or edits.
    pub fn distance(&self) -> usize {
        self.distance as usize
    }

    /// The bases covered, in upper case and in the motif's direction.
    pub fn matched(&self) -> &str {
        &self.matched
    }
}

/// Visits what `convert` makes of each match in a source, in order.
pub(crate) fn each_hit<F: Finder, H: Send>(
    finder: &F,
    source: &impl Source,
    convert: impl Fn(&Block, &Span, &Match) -> H + Sync,
    mut visit: impl FnMut(H) + Send,
) -> Result<()> {
    const BATCH: usize = 1024;
    let work = |worker: &mut Worker<F>, block: &Block, outbox: &Outbox<Vec<H>>| {
        let mut hits = Vec::new();
        worker.search(finder, block, |span, matches| {
            matches.iter().try_for_each(|found| {
                hits.push(convert(block, span, found));
                if hits.len() < BATCH { Ok(()) } else { outbox.send(std::mem::take(&mut hits)) }
            })
        })?;
        outbox.send(hits)
    };
    source.run(finder.shape(), &mut pipeline::workers(), work, |hits| {
        hits.into_iter().for_each(&mut visit);
        MORE
    })
}

pub(super) fn hits_in<H: Send>(
    finder: &impl Finder,
    sequence: &[u8],
    convert: impl Fn(&Block, &Span, &Match) -> H + Sync,
) -> Vec<H> {
    let mut hits = Vec::new();
    each_hit(finder, &Letters(sequence), convert, |hit| hits.push(hit))
        .expect("letters in memory can always be read");
    hits
}
