//! The options of a search for tandem repeats.

use super::detect::{self, Findings};
use super::imperfect;
use super::join::Joiner;
use super::limits::TandemLimits;
use super::repeat::{TandemRepeat, TandemSink};
use super::shifted::SelfComparison;
use crate::dna::{Block, BlockShape, Totals};
use crate::input::Stream;
use crate::pipeline::{self, Letters, MORE, Outbox, Source};
use crate::{Error, Input, Monitor, Result};

const MAX_PERFECT_PERIOD: usize = 100;
const MAX_IMPERFECT_PERIOD: usize = 10_000;

/// Finds each perfect run of a short unit that can't be extended, under its shortest period; or
/// with [`TandemFinder::imperfect`], arrays whose copies differ.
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
    pub(crate) is_imperfect: bool,
    min_period: usize,
    min_length: u64,
    min_score: u64,
    /// The defaults of these depend on the kind of repeat.
    max_period: Option<usize>,
    min_copies: Option<Vec<u64>>,
    /// The bytes of a block, where that is not the usual.
    pub(crate) block_size: Option<usize>,
}

impl Default for TandemFinder {
    fn default() -> Self {
        Self {
            is_imperfect: false,
            min_period: 1,
            min_length: 12,
            min_score: 50,
            max_period: None,
            min_copies: None,
            block_size: None,
        }
    }
}

impl TandemFinder {
    /// Periods of up to 6, in runs of at least 12 bases and 3 copies.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds arrays with substitutions and indels. The defaults are then periods of up to 500, 2
    /// copies, and a [score](TandemRepeat::score) of 50.
    pub fn imperfect(mut self, imperfect: bool) -> Self {
        self.is_imperfect = imperfect;
        self
    }

    /// The shortest unit. A repeat of a shorter one is left out, not listed under a multiple.
    pub fn min_period(mut self, bases: usize) -> Self {
        self.min_period = bases;
        self
    }

    /// The longest unit: 1 to 100 bases, or to 10,000 for imperfect arrays.
    pub fn max_period(mut self, bases: usize) -> Self {
        self.max_period = Some(bases);
        self
    }

    /// The shortest run, with any partial last copy.
    pub fn min_length(mut self, bases: u64) -> Self {
        self.min_length = bases;
        self
    }

    /// The fewest whole copies: 2 or more.
    pub fn min_copies(self, copies: u64) -> Self {
        self.min_copies_by_period(&[copies])
    }

    /// The fewest whole copies for each period from 1. The last holds for longer periods.
    pub fn min_copies_by_period(mut self, copies: &[u64]) -> Self {
        self.min_copies = Some(copies.to_vec());
        self
    }

    /// The least score of an imperfect array.
    pub fn min_score(mut self, score: u64) -> Self {
        self.min_score = score;
        self
    }

    /// The runs of one sequence, by start and end. It fails if an option is out of its range.
    pub fn find(&self, sequence: &[u8]) -> Result<Vec<TandemRepeat>> {
        let mut runs = Vec::new();
        self.search(&Letters(sequence), &mut |run| runs.push(run))?;
        Ok(runs)
    }

    /// Streams files on the threads of the current rayon pool, and calls `visit` with each run in order.
    pub fn scan(&self, inputs: &[Input], mut visit: impl FnMut(TandemRepeat) + Send) -> Result<()> {
        self.search(&Stream::new(inputs, &Monitor::new())?, &mut visit).map(drop)
    }

    fn limits(&self) -> Result<TandemLimits> {
        let (usual_period, longest, usual_copies) = match self.is_imperfect {
            true => (500, MAX_IMPERFECT_PERIOD, 2),
            false => (6, MAX_PERFECT_PERIOD, 3),
        };
        let Self { min_period, min_length, min_score, .. } = *self;
        let max_period = self.max_period.unwrap_or(usual_period);
        let min_copies = self.min_copies.clone().unwrap_or_else(|| vec![usual_copies]);
        if !(1..=longest).contains(&max_period) {
            Err(Error::request("the longest period must be 1 to 100, or to 10,000 with --imperfect"))
        } else if min_period > max_period {
            Err(Error::request(format_args!(
                "the shortest period is above the longest, {max_period}; raise --max-period"
            )))
        } else if min_copies.iter().min().is_none_or(|&copies| copies < 2) {
            Err(Error::request("the fewest copies must be at least 2"))
        } else {
            Ok(TandemLimits { min_period, max_period, min_length, min_copies, min_score })
        }
    }

    pub(crate) fn search(&self, source: &dyn Source, sink: &mut dyn TandemSink) -> Result<Totals> {
        let limits = self.limits()?;
        if self.is_imperfect {
            return imperfect::search(&limits, source, self.block_size, sink);
        }
        // A run that leaves its block is then longer than two of any period, so it is the only one.
        let mut shape = BlockShape::with_context(1, 2 * limits.max_period + detect::ERODED);
        shape.size = self.block_size.unwrap_or(shape.size);
        let (mut joiner, mut read) = (Joiner::default(), Totals::default());
        let work = |comparison: &mut SelfComparison, block: &Block, outbox: &Outbox<Findings>| {
            outbox.send(detect::perfect_runs(&limits, block, comparison))
        };
        pipeline::process_blocks(source, &shape, &mut pipeline::workers(), work, |findings| {
            read += findings.read;
            let visit = |mut run: TandemRepeat| {
                run.record += source.records_before(run.input);
                if limits.allow(&run) { sink.repeat(run) } else { Ok(()) }
            };
            joiner.take(findings, visit).and(MORE)
        })?;
        Ok(read)
    }
}
