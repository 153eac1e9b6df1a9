//! A four-way trie of the words, with KMP's failure links folded into its edges (Aho and Corasick,
//! 1975). One look-up a base, whatever the number and the lengths of the words.

use std::collections::VecDeque;
use std::ops::Range;

use super::engine::{Engine, Haystack, Occurrences};
use crate::dna::alphabet::{is_plain, two_bit};
use crate::search::matches::Overflow;
use crate::search::piece::Pieces;

/// Set on an edge to a state where a word ends.
const ENDS_WORD: u32 = 1 << 31;
const NONE: u32 = u32::MAX;
/// Each step waits for the one before, so several stretches of text are walked side by side.
const LANES: usize = 6;

pub struct Trie {
    /// The edges of each state. State 0 is the root.
    edges: Vec<[u32; 4]>,
    /// For each state, the first of the `words` that end there.
    first_word: Vec<u32>,
    /// A piece, and the next word that ends where it does.
    words: Vec<(u32, u32)>,
    longest: usize,
}

impl Trie {
    pub fn new(pieces: &Pieces, ids: &[u32]) -> Self {
        let mut trie = Self { edges: vec![[0; 4]], first_word: vec![NONE], words: Vec::new(), longest: 0 };
        ids.iter().for_each(|&id| trie.insert(id, pieces.classes(pieces.get(id))));
        trie.link();
        trie
    }

    fn insert(&mut self, id: u32, word: &[u8]) {
        let mut state = 0;
        for base in word.iter().map(|&class| usize::from(two_bit(class))) {
            if self.edges[state][base] == 0 {
                self.edges[state][base] = self.edges.len() as u32;
                self.edges.push([0; 4]);
                self.first_word.push(NONE);
            }
            state = self.edges[state][base] as usize;
        }
        self.words.push((id, self.first_word[state]));
        self.first_word[state] = self.words.len() as u32 - 1;
        self.longest = self.longest.max(word.len());
    }

    /// Level by level, gives each state the missing edges and the words of its failure state.
    fn link(&mut self) {
        let children = self.edges[0].into_iter().filter(|&child| child != 0);
        let mut queue: VecDeque<_> = children.map(|child| (child as usize, 0)).collect();
        while let Some((state, failure)) = queue.pop_front() {
            let inherited = self.first_word[failure];
            let mut link = &mut self.first_word[state];
            while *link != NONE {
                let word = *link as usize;
                link = &mut self.words[word].1;
            }
            *link = inherited;
            let fallbacks = self.edges[failure];
            for (edge, fallback) in self.edges[state].iter_mut().zip(fallbacks) {
                match *edge {
                    0 => *edge = fallback,
                    child => queue.push_back((child as usize, fallback as usize)),
                }
            }
        }
        for edge in self.edges.as_flattened_mut() {
            if self.first_word[*edge as usize] != NONE {
                *edge |= ENDS_WORD;
            }
        }
    }

    /// Reports the words that end at `end` in `state`, and start in `starts`.
    fn report(
        &self,
        text: &Haystack,
        state: u32,
        end: usize,
        starts: &Range<usize>,
        found: &mut Occurrences,
    ) -> Result<(), Overflow> {
        let mut word = self.first_word[state as usize];
        while let Some(&(id, next)) = self.words.get(word as usize) {
            let start = end - text.pieces.get(id).len as usize;
            if starts.contains(&start) {
                found.push(id, start, 0)?;
            }
            word = next;
        }
        Ok(())
    }

    /// Walks `N` stretches that each have `width` starts, from `first` on.
    fn walk<const N: usize>(
        &self,
        text: &Haystack,
        first: usize,
        width: usize,
        found: &mut Occurrences,
    ) -> Result<(), Overflow> {
        // For each code, its edge, and a mask that sends an ambiguous base back to the root.
        let steps: [(u8, u32); 16] = std::array::from_fn(|code| {
            (two_bit(code as u8), if is_plain(code as u8) { u32::MAX } else { 0 })
        });
        let lanes: [Range<usize>; N] =
            std::array::from_fn(|lane| first + lane * width..first + (lane + 1) * width);
        let len = text.covered(&lanes[N - 1], self.longest).len();
        let codes = lanes.each_ref().map(|lane| &text.codes[lane.start..][..len]);
        let mut states = [0; N];
        for at in 0..len {
            for (lane, state) in states.iter_mut().enumerate() {
                let (base, mask) = steps[usize::from(codes[lane][at] & 15)];
                let edge = self.edges[*state as usize][usize::from(base & 3)] & mask;
                *state = edge & !ENDS_WORD;
                if edge & ENDS_WORD != 0 {
                    self.report(text, *state, lanes[lane].start + at + 1, &lanes[lane], found)?;
                }
            }
        }
        Ok(())
    }
}

impl Engine for Trie {
    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        // Lanes overlap by a word, and the last must not be cut short by the end of the codes.
        let room = starts.end.min(text.codes.len().saturating_sub(self.longest)).saturating_sub(starts.start);
        let width = Some(room / LANES).filter(|&width| width > self.longest).unwrap_or(0);
        if width > 0 {
            self.walk::<LANES>(text, starts.start, width, found)?;
        }
        self.walk::<1>(text, starts.start + LANES * width, starts.len() - LANES * width, found)
    }
}
