//! Stretches of the stored text as a source of blocks.

use std::ops::Range;

use super::Index;
use crate::Result;
use crate::dna::{Block, Cutter, Shape, packed};
use crate::input::Source;
use crate::pipeline::{self, Flow, Outbox};

/// The positions of an index at which hits are looked for.
pub struct Regions<'a> {
    pub(super) index: &'a Index,
    /// Sorted and apart.
    pub(super) starts: Vec<Range<usize>>,
}

impl Source for Regions<'_> {
    fn run<W: Send, T: Send>(
        &self,
        shape: &Shape,
        workers: &mut [W],
        work: impl Fn(&mut W, &Block, &Outbox<T>) -> Result<()> + Sync,
        sink: impl FnMut(T) -> Result<Flow> + Send,
    ) -> Result<()> {
        let (catalog, text) = (self.index.catalog(), self.index.text());
        let mut pieces = self.starts.iter().flat_map(|range| pipeline::pieces(range.clone(), shape.size));
        let next = |_: &mut _| {
            let (mut job, mut size) = (Vec::new(), 0);
            while let Some(piece) = (size < shape.size).then(|| pieces.next()).flatten() {
                // A span costs about as much as some dozens of bases.
                size += shape.before + piece.len() + shape.after + 64;
                job.push(piece);
            }
            (!job.is_empty()).then_some(job)
        };
        let cut = |(worker, block): &mut (&mut W, Block), job: Vec<Range<usize>>, outbox: &Outbox<T>| {
            let mut cutter = Cutter::new(shape, block, |block| work(worker, block, outbox));
            for piece in job {
                for number in catalog.number_at(piece.start)..catalog.len() {
                    let bases = catalog.bases(number);
                    if bases.start >= piece.end {
                        break;
                    }
                    let [start, end] = [piece.start, piece.end]
                        .map(|at| (at.clamp(bases.start, bases.end) - bases.start) as u64);
                    cutter.push(&catalog.record(number), start..end, |range, codes| {
                        let (first, filled) = (bases.start + range.start as usize, codes.len());
                        packed::unpack(text.words, first..bases.start + range.end as usize, codes);
                        catalog.restore(first, &mut codes[filled..]);
                        Ok(())
                    })?;
                }
            }
            cutter.flush()
        };
        let mut workers: Vec<_> = workers.iter_mut().map(|worker| (worker, Block::default())).collect();
        pipeline::ordered(&mut workers, next, cut, sink)
    }
}
