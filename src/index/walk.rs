//! Walking the trie with classes and mismatches, which branch.

use std::ops::Range;

use super::part::Part;
use super::text::PackedWord;
use crate::search::piece::EXACT;
use crate::search::seed;

impl Part<'_> {
    /// Visits the ranges of suffixes that start within `errors` mismatches of `classes`, and gives
    /// the nodes that this took. It gives up, with `None`, at `most` nodes.
    pub fn walk(
        &self,
        classes: &[u8],
        errors: usize,
        most: usize,
        mut visit: impl FnMut(Range<usize>),
    ) -> Option<usize> {
        let top = &classes[..self.q.min(classes.len())];
        let mut steps = seed::count_words(top, errors) as usize;
        if steps > most {
            return None;
        }
        // Ranges that match down to a depth, with the errors that they have left.
        let mut stack = Vec::new();
        seed::each_word(top, errors, &mut |word, errors| {
            let ranks = self.top(PackedWord { words: &[word], at: 0, len: top.len() });
            if !ranks.is_empty() {
                stack.push((ranks, top.len(), errors));
            }
        });
        while let Some((ranks, depth, errors)) = stack.pop() {
            steps += 1;
            if steps > most {
                return None;
            }
            let split = if ranks.len() > 1 && depth < classes.len() {
                self.split(&ranks, classes.len())
            } else {
                None
            };
            let (end, last) =
                (split.map_or(classes.len(), |(end, _)| end.max(depth)), self.suffix(ranks.end - 1));
            // The last suffix is the longest: if it ends here, all do.
            if self.text.plain_len(last, end + 1) < classes.len().min(end + 1) {
                continue;
            }
            let label = self.text.word(last, end);
            let spend = |errors: usize, at: usize| match classes[at] {
                class if class >> label.base(at) & 1 != 0 => Some(errors),
                class => errors.checked_sub(1).filter(|_| class & EXACT == 0),
            };
            match ((depth..end).try_fold(errors, spend), split) {
                (None, _) => {}
                (Some(_), None) => visit(ranks),
                (Some(errors), Some((_, split))) => {
                    stack.push((ranks.start..split, end, errors));
                    stack.extend(spend(errors, end).map(|errors| (split..ranks.end, end + 1, errors)));
                }
            }
        }
        Some(steps)
    }
}
