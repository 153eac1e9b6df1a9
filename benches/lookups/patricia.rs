//! A Patricia trie: only the bits where words differ are tested, and the word is compared once, at a leaf.

enum Node {
    Leaf(u64),
    Branch { bit: u32, children: [u32; 2] },
}

/// The root is the last node.
pub struct PatriciaTrie(Vec<Node>);

impl PatriciaTrie {
    pub fn new(words: &[u64]) -> Self {
        let (mut sorted, mut trie) = (words.to_vec(), Self(Vec::new()));
        sorted.sort_unstable();
        trie.add(&sorted);
        trie
    }

    /// Adds the subtree of some sorted words, and gives its root.
    fn add(&mut self, sorted: &[u64]) -> u32 {
        let node = match (sorted[0] ^ sorted[sorted.len() - 1]).checked_ilog2() {
            None => Node::Leaf(sorted[0]),
            Some(bit) => {
                let (zeros, ones) = sorted.split_at(sorted.partition_point(|word| word >> bit & 1 == 0));
                Node::Branch { bit, children: [self.add(zeros), self.add(ones)] }
            }
        };
        self.0.push(node);
        self.0.len() as u32 - 1
    }

    pub fn contains(&self, word: u64) -> bool {
        let mut node = self.0.len() - 1;
        loop {
            match self.0[node] {
                Node::Leaf(stored) => return stored == word,
                Node::Branch { bit, ref children } => node = children[(word >> bit & 1) as usize] as usize,
            }
        }
    }
}
