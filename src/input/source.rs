//! Anything that yields blocks: files, an index, or letters in memory.

use crate::Result;
use crate::dna::{Block, Cutter, Record, Shape, alphabet};
use crate::pipeline::{self, Flow, Outbox};

pub trait Source {
    /// Runs `work` on every block, one thread for each of the `workers`, and gives what it sends
    /// to `sink` in the order of the input.
    fn run<W: Send, T: Send>(
        &self,
        shape: &Shape,
        workers: &mut [W],
        work: impl Fn(&mut W, &Block, &Outbox<T>) -> Result<()> + Sync,
        sink: impl FnMut(T) -> Result<Flow> + Send,
    ) -> Result<()>;
}

/// One unnamed record, searched on the calling thread. A byte that is no sequence letter is X.
pub struct Letters<'a>(pub &'a [u8]);

impl Source for Letters<'_> {
    fn run<W: Send, T: Send>(
        &self,
        shape: &Shape,
        workers: &mut [W],
        work: impl Fn(&mut W, &Block, &Outbox<T>) -> Result<()> + Sync,
        sink: impl FnMut(T) -> Result<Flow> + Send,
    ) -> Result<()> {
        let mut job =
            Some(Record { id: "", number: 0, input: 0, length: self.0.len() as u64, continues: false });
        let cut = |worker: &mut W, record: Record, outbox: &Outbox<T>| {
            let mut block = Block::default();
            let mut cutter = Cutter::new(shape, &mut block, |block| work(worker, block, outbox));
            cutter.push(&record, 0..record.length, |range, codes| {
                codes.extend(alphabet::lenient_codes(&self.0[range.start as usize..range.end as usize]));
                Ok(())
            })?;
            cutter.flush()
        };
        pipeline::ordered(&mut workers[..1], |_| job.take(), cut, sink)
    }
}
