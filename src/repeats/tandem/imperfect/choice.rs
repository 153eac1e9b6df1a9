//! One row for each array, though several periods may describe it.

use std::cmp::Reverse;
use std::ops::Range;

use super::array::{Array, StrandView};

fn shared(a: &Range<usize>, b: &Range<usize>) -> usize {
    a.end.min(b.end).saturating_sub(a.start.max(b.start))
}

/// Whether a stretch adds too little to some arrays, each given with its period, to be one of its
/// own. A short array within the unit of another, such as a microsatellite, is one of its own.
pub fn is_redundant(range: &Range<usize>, others: impl Iterator<Item = (Range<usize>, usize)>) -> bool {
    let mut covering: Vec<_> = others
        .filter(|(other, period)| shared(range, other) > 0 && range.len() > *period)
        .map(|(other, _)| other)
        .collect();
    covering.sort_unstable_by_key(|other| other.start);
    let (mut covered, mut rest) = (0, range.clone());
    for other in covering {
        covered += shared(&rest, &other);
        rest.start = rest.start.max(other.end);
    }
    4 * covered > 3 * range.len()
}

/// Finishes and keeps, the best first, the arrays that are not redundant.
pub fn choose(mut arrays: Vec<Array>, forward: StrandView, min_score: i64, open_from: usize) -> Vec<Array> {
    arrays.sort_by_key(|array| (Reverse(array.fit.score), array.unit.len(), Reverse(array.range.len())));
    let mut chosen: Vec<Array> = Vec::new();
    for (index, best) in arrays.iter().enumerate() {
        let is_new = |array: &Array| {
            !is_redundant(&array.range, chosen.iter().map(|kept| (kept.range.clone(), kept.unit.len())))
        };
        if !is_new(best) {
            continue;
        }
        // The shortest period that comes within a tenth of the best is tried first.
        let near_best = arrays[index..].iter().take_while(|rival| 10 * rival.fit.score >= 9 * best.fit.score);
        let is_same_array =
            |rival: &&Array| 2 * shared(&rival.range, &best.range) > rival.range.len().max(best.range.len());
        let mut rivals: Vec<&Array> = near_best.filter(is_same_array).collect();
        rivals.sort_by_key(|rival| rival.unit.len());
        let stands = |array: &Array| {
            array.fit.score >= min_score && array.range.len() >= 2 * array.unit.len() && is_new(array)
        };
        let winner = rivals.into_iter().map(|rival| forward.finish(rival, open_from)).find(stands);
        chosen.extend(winner);
    }
    chosen
}
