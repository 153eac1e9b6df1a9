//! The options of a search for tandem repeats.

use super::detect::{self, Findings, RunDetector};
use super::join::Joiner;
use super::limits::TandemLimits;
use super::repeat::TandemRepeat;
use crate::dna::{Block, BlockShape, Totals};
use crate::input::Stream;
use crate::pipeline::{self, Letters, MORE, Outbox, Source};
use crate::{Error, Input, Monitor, Result};

const MAX_PERIOD: usize = 100;

/// Finds each perfect run of a short unit that can't be extended, under its shortest period.
///
/// ```
/// let runs = dnasift::TandemFinder::new().find(b"CTGTGTGTGTGTGTC")?;
/// assert_eq!((runs[0].range(), runs[0].unit(), runs[0].copies()), (1..14, "TG", 6));
/// assert_eq!(runs[0].canonical_unit(), "AC");
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TandemFinder {
    limits: TandemLimits,
    /// The bytes of a block, where that is not the usual.
    pub(crate) block_size: Option<usize>,
}

impl Default for TandemFinder {
    fn default() -> Self {
        Self { limits: TandemLimits { max_period: 6, min_length: 12, min_copies: 3 }, block_size: None }
    }
}

impl TandemFinder {
    /// Periods of up to 6, in runs of at least 12 bases and 3 copies.
    pub fn new() -> Self {
        Self::default()
    }

    /// The longest unit: 1 to 100 bases.
    pub fn max_period(mut self, bases: usize) -> Self {
        self.limits.max_period = bases;
        self
    }

    /// The shortest run, with any partial last copy.
    pub fn min_length(mut self, bases: u64) -> Self {
        self.limits.min_length = bases;
        self
    }

    /// The fewest whole copies: 2 or more.
    pub fn min_copies(mut self, copies: u64) -> Self {
        self.limits.min_copies = copies;
        self
    }

    /// The runs of one sequence, by start and end. It fails if an option is out of its range.
    pub fn find(&self, sequence: &[u8]) -> Result<Vec<TandemRepeat>> {
        let mut runs = Vec::new();
        self.visit(&Letters(sequence), |run| runs.push(run))?;
        Ok(runs)
    }

    /// Streams files on the threads of the current rayon pool, and calls `visit` with each run in order.
    pub fn scan(&self, inputs: &[Input], visit: impl FnMut(TandemRepeat) + Send) -> Result<()> {
        self.visit(&Stream::new(inputs, &Monitor::new())?, visit)
    }

    fn visit(&self, source: &dyn Source, mut visit: impl FnMut(TandemRepeat) + Send) -> Result<()> {
        let each = |run| {
            visit(run);
            Ok(())
        };
        self.runs(source, each).map(drop)
    }

    pub(crate) fn runs(
        &self,
        source: &dyn Source,
        mut visit: impl FnMut(TandemRepeat) -> Result<()> + Send,
    ) -> Result<Totals> {
        if !(1..=MAX_PERIOD).contains(&self.limits.max_period) || self.limits.min_copies < 2 {
            return Err(Error::request(
                "the longest period must be 1 to 100, and the fewest copies at least 2",
            ));
        }
        // A run that leaves its block is then longer than two of any period, so it is the only one.
        let mut shape = BlockShape::with_context(1, 2 * self.limits.max_period + detect::ERODED);
        shape.size = self.block_size.unwrap_or(shape.size);
        let (mut joiner, mut read) = (Joiner::default(), Totals::default());
        let work = |detector: &mut RunDetector, block: &Block, outbox: &Outbox<Findings>| {
            outbox.send(detector.search(&self.limits, block))
        };
        pipeline::process_blocks(source, &shape, &mut pipeline::workers(), work, |findings| {
            read += findings.read;
            let long_enough = |mut run: TandemRepeat| {
                run.record += source.records_before(run.input);
                if run.range.end - run.range.start >= self.limits.shortest(run.period()) {
                    visit(run)
                } else {
                    Ok(())
                }
            };
            joiner.take(findings, long_enough).and(MORE)
        })?;
        Ok(read)
    }
}
