//! The cuts of one block, on their way from a worker to the sink.

use std::ops::Range;

use crate::Result;
use crate::dna::{Block, RecordInfo, Totals, alphabet};
use crate::search::BlockSearcher;

/// The bases of its record before it, and the enzyme that makes it.
pub type Cut = (u64, usize);

#[derive(Default)]
pub struct CutBatch {
    pub read: Totals,
    spans: Vec<SpanEnds>,
    ids: String,
    cuts: Vec<Cut>,
    letters: Vec<u8>,
}

/// A span, and where its share of each list ends.
struct SpanEnds {
    record: RecordInfo<'static>,
    positions: Range<u64>,
    id: usize,
    cuts: usize,
    letters: usize,
}

/// A stretch of a record.
pub struct CutSpan<'a> {
    pub record: RecordInfo<'a>,
    pub positions: Range<u64>,
    pub cuts: &'a [Cut],
    /// Empty unless the fragments are written as FASTA.
    pub letters: &'a [u8],
}

impl CutBatch {
    pub fn of(block: &Block, searcher: &mut BlockSearcher, keeps_letters: bool) -> Result<Self> {
        let (mut batch, mut places) = (Self { read: block.totals(), ..Self::default() }, Vec::new());
        searcher.search(block, |span, cuts| {
            places.extend(cuts.iter().map(|cut| cut.range().start));
            batch
                .cuts
                .extend(cuts.iter().map(|cut| (span.position_of(cut.range().start), cut.label.motif())));
            Ok(())
        })?;
        for span in &block.spans {
            batch.ids.push_str(&block.id(span));
            if keeps_letters {
                alphabet::spell(&block.codes[span.own.clone()], false, &mut batch.letters);
            }
            let (id, cuts, letters) =
                (batch.ids.len(), places.partition_point(|&at| at < span.own.end), batch.letters.len());
            batch.spans.push(SpanEnds {
                record: RecordInfo::of(span, ""),
                positions: span.positions(),
                id,
                cuts,
                letters,
            });
        }
        Ok(batch)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.spans[..]) + self.ids.len() + size_of_val(&self.cuts[..]) + self.letters.len()
    }

    pub fn spans(&self) -> impl Iterator<Item = CutSpan<'_>> {
        let mut starts = (0, 0, 0);
        self.spans.iter().map(move |span| {
            let (id, cuts, letters) = std::mem::replace(&mut starts, (span.id, span.cuts, span.letters));
            CutSpan {
                record: RecordInfo { id: &self.ids[id..span.id], ..span.record },
                positions: span.positions.clone(),
                cuts: &self.cuts[cuts..span.cuts],
                letters: &self.letters[letters..span.letters],
            }
        })
    }
}
