//! Sets of positions, as ranges.

use std::ops::Range;

use rayon::slice::ParallelSliceMut;

/// Sorts ranges, and joins those that are at most `gap` apart.
pub fn join_ranges(ranges: &mut Vec<Range<usize>>, gap: usize) {
    if !ranges.is_sorted_by_key(|range| range.start) {
        ranges.par_sort_unstable_by_key(|range| range.start);
    }
    ranges.dedup_by(|next, kept| {
        let is_near = next.start <= kept.end + gap;
        if is_near {
            kept.end = kept.end.max(next.end);
        }
        is_near
    });
}
