//! Boyer and Moore (1977), with the bad-character and the strong good-suffix rule, and Galil's
//! rule (1979), which keeps it O(n + m). With four letters its shifts are short: it is a baseline.

use std::ops::Range;

use super::engine::{Engine, Haystack, Occurrences};
use crate::search::matches::Overflow;
use crate::search::piece::Pieces;

pub struct BoyerMoore(Vec<(u32, Shifts)>);

struct Shifts {
    /// For each code, one more than its last place in the word.
    after_last: [usize; 16],
    /// The shift after `word[i..]` matched and `word[i - 1]` did not; at 0, after a whole match.
    good_suffix: Vec<usize>,
}

impl Shifts {
    fn new(word: &[u8]) -> Self {
        let len = word.len();
        let mut after_last = [0; 16];
        word.iter().zip(1..).for_each(|(&code, after)| after_last[usize::from(code)] = after);
        // `border[i]` is where the longest proper border of `word[i..]` starts.
        let (mut good_suffix, mut border) = (vec![0; len + 1], vec![len + 1; len + 1]);
        for i in (1..=len).rev() {
            let mut j = border[i];
            while j <= len && word[i - 1] != word[j - 1] {
                if good_suffix[j] == 0 {
                    good_suffix[j] = j - i;
                }
                j = border[j];
            }
            border[i - 1] = j - 1;
        }
        // Where the suffix occurs nowhere else, the longest border of the word that fits decides.
        let mut period = border[0];
        for (i, shift) in good_suffix.iter_mut().enumerate() {
            if *shift == 0 {
                *shift = period;
            }
            if i == period {
                period = border[period];
            }
        }
        Self { after_last, good_suffix }
    }
}

impl BoyerMoore {
    pub fn new(pieces: &Pieces, ids: &[u32]) -> Self {
        Self(ids.iter().map(|&id| (id, Shifts::new(pieces.classes(pieces.get(id))))).collect())
    }
}

impl Engine for BoyerMoore {
    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        for (id, shifts) in &self.0 {
            let word = text.pieces.classes(text.pieces.get(*id));
            let codes = text.covered(&starts, word.len());
            // `word[..known]` is known to match at `at`.
            let (mut at, mut known) = (0, 0);
            while let Some(window) = codes.get(at..at + word.len()) {
                if let Some(wrong) = (known..word.len()).rfind(|&i| window[i] != word[i]) {
                    let bad_character =
                        (wrong + 1).saturating_sub(shifts.after_last[usize::from(window[wrong])]);
                    (at, known) = (at + bad_character.max(shifts.good_suffix[wrong + 1]), 0);
                } else {
                    found.push(*id, starts.start + at, 0)?;
                    (at, known) = (at + shifts.good_suffix[0], word.len() - shifts.good_suffix[0]);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_good_suffix_shifts_are_the_textbook_ones() {
        // GCAGAGAG, the example of Charras and Lecroq's handbook.
        assert_eq!(Shifts::new(&[4, 2, 1, 4, 1, 4, 1, 4]).good_suffix[1..], [7, 7, 7, 2, 7, 4, 7, 1]);
    }
}
