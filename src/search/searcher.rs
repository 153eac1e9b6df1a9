//! Searching sequences in memory, one after another.

use std::fmt;

use super::finder::{BlockSearcher, Finder};
use super::hit::{FoundHit, Hit, HitRef};
use super::matches::Match;
use super::scanner::Scanner;
use crate::dna::{Block, BlockBuilder, BlockShape, RecordInfo, Span};

/// A scanner with scratch space, for searching many short sequences such as reads.
///
/// It runs on the calling thread, and stops allocating once its scratch space fits the sequences.
/// Give each thread its own.
///
/// ```
/// use dnasift::{Motif, Scanner};
///
/// let scanner = Scanner::builder().mismatches(1).build(&[Motif::new("GATTACA")?])?;
/// let mut searcher = scanner.searcher();
/// let reads = ["CCGATTTCACC", "CCCCCCCCCCC", "TGTAATC"];
/// assert_eq!(reads.iter().filter(|read| searcher.is_match(read.as_bytes())).count(), 2);
/// # Ok::<(), dnasift::Error>(())
/// ```
pub struct Searcher<'a> {
    shape: &'a BlockShape,
    searcher: BlockSearcher<'a>,
    block: Block,
    letters: Vec<u8>,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(finder: &'a dyn Finder) -> Self {
        let (block, letters) = (Block::default(), Vec::new());
        Self { shape: finder.shape(), searcher: BlockSearcher::new(finder), block, letters }
    }

    /// Whether the sequence has any hit.
    pub fn is_match(&mut self, sequence: &[u8]) -> bool {
        let mut is_match = false;
        self.search(sequence, |_, _, _| {
            is_match = true;
            false
        });
        is_match
    }

    /// Calls `visit` with each hit, as [`Scanner::find`] orders them.
    pub fn for_each(&mut self, sequence: &[u8], mut visit: impl FnMut(HitRef)) {
        let mut letters = std::mem::take(&mut self.letters);
        self.each_found(sequence, |hit| visit(HitRef::new(&RecordInfo::default(), hit, &mut letters)));
        self.letters = letters;
    }

    pub(super) fn each_found(&mut self, sequence: &[u8], mut visit: impl FnMut(&FoundHit)) {
        self.search(sequence, |block, span, matches| {
            matches.iter().for_each(|found| visit(&FoundHit::new(block, span, found)));
            true
        });
    }

    /// `visit` tells whether later blocks are still of interest.
    fn search(&mut self, sequence: &[u8], mut visit: impl FnMut(&Block, &Span, &[Match]) -> bool) {
        let mut goes_on = true;
        let search = |block: &Block| {
            if !goes_on {
                return Ok(());
            }
            self.searcher.search(block, |span, matches| {
                goes_on = visit(block, span, matches);
                Ok(())
            })
        };
        let mut builder = BlockBuilder::new(self.shape, &mut self.block, search);
        builder
            .push_letters(sequence)
            .and_then(|()| builder.flush())
            .expect("letters in memory can always be read");
    }
}

impl Scanner {
    /// A [`Searcher`] for this scanner's motifs.
    pub fn searcher(&self) -> Searcher<'_> {
        Searcher::new(self)
    }

    /// The hits in one sequence, by start, end, motif and strand. Any byte that is no sequence
    /// letter, white space included, takes a position and matches nothing.
    pub fn find(&self, sequence: &[u8]) -> impl Iterator<Item = Hit> + use<> {
        let mut hits = Vec::new();
        self.searcher().for_each(sequence, |hit| hits.push(hit.to_hit()));
        hits.into_iter()
    }
}

impl fmt::Debug for Searcher<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}
