//! All sites of some motifs in a block, for a finder that makes something else of them.

use super::finder::{BlockFinder, Finder};
use super::matches::Match;
use super::scanner::Scanner;
use crate::dna::Block;

pub struct BlockSites<'a> {
    scanner: Box<dyn BlockFinder + 'a>,
    /// In the context too, and sorted. Each lies within one span.
    pub sites: Vec<Match>,
}

impl<'a> BlockSites<'a> {
    pub fn new(scanner: &'a Scanner) -> Self {
        Self { scanner: scanner.for_thread(), sites: Vec::new() }
    }

    pub fn find(&mut self, block: &Block) {
        self.sites.clear();
        self.scanner.prepare(block);
        self.scanner
            .find(block, 0..block.len(), usize::MAX / 2, &mut self.sites)
            .expect("there is no limit to pass");
        self.sites.retain(|site| {
            let (range, span) = (site.range(), &block.spans[block.span_at(site.start as usize)]);
            span.codes.start <= range.start
                && range.end <= span.codes.end
                && range.len() <= span.longest_hit()
        });
        self.sites.sort_by_key(Match::order);
        self.sites.dedup();
    }
}
