//! What counting sorts have in common.

use std::ops::AddAssign;

/// Turns the sizes of consecutive buckets into their starts, from `first` on, and gives their end.
#[inline]
pub fn prefix_sums<T: Copy + AddAssign>(sizes: &mut [T], first: T) -> T {
    let mut next = first;
    for entry in sizes {
        let size = std::mem::replace(entry, next);
        next += size;
    }
    next
}
