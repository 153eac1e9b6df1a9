//! Putting matches in the order of a table's rows.

use super::matches::Match;
use crate::sorting::prefix_sums;

/// Up to this many sorted runs, merging them is the fastest way.
const MERGED_RUNS: usize = 8;

/// Room for sorting, reused from block to block.
#[derive(Default)]
pub struct MatchSorter {
    bucket_ends: Vec<u32>,
    spare: Vec<Match>,
}

impl MatchSorter {
    /// Many runs, as a trie or many patterns give them, go into buckets by their starts instead.
    pub fn sort(&mut self, matches: &mut Vec<Match>) {
        let descents = matches.windows(2).filter(|pair| pair[0].start > pair[1].start).count();
        if descents < MERGED_RUNS {
            return matches.sort_by_key(Match::order);
        }
        let starts = matches.iter().map(|found| found.start);
        let (first, last) =
            starts.fold((u32::MAX, 0), |(first, last), start| (first.min(start), last.max(start)));
        // There are about as many buckets as matches.
        let shift = ((last - first) as usize / matches.len()).max(1).ilog2();
        let bucket = |found: &Match| ((found.start - first) >> shift) as usize;
        self.bucket_ends.clear();
        self.bucket_ends.resize(((last - first) >> shift) as usize + 1, 0);
        matches.iter().for_each(|found| self.bucket_ends[bucket(found)] += 1);
        prefix_sums(&mut self.bucket_ends, 0);
        self.spare.resize(matches.len(), matches[0]);
        for found in matches.iter() {
            let end = &mut self.bucket_ends[bucket(found)];
            self.spare[*end as usize] = *found;
            *end += 1;
        }
        std::mem::swap(matches, &mut self.spare);
        for same in matches.chunk_by_mut(|a, b| bucket(a) == bucket(b)) {
            same.sort_unstable_by_key(Match::order);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dna::Strand;
    use crate::search::matches::Label;
    use crate::testing::{for_seeds, pick};

    #[test]
    fn buckets_give_the_order_of_a_plain_sort() {
        for_seeds(50, |rng| {
            let mut sorter = MatchSorter::default();
            for width in [1, 30, 100_000] {
                let count = pick(rng, &[0, 5, 40, 900]);
                let random = |_| {
                    let (start, label) =
                        (7 + rng.usize(..width), Label::new(rng.usize(..3), Strand::Forward));
                    Match::new(start..start + rng.usize(1..4), label, rng.u32(..2))
                };
                let mut matches: Vec<Match> = (0..count).map(random).collect();
                let mut expected = matches.clone();
                expected.sort_by_key(Match::order);
                sorter.sort(&mut matches);
                assert_eq!(matches, expected);
            }
        });
    }
}
