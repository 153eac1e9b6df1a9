//! The options of a search for maximal pairs, and its steps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::slice::ParallelSliceMut;

use super::pair::{MaximalPair, TextPair};
use super::tree::{self, SuffixTree};
use super::{suspects, ties};
use crate::index::Part;
use crate::input::Stream;
use crate::memory::{default_allowance, spell_size};
use crate::{Error, Index, Input, Monitor, Result};

/// Finds each pair of identical stretches that can't be extended either way.
///
/// ```
/// use dnasift::{Input, MaximalFinder, Strand};
///
/// let input = Input::bytes("two", ">a\nCGATTACAGGA\n>b\nTCCTGTAATCT\n");
/// let pairs = MaximalFinder::new().min_length(8).scan(&[input])?;
/// assert_eq!((pairs[0].range(), pairs[0].strand()), (1..11, Strand::Reverse));
/// assert_eq!((pairs[0].mate_id(), pairs[0].mate_range()), ("b", 0..10));
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct MaximalFinder {
    min_length: usize,
    inverted: bool,
    top: Option<usize>,
    max_memory: Option<u64>,
}

impl Default for MaximalFinder {
    fn default() -> Self {
        Self { min_length: 100, inverted: true, top: None, max_memory: None }
    }
}

impl MaximalFinder {
    /// Direct and inverted pairs of at least 100 bases.
    pub fn new() -> Self {
        Self::default()
    }

    /// The shortest repeat: 1 or more.
    pub fn min_length(mut self, bases: usize) -> Self {
        self.min_length = bases;
        self
    }

    /// Whether inverted pairs are found too.
    pub fn inverted(mut self, inverted: bool) -> Self {
        self.inverted = inverted;
        self
    }

    /// Keeps only the longest pairs, and orders them longest first.
    pub fn top(mut self, pairs: usize) -> Self {
        self.top = Some(pairs);
        self
    }

    /// The bytes to work in; a request that needs more is refused before it takes them. By default
    /// this is three quarters of the memory of the machine or container.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// The pairs of an indexed reference, by record, start, end, mate and strand.
    pub fn query(&self, index: &Index) -> Result<Vec<MaximalPair>> {
        Ok(self.pairs(index)?.into_iter().map(|pair| MaximalPair::new(pair, index)).collect())
    }

    /// As [`MaximalFinder::query`], on an index that is built in the temporary folder.
    pub fn scan(&self, inputs: &[Input]) -> Result<Vec<MaximalPair>> {
        self.query(&self.index(&Stream::new(inputs, &Monitor::new())?)?)
    }

    pub(crate) fn index(&self, stream: &Stream) -> Result<Index> {
        Index::builder().max_memory(self.allowance()).temporary(stream)
    }

    fn allowance(&self) -> u64 {
        self.max_memory.unwrap_or_else(default_allowance)
    }

    pub(crate) fn pairs(&self, index: &Index) -> Result<Vec<TextPair>> {
        if self.min_length == 0 {
            return Err(Error::request("the shortest repeat must be at least 1 base"));
        }
        index.expect_reads(usize::MAX);
        let allowance = self.allowance();
        let refuse = |what: String, bytes: u128, advice: &str| {
            let (needed, allowed) = (spell_size(bytes.min(u64::MAX.into()) as u64), spell_size(allowance));
            Error::input(
                index.name(),
                format!("{what}, which would take {needed} of memory where {allowed} is allowed; {advice}"),
            )
        };
        let too_many = |pairs: u128, besides: usize| {
            let needed = pairs * size_of::<TextPair>() as u128 + besides as u128;
            let advice = "raise --min-length, or ask for the longest with --top";
            if needed > allowance.into() {
                Err(refuse(format!("there are at least {pairs} pairs"), needed, advice))
            } else {
                Ok(())
            }
        };
        // The saved trie tells most hopeless requests at a glance.
        let direct = |part: Part| part.maximal_pairs(self.min_length).map(u128::from);
        too_many(index.parts().filter(|_| self.top.is_none()).filter_map(direct).max().unwrap_or(0), 0)?;
        let stretches = suspects::find(index, self.min_length, self.inverted);
        let letters =
            stretches.iter().map(|stretch| stretch.len() + 1).sum::<usize>() << usize::from(self.inverted);
        let bytes = (letters * tree::BYTES_A_LETTER) as u64;
        if letters > tree::MAX_LETTERS {
            let cause = "more than 2^31 bases, counting both strands, lie in repeats; raise --min-length, or use --strand forward";
            return Err(Error::input(index.name(), cause));
        } else if bytes > allowance {
            return Err(refuse(
                format!("up to {letters} bases lie in repeats"),
                bytes.into(),
                "raise --min-length or --max-memory",
            ));
        }
        let tree = SuffixTree::new(index.text(), stretches, self.inverted, self.min_length)?;
        let (cutoff, halves) = self.census(&tree);
        too_many(halves.div_ceil(2), tree.bytes())?;
        let mut pairs = Vec::new();
        tree.each_split(|split| {
            if cutoff.is_none_or(|cutoff| split.depth > cutoff) {
                tree.list(&split, &mut pairs);
            }
        });
        let Some(top) = self.top else {
            pairs.par_sort_unstable();
            return Ok(pairs);
        };
        pairs.extend(cutoff.into_iter().flat_map(|length| ties::first(&tree, length, top)));
        pairs.par_sort_unstable_by_key(|pair| (Reverse(pair.length), *pair));
        pairs.truncate(top);
        Ok(pairs)
    }

    /// Counts without listing. It gives the length of the last of the `top` pairs, if there are
    /// that many, and twice the number of pairs to be held (a palindrome counts once).
    fn census(&self, tree: &SuffixTree) -> (Option<u32>, u128) {
        let wanted = self.top.map(|top| 2 * top as u128);
        let (mut longest, mut halves) = (BinaryHeap::new(), 0);
        tree.each_split(|split| {
            let count = u128::from(tree.count_halves(&split));
            halves += count;
            if let Some(wanted) = wanted.filter(|_| count > 0) {
                longest.push(Reverse((split.depth, count)));
                // The shortest are dropped while the rest are enough.
                while let Some(&Reverse((_, shortest))) = longest.peek()
                    && longest.len() > 1
                    && halves - shortest >= wanted
                {
                    halves -= shortest;
                    longest.pop();
                }
            }
        });
        match wanted.filter(|&wanted| halves >= wanted) {
            Some(wanted) => (longest.peek().map(|&Reverse((length, _))| length), 4 * wanted),
            None => (None, halves),
        }
    }
}
