//! Anything that yields blocks: files, an index, or letters in memory.

use super::crew::{Job, RawSink, run_lanes};
use super::queue::LaneOrder;
use crate::Result;
use crate::dna::{Block, BlockBuilder, BlockShape};

/// What a worker does with each block of a job.
pub type BlockWork<'a> = dyn Fn(&Job, &Block) -> Result<()> + Sync + 'a;

pub trait Source: Sync {
    /// Runs `work` on every block, on up to `workers` threads, and gives what it sends to `sink`
    /// in the order of the input. [`super::process_blocks`] is the typed way to call this.
    fn run(&self, shape: &BlockShape, workers: usize, work: &BlockWork, sink: &mut RawSink) -> Result<()>;

    /// What to add to a span's `record` for its number among all inputs. It is known once a result
    /// of that input has reached the sink.
    fn records_before(&self, _input: u32) -> u64 {
        0
    }
}

/// One unnamed record, searched on the calling thread. A byte that is no sequence letter is X.
pub struct Letters<'a>(pub &'a [u8]);

impl Source for Letters<'_> {
    fn run(&self, shape: &BlockShape, _: usize, work: &BlockWork, sink: &mut RawSink) -> Result<()> {
        let cut = |job: &Job| {
            let mut block = Block::default();
            let mut builder = BlockBuilder::new(shape, &mut block, |block| work(job, block));
            builder.push_letters(self.0)?;
            builder.flush()
        };
        run_lanes(1, LaneOrder::OneByOne, 1, &cut, sink)
    }
}
