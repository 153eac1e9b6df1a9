//! The stretches of a reference that can be in a repeat.
//!
//! Windows are sampled so closely that every stretch of the least length holds one whole. A window
//! is suspect if the trie has it twice, or has its reverse complement. Each copy of a repeat then
//! lies inside the suspect windows, widened by the step between samples, with a base to spare.

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;

use crate::Index;
use crate::dna::packed::BASES;
use crate::index::BATCH;
use crate::index::text::PackedWord;
use crate::ranges::join_ranges;

/// Longer windows would rule out little more.
const MAX_WINDOW: usize = 1024;

/// Stretches of plain bases, sorted and apart, each at least `min_length` long.
pub fn find(index: &Index, min_length: usize, inverted: bool) -> Vec<Range<usize>> {
    let text = index.text();
    if min_length > text.limit {
        return Vec::new();
    }
    let step = min_length.div_ceil(3);
    let len = (min_length + 1 - step).min(MAX_WINDOW);
    let is_plain = |&at: &usize| text.plain_len(at, len) == len;
    // No part has the windows that cross its end.
    let mut crossing: HashMap<Vec<u64>, usize> = HashMap::new();
    let mut seen = 0;
    for cut in index.cuts() {
        for at in ((cut + 1).saturating_sub(len).max(seen)..cut).filter(is_plain) {
            *crossing.entry(text.word(at, len).packed().collect()).or_default() += 1;
        }
        seen = cut;
    }
    let parts: Vec<_> = index.parts().collect();
    let occurrences = |words: &[PackedWord]| {
        let crosses = |word: &PackedWord| {
            if crossing.is_empty() {
                0
            } else {
                crossing.get(&word.packed().collect::<Vec<_>>()).copied().unwrap_or(0)
            }
        };
        let (mut counts, mut found): (Vec<usize>, _) = (words.iter().map(crosses).collect(), Vec::new());
        for part in &parts {
            part.find(words, &mut found);
            counts.iter_mut().zip(&found).for_each(|(count, ranks)| *count += ranks.len());
        }
        counts
    };
    let suspects = |batch: usize| {
        let samples = (batch * BATCH..(batch + 1) * BATCH).map(|sample| sample * step).filter(is_plain);
        let words: Vec<PackedWord> = samples.map(|at| text.word(at, len)).collect();
        let mut counts = occurrences(&words);
        if inverted {
            let mut packed = Vec::new();
            words.iter().for_each(|word| word.reverse_into(&mut packed));
            let reversed = (0..words.len()).map(|index| PackedWord {
                words: &packed,
                at: index * len.next_multiple_of(BASES),
                len,
            });
            counts
                .iter_mut()
                .zip(occurrences(&reversed.collect::<Vec<_>>()))
                .for_each(|(count, more)| *count += more);
        }
        let repeated = words.iter().zip(counts).filter(|&(_, count)| count > 1);
        let mut widened: Vec<_> =
            repeated.map(|(word, _)| word.at.saturating_sub(step)..word.at + len + step).collect();
        join_ranges(&mut widened, 0);
        widened
    };
    let mut ranges: Vec<_> =
        (0..text.limit.div_ceil(step * BATCH)).into_par_iter().flat_map_iter(suspects).collect();
    join_ranges(&mut ranges, step);
    let mut stretches = Vec::new();
    for Range { mut start, end } in ranges {
        while start < end {
            let plain = text.plain_len(start, end - start);
            stretches.extend((plain >= min_length).then_some(start..start + plain));
            start += plain + 1;
        }
    }
    stretches
}
