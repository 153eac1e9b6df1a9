//! The deep part of the suffix tree of some stretches and their reverse complements.
//!
//! Two leaves on the two sides of a split share exactly the split's depth. They are a maximal pair
//! if the letters before them differ too (Gusfield, 1997). Leaves are kept apart by that letter, so
//! counting a split takes constant time, and listing it the time of its pairs.

use std::ops::Range;

use libsais::SuffixArrayConstruction;

use super::pair::TextPair;
use crate::Result;
use crate::dna::Strand;
use crate::index::sorting_failed;
use crate::index::text::StoredText;
use crate::memory::LargeArray;

pub const MAX_LETTERS: usize = i32::MAX as usize - 64;
/// The most that a letter costs: itself, its suffix and depth, and its leaf.
pub const BYTES_A_LETTER: usize = 20;
/// The letters: 0 ends a stretch and equals nothing, not even itself; 1 to 4 are the bases.
pub const LETTERS: usize = 5;
/// A leaf's kind is the letter before it, plus `LETTERS` on the reverse strand.
const KINDS: usize = 2 * LETTERS;

#[derive(Clone, Copy)]
pub struct Leaf {
    /// Its place among the letters.
    pub at: u32,
    /// What it shares with the leaf before, or 0 if that is less than the least length.
    pub depth: u32,
}

pub struct Split {
    pub depth: u32,
    /// The leaves on its left are `bounds[0]..bounds[1]`, those on its right `bounds[1]..bounds[2]`.
    bounds: [usize; 3],
}

pub struct SuffixTree {
    /// The stretches, each with a 0 after it, then if wanted the reverse complement of all that.
    letters: LargeArray<u8>,
    forward: usize,
    /// Where each stretch starts among the letters, and in the reference.
    origins: Vec<(usize, usize)>,
    /// The leaves that share the least length with a neighbour and can be in a pair, in order.
    pub leaves: Vec<Leaf>,
    /// The places of the leaves of each kind, in order.
    by_kind: [Vec<u32>; KINDS],
    /// For each 64 leaves and each kind: those before, and a bit for each of its own.
    ranks: Vec<[(u32, u64); KINDS]>,
}

impl SuffixTree {
    pub fn new(
        text: StoredText,
        stretches: Vec<Range<usize>>,
        inverted: bool,
        min_length: usize,
    ) -> Result<Self> {
        let forward: usize = stretches.iter().map(|stretch| stretch.len() + 1).sum();
        let mut letters = LargeArray::zeroed(forward << usize::from(inverted))?;
        let (mut origins, mut at) = (Vec::new(), 0);
        for stretch in stretches {
            origins.push((at, stretch.start));
            let word = text.word(stretch.start, stretch.len());
            letters[at..at + word.len]
                .iter_mut()
                .enumerate()
                .for_each(|(offset, letter)| *letter = word.base(offset) + 1);
            at += word.len + 1;
        }
        let (first, second) = letters.split_at_mut(forward);
        second
            .iter_mut()
            .zip(first.iter().rev().skip(1))
            .for_each(|(mirror, &letter)| *mirror = (5 - letter) % 5);
        let leaves = if forward > 0 { deep_leaves(&letters, min_length)? } else { Vec::new() };
        let mut tree =
            Self { letters, forward, origins, leaves, by_kind: Default::default(), ranks: Vec::new() };
        tree.sort_by_kind();
        Ok(tree)
    }

    fn sort_by_kind(&mut self) {
        for first in (0..=self.leaves.len()).step_by(64) {
            let mut ranks = self.by_kind.each_ref().map(|leaves| (leaves.len() as u32, 0));
            for (bit, leaf) in self.leaves[first..].iter().take(64).enumerate() {
                let kind = self.letter_before(leaf.at) + if self.is_forward(leaf.at) { 0 } else { LETTERS };
                ranks[kind].1 |= 1 << bit;
                self.by_kind[kind].push(leaf.at);
            }
            self.ranks.push(ranks);
        }
    }

    pub fn bytes(&self) -> usize {
        self.letters.len() + 15 * self.leaves.len()
    }

    pub fn is_forward(&self, at: u32) -> bool {
        (at as usize) < self.forward
    }

    pub fn letter(&self, at: u32) -> usize {
        self.letters[at as usize].into()
    }

    pub fn letter_before(&self, at: u32) -> usize {
        at.checked_sub(1).map_or(0, |before| self.letter(before))
    }

    /// Where the `length` letters at `at` start in the reference, on its forward strand.
    pub fn origin(&self, at: u32, length: u32) -> usize {
        let at =
            if self.is_forward(at) { at as usize } else { 2 * self.forward - 1 - (at + length) as usize };
        let (first, origin) = self.origins[self.origins.partition_point(|&(first, _)| first <= at) - 1];
        origin + at - first
    }

    /// Visits each child of each node but the first, with all its earlier siblings on the left.
    pub fn each_split(&self, mut visit: impl FnMut(Split)) {
        // Splits whose right side goes on: the depth, the node's first leaf, and the right side's.
        let mut open: Vec<(u32, u32, u32)> = Vec::new();
        for rank in 1..=self.leaves.len() {
            let depth = self.leaves.get(rank).map_or(0, |leaf| leaf.depth);
            let mut first = rank as u32 - 1;
            while let Some((depth, start, middle)) = open.pop_if(|split| split.0 >= depth) {
                visit(Split { depth, bounds: [start as usize, middle as usize, rank] });
                first = start;
            }
            open.extend((depth > 0).then_some((depth, first, rank as u32)));
        }
    }

    /// For each kind, where its leaves on the left and on the right lie in `by_kind`.
    fn sides(&self, split: &Split) -> [[Range<usize>; KINDS]; 2] {
        let before = |rank: usize| {
            self.ranks[rank / 64]
                .map(|(count, bits)| (count + (bits & !(u64::MAX << (rank % 64))).count_ones()) as usize)
        };
        let [start, middle, end] = split.bounds.map(before);
        [(start, middle), (middle, end)].map(|(from, to)| std::array::from_fn(|kind| from[kind]..to[kind]))
    }

    /// Visits the leaves of each kind on the left with those of each kind on the right that they
    /// pair with. Two on the reverse strand mirror a direct pair, and are left out.
    fn each_product(&self, split: &Split, mut visit: impl FnMut(&[u32], &[u32])) {
        let [left, right] = self.sides(split);
        for (a, left) in left.iter().enumerate().filter(|(_, leaves)| !leaves.is_empty()) {
            for (b, right) in right.iter().enumerate().filter(|(_, leaves)| !leaves.is_empty()) {
                if a.min(b) < LETTERS && differ(a % LETTERS, b % LETTERS) {
                    visit(&self.by_kind[a][left.clone()], &self.by_kind[b][right.clone()]);
                }
            }
        }
    }

    /// A split's pairs, in halves: an inverted pair shows at two splits, unless it is a palindrome.
    pub fn count_halves(&self, split: &Split) -> u64 {
        let mut halves = 0;
        self.each_product(split, |left, right| {
            let is_direct = self.is_forward(left[0]) && self.is_forward(right[0]);
            halves += (left.len() as u64 * right.len() as u64) << u32::from(is_direct);
        });
        halves
    }

    pub fn list(&self, split: &Split, pairs: &mut Vec<TextPair>) {
        let length = split.depth;
        self.each_product(split, |left, right| {
            let (forward, others) = if self.is_forward(left[0]) { (left, right) } else { (right, left) };
            for start in forward.iter().map(|&at| self.origin(at, length)) {
                for (&other, mate) in others.iter().map(|other| (other, self.origin(*other, length))) {
                    if self.is_forward(other) {
                        pairs.push(TextPair {
                            start: start.min(mate),
                            length,
                            mate: start.max(mate),
                            strand: Strand::Forward,
                        });
                    } else if start <= mate {
                        pairs.push(TextPair { start, length, mate, strand: Strand::Reverse });
                    }
                }
            }
        });
    }
}

pub fn differ(a: usize, b: usize) -> bool {
    a != b || a == 0
}

fn deep_leaves(letters: &[u8], min_length: usize) -> Result<Vec<Leaf>> {
    let (mut suffixes, mut depths) =
        (LargeArray::<i32>::zeroed(letters.len())?, LargeArray::<i32>::zeroed(letters.len())?);
    let sorting = SuffixArrayConstruction::for_text(letters).in_borrowed_buffer(&mut suffixes);
    let sorted = sorting.single_threaded().generalized_suffix_array().run().map_err(sorting_failed)?;
    sorted
        .plcp_construction()
        .in_borrowed_buffer(&mut depths)
        .single_threaded()
        .run()
        .map_err(sorting_failed)?;
    let depth = |at: i32| depths[at as usize] as u32;
    let mut leaves = Vec::new();
    for group in suffixes.chunk_by(|_, &next| depth(next) as usize >= min_length) {
        // Most groups are the inside of a longer repeat: every leaf has the same letter before it.
        let before = |&at: &i32| {
            at.checked_sub(1)
                .and_then(|before| letters.get(before as usize))
                .map_or(0, |&letter| letter.into())
        };
        if group[1..].iter().any(|at| differ(before(at), before(&group[0]))) {
            leaves.push(Leaf { at: group[0] as u32, depth: 0 });
            leaves.extend(group[1..].iter().map(|&at| Leaf { at: at as u32, depth: depth(at) }));
        }
    }
    Ok(leaves)
}
