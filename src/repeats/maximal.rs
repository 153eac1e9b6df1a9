//! Maximal repeated pairs, direct and inverted.
//!
//! The saved trie holds one strand, in parts, with capped depths, so it is used to find the
//! stretches that can be in a pair ([`suspects`]). Those and their reverse complements, usually a
//! small share of the reference, get a suffix [`tree`] of their own, which is walked bottom-up.

mod suspects;
mod ties;
mod tree;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::slice::ParallelSliceMut;

use crate::dna::Strand;
use crate::index::Part;
use crate::input::Stream;
use crate::memory::{default_allowance, spell_size};
use crate::{Error, Index, Input, Result};
use tree::Tree;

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

/// A pair by its places in the index's text. The fields are in the order of a table's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    pub start: usize,
    pub length: u32,
    pub mate: usize,
    pub strand: Strand,
}

/// Two copies of a repeat, the earlier first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MaximalPair {
    /// The id, the record's number and the bases of each copy.
    copies: [(String, u64, Range<u64>); 2],
    strand: Strand,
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
        let catalog = index.catalog();
        let convert = |pair: Pair| {
            let copy = |(record, start): (crate::dna::Record, u64)| {
                (record.id.to_owned(), record.number, start..start + u64::from(pair.length))
            };
            MaximalPair {
                copies: [pair.start, pair.mate].map(|at| copy(catalog.place(at))),
                strand: pair.strand,
            }
        };
        Ok(self.pairs(index)?.into_iter().map(convert).collect())
    }

    /// As [`MaximalFinder::query`], on an index that is built in the temporary folder.
    pub fn scan(&self, inputs: &[Input]) -> Result<Vec<MaximalPair>> {
        self.query(&self.index(&Stream::quiet(inputs)?)?)
    }

    pub(crate) fn index(&self, stream: &Stream) -> Result<Index> {
        Index::builder().max_memory(self.allowance()).temporary(stream)
    }

    fn allowance(&self) -> u64 {
        self.max_memory.unwrap_or_else(default_allowance)
    }

    pub(crate) fn pairs(&self, index: &Index) -> Result<Vec<Pair>> {
        if self.min_length == 0 {
            return Err(Error::request("the shortest repeat must be at least 1 base"));
        }
        let allowance = self.allowance();
        let refuse = |what: String, bytes: u128, advice: &str| {
            let (needed, allowed) = (spell_size(bytes.min(u64::MAX.into()) as u64), spell_size(allowance));
            Error::input(
                index.name(),
                format!("{what}, which would take {needed} of memory where {allowed} is allowed; {advice}"),
            )
        };
        let too_many = |pairs: u128, besides: usize| {
            let needed = pairs * size_of::<Pair>() as u128 + besides as u128;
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
        let tree = Tree::new(index.text(), stretches, self.inverted, self.min_length)?;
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
    fn census(&self, tree: &Tree) -> (Option<u32>, u128) {
        let wanted = self.top.map(|top| 2 * top as u128);
        let (mut longest, mut halves) = (BinaryHeap::new(), 0);
        tree.each_split(|split| {
            let count = u128::from(tree.count_halves(&split));
            halves += count;
            if let Some(wanted) = wanted.filter(|_| count > 0) {
                longest.push(Reverse((split.depth, count)));
                while let Some(&Reverse((_, shortest))) =
                    longest.peek().filter(|shortest| longest.len() > 1 && halves - shortest.0.1 >= wanted)
                {
                    halves -= shortest;
                    longest.pop();
                }
            }
        });
        match wanted.filter(|&wanted| halves >= wanted) {
            Some(wanted) => (longest.peek().map(|shortest| shortest.0.0), 4 * wanted),
            None => (None, halves),
        }
    }
}

impl MaximalPair {
    /// The id of the earlier copy's record.
    pub fn seq_id(&self) -> &str {
        &self.copies[0].0
    }

    /// The number of the earlier copy's record among all inputs, from 0.
    pub fn record(&self) -> u64 {
        self.copies[0].1
    }

    /// The earlier copy's bases, from 0 and without the end.
    pub fn range(&self) -> Range<u64> {
        self.copies[0].2.clone()
    }

    /// The id of the later copy's record.
    pub fn mate_id(&self) -> &str {
        &self.copies[1].0
    }

    /// The number of the later copy's record.
    pub fn mate_record(&self) -> u64 {
        self.copies[1].1
    }

    /// The later copy's bases on the forward strand. A perfect palindrome is its own mate.
    pub fn mate_range(&self) -> Range<u64> {
        self.copies[1].2.clone()
    }

    /// Forward for a direct repeat, reverse for an inverted one.
    pub fn strand(&self) -> Strand {
        self.strand
    }
}
