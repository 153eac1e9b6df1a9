//! The first pairs of one length, for `--top`. Pairs that tie for its last place can be quadratic
//! in number, so they are made in order, and only as many as can matter.

use super::pair::TextPair;
use super::tree::{LETTERS, SuffixTree, differ};
use crate::dna::Strand;

/// The first `count` pairs of exactly `length` bases, in the order of a table.
pub fn first(tree: &SuffixTree, length: u32, count: usize) -> Vec<TextPair> {
    let mut pairs = Vec::new();
    for node in tree.leaves.chunk_by(|_, next| next.depth >= length) {
        if node[1..].iter().all(|leaf| leaf.depth > length) {
            continue;
        }
        // Each copy's start and strand, and the letters before and after it.
        let copy = |at: u32| {
            let strand = if tree.is_forward(at) { Strand::Forward } else { Strand::Reverse };
            (tree.origin(at, length), strand, tree.letter_before(at), tree.letter(at + length))
        };
        let mut copies: Vec<_> = node.iter().map(|leaf| copy(leaf.at)).collect();
        copies.sort_unstable();
        // By their flanks, the copies after the current one, the next last.
        let mut later: [[Vec<(usize, Strand)>; LETTERS]; LETTERS] = Default::default();
        copies
            .iter()
            .rev()
            .for_each(|&(start, strand, before, after)| later[before][after].push((start, strand)));
        let enough = pairs.len() + count;
        for (start, strand, before, after) in copies {
            later[before][after].pop();
            if pairs.len() >= enough {
                break;
            } else if strand == Strand::Reverse {
                continue;
            }
            let rows = later.iter().enumerate().filter(|&(other, _)| differ(before, other));
            for (_, mates) in
                rows.flat_map(|(_, row)| row.iter().enumerate().filter(|&(other, _)| differ(after, other)))
            {
                pairs.extend(mates.iter().rev().take(count).map(|&(mate, strand)| TextPair {
                    start,
                    length,
                    mate,
                    strand,
                }));
            }
        }
        if pairs.len() > 2 * count {
            pairs.select_nth_unstable(count);
            pairs.truncate(count);
        }
    }
    pairs
}
