//! Where enzymes cut the forward strand.

use std::ops::Range;

use super::finder::{BlockFinder, Finder};
use super::matches::{Label, Match, Overflow};
use super::scanner::Scanner;
use super::sites::BlockSites;
use crate::dna::{Block, BlockShape, Circles, Strand};
use crate::{Enzyme, Result};

/// A match is the one base after a cut, and its motif is the enzyme.
pub struct CutSearch<'a> {
    enzymes: &'a [Enzyme],
    pub scanner: Scanner,
    shape: BlockShape,
}

impl<'a> CutSearch<'a> {
    pub fn new(enzymes: &'a [Enzyme], circles: &Circles) -> Result<Self> {
        let sites: Vec<_> = enzymes.iter().map(|enzyme| enzyme.site().clone()).collect();
        let offsets = enzymes
            .iter()
            .flat_map(|enzyme| &enzyme.cuts)
            .map(|cut| cut.own.abs().max(cut.other.abs()) as usize);
        let scanner = Scanner::new(&sites)?;
        let reach = scanner.shape.after + offsets.max().unwrap_or(0) + 1;
        Ok(Self {
            enzymes,
            scanner,
            shape: BlockShape { circles: circles.clone(), ..BlockShape::with_context(reach, reach) },
        })
    }
}

impl Finder for CutSearch<'_> {
    fn shape(&self) -> &BlockShape {
        &self.shape
    }

    fn for_thread(&self) -> Box<dyn BlockFinder + '_> {
        Box::new(ThreadCutSearch { enzymes: self.enzymes, sites: BlockSites::new(&self.scanner) })
    }
}

struct ThreadCutSearch<'a> {
    enzymes: &'a [Enzyme],
    sites: BlockSites<'a>,
}

impl BlockFinder for ThreadCutSearch<'_> {
    fn prepare(&mut self, block: &Block) {
        self.sites.find(block);
    }

    /// The sites are all held anyway, so there is no limit on their cuts.
    fn find(
        &mut self,
        block: &Block,
        starts: Range<usize>,
        _: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        for site in &self.sites.sites {
            let (enzyme, span) = (site.label.motif(), &block.spans[block.span_at(site.range().start)]);
            for cut in &self.enzymes[enzyme].cuts {
                let at = match site.label.strand() {
                    Strand::Reverse => i64::from(site.end) - cut.other,
                    _ => i64::from(site.start) + cut.own,
                };
                // A span has no base before a linear record's first, so a cut there is none.
                let at = usize::try_from(at)
                    .ok()
                    .filter(|at| starts.contains(at) && span.codes.start < *at && *at < span.codes.end);
                matches.extend(at.map(|at| Match::new(at..at + 1, Label::new(enzyme, Strand::Forward), 0)));
            }
        }
        Ok(())
    }
}
