//! Seeds: short stretches of a piece, of which every match has one with few errors or none.
//!
//! If a piece with K errors is cut into P parts, one part has at most K / P of them.

use std::ops::Range;

use super::piece::EXACT;
use crate::dna::alphabet::N;

/// The most mismatches that a seed is looked up with.
const MAX_ERRORS: usize = 2;

/// What a class tells of a base, in tenths of a bit.
pub fn information(class: u8) -> usize {
    [0, 20, 10, 4, 0][(class & N).count_ones() as usize]
}

pub fn total_information(classes: &[u8]) -> usize {
    classes.iter().map(|&class| information(class)).sum()
}

/// The chance that a word of `len` bases stands at a given place. Genomes favour some bases and
/// repeat themselves, so words recur more often than in even random text, and long ones far more.
pub fn chance(len: usize) -> f64 {
    /// The chance that two bases are the same where 70% are A or T.
    const SAME_BASE: f64 = 0.29;
    /// What repeats add for a word of 12 bases, and how that falls with each further base. Both
    /// are fitted to the `algorithms` benchmark.
    const REPEATED_12_MER: f64 = 1e-7;
    const REPEAT_GOES_ON: f64 = 0.8;
    SAME_BASE.powi(len as i32) + REPEATED_12_MER * REPEAT_GOES_ON.powi(len as i32 - 12)
}

/// Parts of a piece, of which every match has one with at most `errors`.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub parts: Vec<Range<usize>>,
    pub errors: usize,
}

/// The ways to seed a piece that may have `errors`.
pub fn schemes(classes: &[u8], errors: usize) -> impl Iterator<Item = Scheme> {
    let cut = move |each: usize| {
        let count = errors / (each + 1) + 1;
        (count <= classes.len()).then(|| Scheme { parts: split(classes, count), errors: each })
    };
    let exact_end = exact_end(classes).map(|end| Scheme { parts: vec![end], errors: 0 });
    (0..=errors.min(MAX_ERRORS)).filter_map(cut).chain(exact_end)
}

/// Parts of which one is intact after any `edits`, which must be fewer than the classes.
pub fn exact_parts(classes: &[u8], edits: usize) -> Vec<Range<usize>> {
    let share = total_information(classes) / (edits + 1);
    match exact_end(classes) {
        Some(end) if total_information(&classes[end.clone()]) >= share => vec![end],
        _ => split(classes, edits + 1),
    }
}

/// The more telling of the ends that must match exactly.
fn exact_end(classes: &[u8]) -> Option<Range<usize>> {
    let is_exact = |class: &&u8| *class & EXACT != 0;
    let (first, last) =
        (classes.iter().take_while(is_exact).count(), classes.iter().rev().take_while(is_exact).count());
    let ends = [0..first, classes.len() - last..classes.len()].into_iter().filter(|end| !end.is_empty());
    ends.max_by_key(|end| total_information(&classes[end.clone()]))
}

/// Cuts classes into `count` parts, none empty, that tell about as much each.
fn split(classes: &[u8], count: usize) -> Vec<Range<usize>> {
    let weight = |at: usize| 8 * information(classes[at]) + 1;
    let total: usize = (0..classes.len()).map(weight).sum();
    let (mut end, mut sum) = (0, 0);
    let part = |index: usize| {
        let (start, latest) = (end, classes.len() - (count - index));
        while end == start || (end < latest && sum + weight(end) / 2 < total * index / count) {
            (sum, end) = (sum + weight(end), end + 1);
        }
        start..if index == count { classes.len() } else { end }
    };
    (1..=count).map(part).collect()
}

/// The most telling `len` classes of a part that has at least as many; the first, of equals.
pub fn best_window(classes: &[u8], part: &Range<usize>, len: usize) -> Range<usize> {
    let mut sum = total_information(&classes[part.start..part.start + len]);
    let mut best = (sum, part.start);
    for start in part.start + 1..=part.end - len {
        sum = sum + information(classes[start + len - 1]) - information(classes[start - 1]);
        if sum > best.0 {
            best = (sum, start);
        }
    }
    best.1..best.1 + len
}

/// How many words [`each_word`] gives.
pub fn count_words(classes: &[u8], errors: usize) -> f64 {
    // The words so far with exactly 0, 1 and 2 mismatches.
    let mut counts = [0.0; MAX_ERRORS + 1];
    counts[0] = 1.0;
    for &class in classes {
        let allowed = f64::from((class & N).count_ones());
        let others = if class & EXACT == 0 { 4.0 - allowed } else { 0.0 };
        for used in (0..=errors).rev() {
            let by_mismatch = if used > 0 { counts[used - 1] * others } else { 0.0 };
            counts[used] = counts[used] * allowed + by_mismatch;
        }
    }
    counts.iter().sum()
}

/// Visits each packed word within `errors` mismatches of up to 32 classes, with the errors left.
pub fn each_word(classes: &[u8], errors: usize, visit: &mut impl FnMut(u64, usize)) {
    fn extend(classes: &[u8], word: u64, errors: usize, visit: &mut impl FnMut(u64, usize)) {
        let Some((&class, rest)) = classes.split_last() else { return visit(word, errors) };
        for base in 0..4 {
            if class >> base & 1 != 0 {
                extend(rest, word << 2 | base, errors, visit);
            } else if errors > 0 && class & EXACT == 0 {
                extend(rest, word << 2 | base, errors - 1, visit);
            }
        }
    }
    extend(classes, 0, errors, visit);
}
