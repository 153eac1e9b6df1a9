//! A digital search tree: every node holds a word, and the next bit picks the child.

use crate::BITS;

/// Each node's word and children. The root is node 0, so 0 stands for no child.
pub struct DigitalSearchTree(Vec<(u64, [u32; 2])>);

impl DigitalSearchTree {
    pub fn new(words: &[u64]) -> Self {
        let mut tree = Self(vec![(words[0], [0; 2])]);
        for &word in words {
            if let Some((parent, side)) = tree.free_place(word) {
                tree.0[parent].1[side] = tree.0.len() as u32;
                tree.0.push((word, [0; 2]));
            }
        }
        tree
    }

    pub fn contains(&self, word: u64) -> bool {
        self.free_place(word).is_none()
    }

    /// Where a word would be added, unless it is there.
    fn free_place(&self, word: u64) -> Option<(usize, usize)> {
        let (mut node, mut bit) = (0, BITS);
        while self.0[node].0 != word {
            bit -= 1;
            let side = (word >> bit & 1) as usize;
            match self.0[node].1[side] {
                0 => return Some((node, side)),
                child => node = child as usize,
            }
        }
        None
    }
}
