//! The arrays of one window of a record.

use std::ops::Range;

use super::array::{Array, StrandView, reverse_complement};
use super::choice::choose;
use super::extension::Extender;
use super::seeds::{PeriodSeeds, run_length};
use super::wraparound::MATCH;
use crate::dna::alphabet::is_plain;
use crate::repeats::tandem::limits::TandemLimits;
use crate::repeats::tandem::shifted::SelfComparison;

#[derive(Default)]
pub struct WindowSearch {
    comparison: SelfComparison,
    extender: Extender,
    seeds: Vec<Range<usize>>,
    /// What the seeds of the current period have covered.
    explored: Vec<Range<usize>>,
}

impl WindowSearch {
    /// An array that reaches `open_from` may go on beyond the window.
    pub fn arrays(&mut self, codes: &[u8], limits: &TandemLimits, open_from: usize) -> Vec<Array> {
        let (mut arrays, mut start) = (Vec::new(), 0);
        for plain in codes.split(|&code| !is_plain(code)) {
            if plain.len() > 1 {
                let found = self.in_plain_bases(plain, limits, open_from.saturating_sub(start));
                arrays.extend(found.into_iter().map(|array| Array {
                    range: start + array.range.start..start + array.range.end,
                    ..array
                }));
            }
            start += plain.len() + 1;
        }
        arrays
    }

    fn in_plain_bases(&mut self, codes: &[u8], limits: &TandemLimits, open_from: usize) -> Vec<Array> {
        let Self { comparison, extender, seeds, explored } = self;
        let (opposite, min_score) =
            (reverse_complement(codes), limits.min_score.min(i64::MAX as u64 / 10) as i64);
        let forward = StrandView { codes, opposite: &opposite, is_reverse: false };
        let (shortest, longest_period) =
            ((min_score / MATCH) as usize, limits.max_period.min(codes.len() / 2));
        let mut arrays: Vec<Array> = Vec::new();
        comparison.start(codes, longest_period);
        for period in 1..=longest_period {
            comparison.shift_by(period, run_length(period).min(period.max(shortest.saturating_sub(period))));
            let of_period = PeriodSeeds { comparison, forward, period, shortest };
            of_period.list(&arrays, seeds);
            explored.clear();
            for seed in seeds.iter() {
                if explored.iter().rev().any(|range| range.start <= seed.start && seed.end <= range.end) {
                    continue;
                }
                let view = forward.on_strand(of_period.lesser_strand(seed).1);
                let anchor = view.convert(seed.clone()).start + (seed.len() - period) / 2;
                let growth = view.grow(anchor, period, shortest, extender);
                // The exact alignment may score a little more than this one.
                let array = growth.array.filter(|array| {
                    10 * array.fit.score >= 9 * min_score && array.unit.len() <= limits.max_period
                });
                // Beside an array, what was aligned may hold another.
                let holds_seed =
                    |array: &&Array| array.range.start < seed.end && seed.start < array.range.end;
                explored.push(
                    array.as_ref().filter(holds_seed).map_or(growth.explored, |array| array.range.clone()),
                );
                arrays.extend(array);
            }
        }
        choose(arrays, forward, min_score, open_from)
    }
}
