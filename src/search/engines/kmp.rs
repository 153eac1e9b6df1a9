//! Knuth, Morris and Pratt (1977). O(n + m) for each word, however it overlaps itself.

use std::ops::Range;

use super::engine::{Engine, Haystack, Occurrences};
use crate::search::matches::Overflow;
use crate::search::piece::Pieces;

/// For each prefix of a word, the length of its longest proper prefix that is also its suffix.
pub fn failure_table(word: &[u8]) -> Vec<u32> {
    let mut table = vec![0; word.len()];
    for at in 1..word.len() {
        table[at] = step(word, &table, table[at - 1] as usize, word[at]) as u32;
    }
    table
}

/// The least shift that maps a word onto itself.
fn shortest_period(word: &[u8]) -> usize {
    word.len() - failure_table(word).last().map_or(0, |&border| border as usize)
}

/// The shortest word that gives this one when it is repeated.
pub fn primitive_root(word: &[u8]) -> &[u8] {
    let period = shortest_period(word);
    if word.len().is_multiple_of(period) { &word[..period] } else { word }
}

/// The most periods that any prefix of a word has, and their length. Comparing the word afresh at
/// every position reads each base of a text at most about that many times.
pub fn self_overlap(word: &[u8]) -> (usize, usize) {
    let periods = (1..).zip(failure_table(word)).map(|(len, border)| (len, len - border as usize));
    periods.map(|(len, period)| (len / period, period)).max().unwrap_or((0, 1))
}

#[inline]
fn step(word: &[u8], table: &[u32], mut matched: usize, letter: u8) -> usize {
    while matched > 0 && word[matched] != letter {
        matched = table[matched - 1] as usize;
    }
    matched + usize::from(word[matched] == letter)
}

pub struct Kmp(Vec<(u32, Vec<u32>)>);

impl Kmp {
    pub fn new(pieces: &Pieces, ids: &[u32]) -> Self {
        Self(ids.iter().map(|&id| (id, failure_table(pieces.classes(pieces.get(id))))).collect())
    }
}

impl Engine for Kmp {
    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        for (id, table) in &self.0 {
            let word = text.pieces.classes(text.pieces.get(*id));
            let mut matched = 0;
            for (end, &code) in (starts.start + 1..).zip(text.covered(&starts, word.len())) {
                matched = step(word, table, matched, code);
                if matched == word.len() {
                    found.push(*id, end - matched, 0)?;
                    matched = table[matched - 1] as usize;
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
    fn the_failure_table_is_the_textbook_one() {
        assert_eq!(failure_table(b"abacab"), [0, 0, 1, 0, 1, 2]);
        assert_eq!([b"abababa", b"aaaaaab"].map(|word| shortest_period(word)), [2, 7]);
        assert_eq!(
            [b"abababa", b"aaaaaab", b"baaaaaa"].map(|word| self_overlap(word)),
            [(3, 2), (6, 1), (1, 7)]
        );
    }
}
