//! The perfect runs of one block.

use super::limits::TandemLimits;
use super::repeat::TandemRepeat;
use super::shifted::SelfComparison;
use crate::dna::{Block, Span, Totals};
use crate::search::kmp;

/// The most ones in a row that the filter asks for.
pub const ERODED: usize = 64;

/// What a block knows of runs. A run is *open* if it reaches the end of what the block sees of a
/// record that goes on.
#[derive(Default)]
pub struct Findings {
    /// For each period from 1: where a run that was open before this block ends, and whether it
    /// is still open.
    pub reach: Vec<(u64, bool)>,
    /// The runs that start here, by start and end, and whether each is open.
    pub runs: Vec<(TandemRepeat, bool)>,
    pub read: Totals,
}

pub fn perfect_runs(limits: &TandemLimits, block: &Block, comparison: &mut SelfComparison) -> Findings {
    let mut findings = Findings { read: block.totals(), ..Findings::default() };
    let Some(first) = block.spans.first() else { return findings };
    comparison.start(&block.codes, limits.max_period);
    let end_of = |span: &Span, end: usize| (span.position_of(end), span.continues && end == span.codes.end);
    for period in 1..=limits.max_period {
        comparison.shift_by(period, (limits.shortest(period) - period as u64).min(ERODED as u64) as usize);
        findings.reach.push(end_of(first, comparison.next_unequal(first.own.start) + period));
        let mut from = 0;
        while let Some(run) = comparison.next_run(from) {
            let (span, unit) = (&block.spans[block.span_at(run.start)], &block.codes[run.start..][..period]);
            if span.own.contains(&run.start) && kmp::primitive_root(unit).len() == period {
                let (end, is_open) = end_of(span, run.end + period);
                let range = span.position_of(run.start)..end;
                findings.runs.push((TandemRepeat::new(&block.id(span), span, range, unit), is_open));
            }
            from = run.end;
        }
    }
    findings.runs.sort_by_key(|(run, _)| (run.record, run.range.start, run.range.end));
    findings
}
