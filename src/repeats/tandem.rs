//! Perfect tandem repeats, streaming. Workers [`detect`] the runs that start in their blocks, and
//! those that leave a block are [`join`]ed in order.

mod detect;
mod join;

use std::ops::Range;

use crate::dna::{Block, Shape, Totals, alphabet};
use crate::input::{Letters, Source, Stream};
use crate::pipeline::{self, MORE, Outbox};
use crate::{Error, Input, Result};
use detect::{Detector, Findings};
use join::Joiner;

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
    max_period: usize,
    min_length: u64,
    min_copies: u64,
    /// The bytes of a block, where that is not the usual.
    pub(super) block_size: Option<usize>,
}

/// A perfect run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TandemRepeat {
    seq_id: String,
    record: u64,
    pub(crate) input: u32,
    range: Range<u64>,
    unit: String,
}

impl Default for TandemFinder {
    fn default() -> Self {
        Self { max_period: 6, min_length: 12, min_copies: 3, block_size: None }
    }
}

impl TandemFinder {
    /// Periods of up to 6, in runs of at least 12 bases and 3 copies.
    pub fn new() -> Self {
        Self::default()
    }

    /// The longest unit: 1 to 100 bases.
    pub fn max_period(mut self, bases: usize) -> Self {
        self.max_period = bases;
        self
    }

    /// The shortest run, with any partial last copy.
    pub fn min_length(mut self, bases: u64) -> Self {
        self.min_length = bases;
        self
    }

    /// The fewest whole copies: 2 or more.
    pub fn min_copies(mut self, copies: u64) -> Self {
        self.min_copies = copies;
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
        self.visit(&Stream::quiet(inputs)?, visit)
    }

    fn visit(&self, source: &impl Source, mut visit: impl FnMut(TandemRepeat) + Send) -> Result<()> {
        let each = |run| {
            visit(run);
            Ok(())
        };
        self.runs(source, each).map(drop)
    }

    pub(crate) fn runs(
        &self,
        source: &impl Source,
        mut visit: impl FnMut(TandemRepeat) -> Result<()> + Send,
    ) -> Result<Totals> {
        if !(1..=MAX_PERIOD).contains(&self.max_period) || self.min_copies < 2 {
            return Err(Error::request(
                "the longest period must be 1 to 100, and the fewest copies at least 2",
            ));
        }
        // A run that leaves its block is then longer than two of any period, so it is the only one.
        let mut shape = Shape::with_context(1, 2 * self.max_period + detect::ERODED);
        shape.size = self.block_size.unwrap_or(shape.size);
        let (mut joiner, mut read) = (Joiner::default(), Totals::default());
        let work = |detector: &mut Detector, block: &Block, outbox: &Outbox<Findings>| {
            outbox.send(detector.search(self, block))
        };
        source.run(&shape, &mut pipeline::workers(), work, |findings| {
            read += findings.read;
            let long_enough = |run: TandemRepeat| {
                if run.range.end - run.range.start >= self.shortest(run.period()) {
                    visit(run)
                } else {
                    Ok(())
                }
            };
            joiner.take(findings, long_enough).and(MORE)
        })?;
        Ok(read)
    }

    /// The fewest bases of a run with this period.
    fn shortest(&self, period: usize) -> u64 {
        self.min_length.max(self.min_copies.saturating_mul(period as u64))
    }
}

impl TandemRepeat {
    /// The record's header up to its first white space. It is empty for a bare slice.
    pub fn seq_id(&self) -> &str {
        &self.seq_id
    }

    /// The record's number among all inputs, from 0.
    pub fn record(&self) -> u64 {
        self.record
    }

    /// The bases covered, with any partial last copy, from 0 and without the end.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }

    /// The run's first period.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// The length of the unit.
    pub fn period(&self) -> usize {
        self.unit.len()
    }

    /// The whole copies of the unit.
    pub fn copies(&self) -> u64 {
        (self.range.end - self.range.start) / self.period() as u64
    }

    /// The least rotation of the unit or of its reverse complement.
    pub fn canonical_unit(&self) -> String {
        let codes: Vec<u8> = alphabet::lenient_codes(self.unit.as_bytes()).collect();
        let mut twice = Vec::with_capacity(4 * codes.len());
        [false, false, true, true]
            .into_iter()
            .for_each(|reverse| alphabet::spell(&codes, reverse, &mut twice));
        let rotations = twice.chunks(2 * codes.len()).flat_map(|strand| strand.windows(codes.len()));
        rotations.min().unwrap_or_default().iter().copied().map(char::from).collect()
    }
}
