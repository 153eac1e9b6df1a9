//! The suffix trie of a stretch of the text, stored flat (after Abouelhoda, Kurtz and Ohlebusch, 2004).
//!
//! The leaves in order are the suffix array, and a node is a range of ranks. A node *splits* where
//! its last child starts; what is left of that splits again at the same depth, until one child
//! remains. Suffixes that end at a node come before its other children.

use std::ops::Range;

use super::text::{PackedWord, StoredText};
use crate::dna::packed;

/// The greatest depth that an entry holds. It stands for any depth from there on.
pub const DEEP: usize = 255;
/// The largest node whose entries are searched for its split, where no link reaches it.
const SEARCHED: usize = 256;

/// What is stored for each rank.
///
/// - Bits 0-7: the depth at which its suffix leaves the one before.
/// - Bits 8-9: its base there, or 0 if it ends there.
/// - Bits 10-15: the child table. A range that is the right side of a split has the distance to
///   its own split in its first entry; a left side has it, counted from its end, in its last
///   entry. 0 stands for a distance that does not fit, or that was left out.
#[derive(Clone, Copy)]
pub struct NodeEntry(pub u16);

impl NodeEntry {
    pub fn new(depth: usize, base: u8) -> Self {
        Self(depth as u16 | u16::from(base) << 8)
    }

    pub fn with_link(self, distance: usize) -> Self {
        Self(self.0 | (if distance < 64 { distance as u16 } else { 0 }) << 10)
    }

    #[inline(always)]
    pub fn depth(self) -> usize {
        usize::from(self.0 as u8)
    }

    #[inline(always)]
    pub(super) fn base(self) -> u8 {
        (self.0 >> 8) as u8 & 3
    }

    #[inline(always)]
    fn link(self) -> usize {
        usize::from(self.0 >> 10)
    }
}

/// A word's place in the prefix table: its first `q` bases, filled up with A.
#[inline(always)]
pub fn prefix_key(word: PackedWord, q: usize) -> usize {
    (packed::reverse(word.window(0) & packed::mask(word.len.clamp(1, q))) >> (64 - 2 * q)) as usize
}

#[derive(Clone, Copy)]
pub struct Part<'a> {
    /// The text, up to this part's end.
    pub text: StoredText<'a>,
    start: usize,
    /// The bases that the prefix table stands in for.
    pub q: usize,
    pub(super) suffixes: &'a [u32],
    pub(super) entries: &'a [u16],
    pub(super) table: &'a [u32],
}

impl<'a> Part<'a> {
    pub fn new(
        text: StoredText<'a>,
        bounds: &[u64],
        suffixes: &'a [u32],
        entries: &'a [u16],
        table: &'a [u32],
    ) -> Self {
        let [start, limit] = <[u64; 2]>::try_from(bounds).unwrap_or_default().map(|bound| bound as usize);
        let q = table.len().max(1).ilog2() as usize / 2;
        Self { text: StoredText { limit, ..text }, start, q, suffixes, entries, table }
    }

    pub fn is_sound(&self) -> bool {
        let has_table = self.q >= 1 && self.table.len() == (1 << (2 * self.q)) + 1;
        has_table && self.entries.len() == self.suffixes.len() && !self.covers().is_empty()
    }

    /// The positions of the text.
    pub fn covers(&self) -> Range<usize> {
        self.start..self.text.limit
    }

    pub fn ranks(&self) -> Range<usize> {
        0..self.suffixes.len()
    }

    /// The direct maximal pairs of at least `length` bases, if that is below [`DEEP`]. Each is one
    /// more pair of places that share `length` bases than of places that share one more.
    pub fn maximal_pairs(&self, length: usize) -> Option<u64> {
        let depths = self.entries.iter().map(|&entry| NodeEntry(entry).depth());
        let count = |(pairs, same, longer): (u64, u64, u64), depth: usize| {
            let (same, longer) =
                ((same + 1) * u64::from(depth >= length), (longer + 1) * u64::from(depth > length));
            (pairs + same - longer, same, longer)
        };
        (length < DEEP).then(|| depths.fold((0, 0, 0), count).0)
    }

    /// Where the suffix of a rank starts in the text.
    #[inline(always)]
    pub fn suffix(&self, rank: usize) -> usize {
        (self.start + self.suffixes[rank] as usize).min(self.text.limit - 1)
    }

    #[inline(always)]
    pub(super) fn entry(&self, rank: usize) -> NodeEntry {
        NodeEntry(self.entries.get(rank).copied().unwrap_or(0))
    }

    /// The first rank of a range whose suffix fails a test that sorted suffixes pass, then fail.
    #[inline]
    pub(super) fn search(&self, ranks: &Range<usize>, passes: impl Fn(usize) -> bool) -> usize {
        ranks.start
            + self.suffixes[ranks.clone()].partition_point(|&suffix| passes(self.start + suffix as usize))
    }

    /// The suffixes that start with a word of at most q bases; of a longer word, with its first q.
    /// A single one may be too short to, which the caller finds out from the text.
    #[inline(always)]
    pub fn top(&self, word: PackedWord) -> Range<usize> {
        let (len, key) = (word.len.min(self.q), prefix_key(word, self.q));
        let end = (self.table[key + (1 << (2 * (self.q - len)))] as usize).min(self.suffixes.len());
        let ranks = (self.table[key] as usize).min(end)..end;
        if ranks.len() > 1 && self.entry(ranks.start + 1).depth() < len {
            return self.search(&ranks, |at| self.text.plain_len(at, len) < len)..end;
        }
        ranks
    }

    /// Where a range of two or more splits, if the entries tell.
    #[inline(always)]
    pub(super) fn stored_split(&self, ranks: &Range<usize>) -> Option<usize> {
        let (first, after) = (self.entry(ranks.start), self.entry(ranks.end));
        if first.depth().max(after.depth()) == DEEP {
            return None;
        }
        let is_left = ranks.start == 0 || first.depth() < after.depth();
        let link = if is_left { self.entry(ranks.end - 1) } else { first }.link();
        let split = if (1..ranks.len()).contains(&link) {
            if is_left { ranks.end - link } else { ranks.start + link }
        } else if ranks.len() <= SEARCHED {
            let inner = &self.entries[ranks.start + 1..ranks.end];
            let least = inner.iter().fold(u8::MAX, |least, &entry| least.min(entry as u8));
            ranks.start + 1 + inner.iter().rposition(|&entry| entry as u8 == least)?
        } else {
            return None;
        };
        (self.entry(split).depth() < DEEP).then_some(split)
    }

    /// The depth of a range of two or more, and where it splits, if that depth is below `most`.
    pub fn split(&self, ranks: &Range<usize>, most: usize) -> Option<(usize, usize)> {
        if let Some(split) = self.stored_split(ranks) {
            return Some((self.entry(split).depth(), split)).filter(|&(depth, _)| depth < most);
        }
        let last = self.suffix(ranks.end - 1);
        let depth =
            Some(self.text.common(self.suffix(ranks.start), last, most)).filter(|&depth| depth < most)?;
        let letter = |at: usize| {
            (self.text.plain_len(at + depth, 1) == 1).then(|| self.text.word(at, depth).base(depth))
        };
        let split = match letter(last) {
            None => ranks.end - 1,
            greatest => self.search(ranks, |at| letter(at) < greatest),
        };
        Some((depth, split.clamp(ranks.start + 1, ranks.end - 1)))
    }
}
