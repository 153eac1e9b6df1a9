//! Finding many words in a part at once. A look-up is a chain of cache misses, so each step is
//! taken for all the words, with a prefetch, before the next.

use std::ops::Range;

use super::part::{DEEP, Part, prefix_key};
use super::text::PackedWord;
use crate::simd::prefetch;

/// The words to give [`Part::find`] at a time.
pub const BATCH: usize = 128;

/// A binary search for the first suffix that is not before a word, or with `past` for the first
/// that is after it.
struct Bisection {
    word: usize,
    ranks: Range<usize>,
    past: bool,
}

impl Part<'_> {
    /// Replaces `found` with the suffixes that start with each word.
    pub fn find(&self, words: &[PackedWord], found: &mut Vec<Range<usize>>) {
        words.iter().for_each(|&word| prefetch(self.table, prefix_key(word, self.q)));
        for &word in words {
            let key = prefix_key(word, self.q);
            let (start, end) = (self.table[key] as usize, self.table[key + 1] as usize);
            (start..end).step_by(32).take(4).chain([end]).for_each(|rank| prefetch(self.entries, rank));
        }
        found.clear();
        let mut bisections = Vec::new();
        for (index, &word) in words.iter().enumerate() {
            let mut ranks = self.top(word);
            if word.len > self.q && !self.descend(&mut ranks, word) {
                bisections.push(Bisection { word: index, ranks: ranks.clone(), past: false });
            }
            prefetch(self.suffixes, ranks.start);
            found.push(ranks);
        }
        while !bisections.is_empty() {
            bisections.iter().for_each(|bisection| {
                self.text.prefetch(self.suffix(bisection.ranks.start.midpoint(bisection.ranks.end)))
            });
            bisections.retain_mut(|bisection| {
                self.halve(bisection, words[bisection.word], &mut found[bisection.word])
            });
        }
        found
            .iter()
            .filter(|ranks| !ranks.is_empty())
            .for_each(|ranks| self.text.prefetch(self.suffix(ranks.start)));
        for (ranks, &word) in found.iter_mut().zip(words) {
            if ranks.start < ranks.end && self.text.shared(self.suffix(ranks.start), word) < word.len {
                ranks.end = ranks.start;
            }
        }
    }

    /// Descends as in a Patricia trie, by the branching bases alone, until the word starts every
    /// suffix of the range or none. It fails at a node too large or too deep for its entries.
    #[inline(always)]
    fn descend(&self, ranks: &mut Range<usize>, word: PackedWord) -> bool {
        while ranks.start + 1 < ranks.end {
            let Some(split) = self.stored_split(ranks) else { return false };
            let entry = self.entry(split);
            if entry.depth() >= word.len {
                break;
            }
            *ranks =
                if word.base(entry.depth()) >= entry.base() { split..ranks.end } else { ranks.start..split };
        }
        true
    }

    /// Takes one step of a bisection, narrowing `found` when it ends. Tells whether it goes on.
    #[inline(always)]
    fn halve(
        &self,
        Bisection { ranks, past, .. }: &mut Bisection,
        word: PackedWord,
        found: &mut Range<usize>,
    ) -> bool {
        let middle = ranks.start.midpoint(ranks.end);
        let at = self.suffix(middle);
        let shared = self.text.shared(at, word);
        let is_less = || {
            self.text.plain_len(at + shared, 1) == 0
                || self.text.word(at, shared).base(shared) < word.base(shared)
        };
        *ranks = if shared == word.len && *past || shared < word.len && is_less() {
            middle + 1..ranks.end
        } else {
            ranks.start..middle
        };
        if ranks.start == ranks.end && !*past {
            found.start = ranks.start;
            // Most words are rare, and then the entries show where they end.
            let near = (found.start + 1..found.end.min(found.start + 64))
                .find(|&rank| self.entry(rank).depth() < word.len.min(DEEP));
            let end = near.unwrap_or(found.end);
            let is_known = near.is_some() && word.len <= DEEP;
            (*ranks, *past) = (if is_known { end } else { end.min(found.start + 1) }..end, true);
        }
        if ranks.start == ranks.end {
            found.end = ranks.end;
        }
        prefetch(self.suffixes, ranks.start.midpoint(ranks.end));
        ranks.start < ranks.end
    }
}
