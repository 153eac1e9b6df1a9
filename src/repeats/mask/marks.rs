//! A bit for each position of a reference's text.

use std::ops::Range;

use crate::dna::packed;
use crate::index::{PackedReference, TextRanges};
use crate::{Monitor, Result, TandemFinder, TandemRepeat};

pub struct RepeatMarks(Vec<u64>);

impl RepeatMarks {
    pub fn new(positions: usize) -> Self {
        Self(vec![0; positions.div_ceil(64)])
    }

    pub fn mark(&mut self, range: Range<usize>) {
        range.for_each(|at| self.0[at / 64] |= 1 << (at % 64));
    }

    /// Marks the imperfect tandem arrays.
    pub fn mark_tandem(&mut self, reference: PackedReference, monitor: &Monitor) -> Result<()> {
        monitor.stage("finding tandem repeats")?;
        let mut mark = |repeat: TandemRepeat| {
            let first = reference.catalog.bases(repeat.record() as usize).start;
            self.mark(first + repeat.range().start as usize..first + repeat.range().end as usize);
        };
        TandemFinder::new()
            .imperfect(true)
            .search(&TextRanges::in_memory(reference).watched_by(monitor), &mut mark)
            .map(drop)
    }

    /// The marked stretches of a range.
    pub fn within(&self, mut range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let next = |mut at: usize, end: usize, flip: u64| {
            while at < end && packed::bits_from(&self.0, at) == flip {
                at += 64;
            }
            (at + (packed::bits_from(&self.0, at) ^ flip).trailing_zeros() as usize).min(end)
        };
        std::iter::from_fn(move || {
            let start = next(range.start, range.end, 0);
            range.start = next(start, range.end, u64::MAX);
            (start < range.end).then_some(start..range.start)
        })
    }
}
