//! A trie with a node for every prefix: binary for 2 ways, or a base a step for 4.

use crate::BITS;

/// Each node's children. The root is node 0, so 0 stands for no child.
pub struct Trie<const WAYS: usize>(Vec<[u32; WAYS]>);

impl<const WAYS: usize> Trie<WAYS> {
    pub fn new(words: &[u64]) -> Self {
        let mut nodes = vec![[0; WAYS]];
        for &word in words {
            let mut node = 0;
            for digit in Self::digits(word) {
                if nodes[node][digit] == 0 {
                    nodes[node][digit] = nodes.len() as u32;
                    nodes.push([0; WAYS]);
                }
                node = nodes[node][digit] as usize;
            }
        }
        Self(nodes)
    }

    pub fn contains(&self, word: u64) -> bool {
        let child =
            |node: usize, digit: usize| Some(self.0[node][digit] as usize).filter(|&child| child != 0);
        Self::digits(word).try_fold(0, child).is_some()
    }

    fn digits(word: u64) -> impl Iterator<Item = usize> {
        (0..BITS / WAYS.ilog2()).rev().map(move |place| (word >> (place * WAYS.ilog2())) as usize % WAYS)
    }
}
