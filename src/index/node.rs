//! The trie as the library shows it.

use std::fmt;
use std::ops::Range;

use super::catalog::Catalog;
use super::part::Part;

/// A node of an index's compressed suffix trie.
///
/// The trie holds each suffix of each stretch of A, C, G and T on the forward strand. A suffix
/// ends at an ambiguous letter, at its record's end or at its part's end. Each is one leaf; one
/// that ends where others go on, or where others end too, is a leaf with an empty label. Every
/// inner node but the root has at least two children.
///
/// ```
/// use dnasift::{Index, Input};
///
/// let folder = tempfile::tempdir().unwrap();
/// let path = folder.path().join("tiny.dsi");
/// Index::builder().build(&[Input::bytes("tiny", ">s\nGATGAC\n")], &path)?;
/// let index = Index::open(&path)?;
///
/// let root = index.roots().next().unwrap();
/// let labels: Vec<String> = root.children().map(|child| child.label()).collect();
/// assert_eq!(labels, ["A", "C", "GA", "TGAC"]);
/// let node = root.children().nth(2).unwrap();
/// assert_eq!((node.depth(), node.leaves().collect::<Vec<_>>()), (2, vec![(0, 3), (0, 0)]));
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone)]
pub struct Node<'a> {
    part: Part<'a>,
    catalog: Catalog<'a>,
    ranks: Range<usize>,
    /// The depths of the parent and of this node.
    edge: Range<usize>,
    is_leaf: bool,
}

impl<'a> Node<'a> {
    pub(super) fn root(part: Part<'a>, catalog: Catalog<'a>) -> Self {
        Self { part, catalog, ranks: part.ranks(), edge: 0..0, is_leaf: false }
    }

    /// The bases on the path from the root.
    pub fn depth(&self) -> usize {
        self.edge.end
    }

    /// The bases on the edge from the parent.
    pub fn label(&self) -> String {
        let base = |at| self.part.text.word(self.part.suffix(self.ranks.start), self.edge.end).base(at);
        self.edge.clone().map(|at| ['A', 'C', 'G', 'T'][usize::from(base(at))]).collect()
    }

    /// Whether this is the end of one suffix.
    pub fn is_leaf(&self) -> bool {
        self.is_leaf
    }

    /// The children, in the order of their labels.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let (part, depth) = (self.part, self.depth());
        let mut rest = if self.is_leaf { 0..0 } else { self.ranks.clone() };
        let mut children = Vec::new();
        while !rest.is_empty() {
            let split = if rest.len() > 1 { part.split(&rest, depth + 1) } else { None };
            let first = split.map_or(rest.start, |(_, split)| split);
            children.push(first..std::mem::replace(&mut rest.end, first));
        }
        let parent = self.clone();
        children.into_iter().rev().map(move |ranks| {
            let is_leaf = ranks.len() == 1;
            let end = match is_leaf {
                true => part.text.plain_len(part.suffix(ranks.start), usize::MAX),
                false => part.split(&ranks, usize::MAX / 2).map_or(0, |(end, _)| end),
            };
            Node { ranks, edge: depth..end.max(depth + usize::from(!is_leaf)), is_leaf, ..parent.clone() }
        })
    }

    /// Where each suffix below this node starts: the record's number and the position in it, both
    /// from 0. The iterator's length is known without listing.
    pub fn leaves(&self) -> impl ExactSizeIterator<Item = (u64, u64)> + use<'a> {
        let (part, catalog) = (self.part, self.catalog);
        self.ranks
            .clone()
            .map(move |rank| catalog.place(part.suffix(rank)))
            .map(|(record, at)| (record.number, at))
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node").field("depth", &self.depth()).field("leaves", &self.ranks.len()).finish()
    }
}
