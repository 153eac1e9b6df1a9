//! PCR products: a site of one primer and, after it, a site of another's reverse complement.

use std::ops::{Range, RangeInclusive};

use super::builder::ScannerBuilder;
use super::finder::{BlockFinder, Finder};
use super::matches::{Label, Match, Overflow};
use super::scanner::Scanner;
use super::sites::BlockSites;
use crate::dna::{Ambiguity, Block, BlockShape, Circles, Strand, circle_options};
use crate::{Error, PrimerPair, Result};

const MAX_LENGTH: usize = 1_000_000;
/// With more, a label could not tell every two primers.
const MAX_CROSSED_PAIRS: usize = 16_000;

/// Finds the products of primer pairs. The command [`Pcr`](crate::Pcr) runs it.
#[derive(Clone, Debug)]
#[must_use]
pub struct ProductFinder {
    pub(crate) pairs: Vec<PrimerPair>,
    scanner: ScannerBuilder,
    circles: Circles,
    lengths: RangeInclusive<usize>,
    crosses: bool,
}

impl ProductFinder {
    /// For products of up to 2,000 bases, with exact primer sites.
    pub fn new(pairs: &[PrimerPair]) -> Self {
        Self {
            pairs: pairs.to_vec(),
            scanner: Scanner::builder(),
            circles: Circles::default(),
            lengths: 0..=2000,
            crosses: false,
        }
    }

    /// Allows substitutions in each primer's site.
    pub fn mismatches(mut self, most: usize) -> Self {
        self.scanner = self.scanner.mismatches(most);
        self
    }

    /// Makes this many letters at each primer's 3′ end match exactly.
    pub fn exact_3prime(mut self, letters: usize) -> Self {
        self.scanner = self.scanner.exact_3prime(letters);
        self
    }

    /// When an ambiguous base of the sequence matches.
    pub fn ambiguity(mut self, ambiguity: Ambiguity) -> Self {
        self.scanner = self.scanner.ambiguity(ambiguity);
        self
    }

    /// The lengths of a product with its primers, up to 1,000,000.
    pub fn lengths(mut self, bases: RangeInclusive<usize>) -> Self {
        self.lengths = bases;
        self
    }

    /// Adds the products of any two primers, and of one with itself.
    pub fn cross(mut self, cross: bool) -> Self {
        self.crosses = cross;
        self
    }

    circle_options!(circles);

    pub(crate) fn prepare(&self) -> Result<ProductSearch<'_>> {
        if self.lengths.is_empty() || *self.lengths.end() > MAX_LENGTH {
            return Err(Error::request(format_args!(
                "--max-length is {}; it must be at least --min-length, and at most 1,000,000",
                self.lengths.end()
            )));
        } else if self.crosses && self.pairs.len() > MAX_CROSSED_PAIRS {
            return Err(Error::request("--cross takes at most 16,000 pairs"));
        }
        let (mut primers, mut side_of) = (Vec::new(), Vec::new());
        for (side, alternatives) in self.pairs.iter().flat_map(|pair| &pair.sides).enumerate() {
            primers.extend_from_slice(alternatives);
            side_of.resize(primers.len(), side);
        }
        let shape =
            BlockShape { circles: self.circles.clone(), ..BlockShape::with_context(0, *self.lengths.end()) };
        let longest_primer = primers.iter().map(|primer| primer.body.classes.len()).max().unwrap_or(0);
        Ok(ProductSearch {
            options: self,
            scanner: self.scanner.build(&primers)?,
            side_of,
            longest_primer,
            shape,
        })
    }
}

/// A *side* is the forward or the reverse primers of a pair. Those of pair `p` are `2p` and `2p + 1`.
///
/// A match's motif is its pair, or after the pairs, two sides that are no pair.
pub struct ProductSearch<'a> {
    options: &'a ProductFinder,
    pub scanner: Scanner,
    side_of: Vec<usize>,
    longest_primer: usize,
    shape: BlockShape,
}

/// What a match's `distance` says of a product's two primer sites: the forward and the reverse
/// primer's, or for a cross product the left and the right.
#[derive(Clone, Copy)]
pub struct PrimerDistances(pub u32, pub u32);

impl PrimerDistances {
    /// Of alternative primers with one product, the closest sorts first.
    fn pack(self) -> u32 {
        (self.0 + self.1) << 16 | self.0
    }

    pub fn unpack(distance: u32) -> Self {
        Self(distance & 0xffff, (distance >> 16) - (distance & 0xffff))
    }
}

impl ProductSearch<'_> {
    /// The sides whose sites a product starts and ends with, as it reads.
    fn sides(&self, motif: usize) -> [usize; 2] {
        let pairs = self.options.pairs.len();
        motif
            .checked_sub(pairs)
            .map_or([2 * motif, 2 * motif + 1], |crossed| [crossed / (2 * pairs), crossed % (2 * pairs)])
    }

    pub fn name(&self, motif: usize) -> String {
        let pairs = &self.options.pairs;
        let side_name = |side: usize| format!("{}_{}", pairs[side / 2].name(), ["F", "R"][side % 2]);
        pairs
            .get(motif)
            .map_or_else(|| self.sides(motif).map(side_name).join("+"), |pair| pair.name().to_owned())
    }

    /// A product's codes without its primers' sites.
    pub fn between_primers<'c>(&self, label: Label, distances: PrimerDistances, codes: &'c [u8]) -> &'c [u8] {
        let is_reverse = label.strand() == Strand::Reverse;
        let (mut sides, mut distances) = (self.sides(label.motif()), [distances.0, distances.1]);
        if is_reverse {
            sides.reverse();
            distances.reverse();
        }
        // Of alternative primers, the first that has the site.
        let length = |side: usize, distance: u32, is_left: bool| {
            let patterns = &self.scanner.patterns;
            let first = self.side_of.partition_point(|&other| other < side);
            let alternatives = (first..self.side_of.len()).take_while(|&primer| self.side_of[primer] == side);
            let pieces = alternatives
                .map(|primer| &patterns.pieces_of(&patterns.list[2 * primer + usize::from(!is_left)])[0]);
            let mut fitting = pieces.filter(|piece| piece.len as usize <= codes.len()).filter(|piece| {
                let len = piece.len as usize;
                let site = [&codes[if is_left { 0 } else { codes.len() - len }..][..len], &[0; 8]].concat();
                patterns.pieces.distance(piece, &site, 0) == Some(distance)
            });
            fitting.next().map_or(0, |piece| piece.len as usize)
        };
        codes
            .get(length(sides[0], distances[0], true)..codes.len() - length(sides[1], distances[1], false))
            .unwrap_or_default()
    }

    fn product(&self, left: &Match, right: &Match) -> Match {
        let (first, second) = (self.side_of[left.label.motif()], self.side_of[right.label.motif()]);
        let pairs = self.options.pairs.len();
        let (label, distances) = match (first ^ second == 1, first % 2) {
            (true, 0) => {
                (Label::new(first / 2, Strand::Forward), PrimerDistances(left.distance, right.distance))
            }
            (true, _) => {
                (Label::new(first / 2, Strand::Reverse), PrimerDistances(right.distance, left.distance))
            }
            (false, _) => (
                Label::new(pairs + first * 2 * pairs + second, Strand::Both),
                PrimerDistances(left.distance, right.distance),
            ),
        };
        Match::new(left.range().start..right.range().end, label, distances.pack())
    }

    /// Sites of the same group may end the same products.
    fn group(&self, side: usize) -> usize {
        if self.options.crosses { 0 } else { side }
    }
}

impl Finder for ProductSearch<'_> {
    fn shape(&self) -> &BlockShape {
        &self.shape
    }

    fn for_thread(&self) -> Box<dyn BlockFinder + '_> {
        Box::new(ThreadProductSearch {
            search: self,
            lefts: BlockSites::new(&self.scanner),
            rights: Vec::new(),
        })
    }
}

struct ThreadProductSearch<'a> {
    search: &'a ProductSearch<'a>,
    /// The sites on the forward strand by start, and those on the reverse one by group and start.
    lefts: BlockSites<'a>,
    rights: Vec<(usize, Match)>,
}

impl BlockFinder for ThreadProductSearch<'_> {
    fn prepare(&mut self, block: &Block) {
        let search = self.search;
        self.lefts.find(block);
        let reverse = self.lefts.sites.extract_if(.., |site| site.label.strand() == Strand::Reverse);
        self.rights.clear();
        self.rights.extend(reverse.map(|site| (search.group(search.side_of[site.label.motif()]), site)));
        self.rights.sort_by_key(|&(group, _)| group);
    }

    fn find(
        &mut self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let (search, lefts, lengths) = (self.search, &self.lefts.sites, &self.search.options.lengths);
        let first = lefts.partition_point(|left| left.range().start < starts.start);
        for left in lefts[first..].iter().take_while(|left| left.range().start < starts.end) {
            let (start, group) = (left.range().start, search.group(search.side_of[left.label.motif()] ^ 1));
            let earliest =
                left.range().end.max((start + lengths.start()).saturating_sub(search.longest_primer));
            let latest = (start + lengths.end()).min(block.spans[block.span_at(start)].codes.end);
            let rights = &self.rights[self
                .rights
                .partition_point(|(other, right)| (*other, right.range().start) < (group, earliest))..];
            let rights =
                rights.iter().take_while(|(other, right)| *other == group && right.range().start < latest);
            let products = rights.map(|(_, right)| search.product(left, right));
            matches.extend(products.filter(|product| lengths.contains(&product.range().len())));
            Overflow::past(limit, matches)?;
        }
        Ok(())
    }
}
