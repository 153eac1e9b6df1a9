//! The motif scanner: engines find pieces, and their occurrences are put together into hits.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use super::algorithm::Algorithm;
use super::edit::EditScratch;
use super::engines::{Engine, Forms, Haystack, Needs, Occurrences};
use super::finder::{BlockFinder, Finder};
use super::matches::{Match, Overflow};
use super::names::MotifNames;
use super::pattern::{PatternKind, Patterns};
use super::plan::Plan;
use super::planner;
use super::spacer::{Join, JoinScratch, Rejects};
use crate::dna::alphabet::N;
use crate::dna::{Block, BlockShape, Circles};
use crate::simd::Simd;
use crate::{Monitor, Motif, Result};

/// Finds a set of motifs. Build it once, then search any number of sequences, from any thread.
///
/// ```
/// use dnasift::{Motif, Scanner, Strand};
///
/// let motifs = [Motif::named("BsaI", "GGTCTC")?];
/// let scanner = Scanner::builder().mismatches(1).build(&motifs)?;
/// let hit = scanner.find(b"TTGAGTCCAA").next().unwrap();
/// assert_eq!((hit.range(), hit.strand(), hit.distance()), (2..8, Strand::Reverse, 1));
/// assert_eq!(hit.matched(), "GGACTC");
/// # Ok::<(), dnasift::Error>(())
/// ```
pub struct Scanner {
    pub(crate) names: MotifNames,
    pub(crate) patterns: Patterns,
    pub(crate) shape: BlockShape,
    plan: Plan,
    /// Set up by the first search that needs them, which a query of an index may never be.
    engines: OnceLock<(Vec<Box<dyn Engine>>, Needs)>,
    simd: Simd,
    has_spacers: bool,
    /// The pieces that are less than a whole pattern.
    partial_pieces: usize,
}

/// A scanner with one thread's scratch space.
struct ThreadScanner<'a> {
    scanner: &'a Scanner,
    forms: Forms,
    found: Occurrences,
    rejects: Rejects,
    join: JoinScratch,
    edit: EditScratch,
}

impl Scanner {
    pub(super) fn assemble(
        motifs: &[Motif],
        patterns: Patterns,
        circles: Circles,
        algorithm: Algorithm,
        simd: Simd,
    ) -> Result<Self> {
        let plan = planner::plan(&patterns.pieces, algorithm, simd)?;
        let has_spacers =
            patterns.list.iter().any(|pattern| matches!(pattern.kind, PatternKind::Spaced { .. }));
        let composite = patterns.list.iter().filter(|pattern| !matches!(pattern.kind, PatternKind::Fixed));
        let partial_pieces = composite.map(|pattern| pattern.pieces.len()).sum();
        let shape = BlockShape { circles, ..BlockShape::with_context(patterns.before, patterns.after) };
        let mut names = MotifNames::default();
        motifs.iter().for_each(|motif| names.push(motif.name(), motif.pattern()));
        Ok(Self { names, patterns, shape, plan, engines: OnceLock::new(), simd, has_spacers, partial_pieces })
    }

    fn engines(&self) -> &(Vec<Box<dyn Engine>>, Needs) {
        self.engines.get_or_init(|| {
            let engines = self.plan.engines(&self.patterns.pieces, self.simd);
            let own = Needs { classes: u16::from(self.has_spacers) << N, packed: false };
            let needs = engines.iter().map(|engine| engine.needs()).fold(own, Needs::and);
            (engines, needs)
        })
    }

    /// Whether each pattern is one piece, so that the occurrences of pieces are the hits.
    pub(crate) fn has_whole_pieces(&self) -> bool {
        self.partial_pieces == 0
    }

    /// Tells which algorithms were picked, and why.
    pub(crate) fn explain(&self, monitor: &Monitor) {
        self.plan.reasons.iter().for_each(|reason| monitor.detail(reason));
    }

    /// The expected nanoseconds for each base of text.
    pub(crate) fn cost(&self) -> f64 {
        self.plan.cost
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner").field("plan", &self.plan.reasons).finish_non_exhaustive()
    }
}

impl Finder for Scanner {
    fn shape(&self) -> &BlockShape {
        &self.shape
    }

    fn for_thread(&self) -> Box<dyn BlockFinder + '_> {
        let (forms, found, rejects, join, edit) = Default::default();
        Box::new(ThreadScanner { scanner: self, forms, found, rejects, join, edit })
    }
}

impl BlockFinder for ThreadScanner<'_> {
    fn prepare(&mut self, block: &Block) {
        let (_, needs) = self.scanner.engines();
        self.forms.fill(&block.codes, *needs, self.scanner.patterns.pieces.ambiguity, self.scanner.simd);
        if self.scanner.has_spacers {
            self.rejects.fill(self.forms.plane(N));
        }
    }

    fn find(
        &mut self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let Self { scanner, forms, found, rejects, join, edit } = self;
        let Patterns { list: patterns, pieces, before, after } = &scanner.patterns;
        // Partial pieces are needed throughout the context, however few the starts are.
        let searched = match scanner.partial_pieces {
            0 => starts.clone(),
            _ => starts.start.saturating_sub(*before)..block.len().min(starts.end + after),
        };
        found.list.clear();
        found.limit = limit + 2 * scanner.partial_pieces * (before + after);
        let text = Haystack { codes: &block.codes, forms, pieces };
        scanner.engines().0.iter().try_for_each(|engine| engine.find(&text, searched.clone(), found))?;

        found.list.retain(|found| {
            let (pattern, at) = (&patterns[pieces.get(found.piece).pattern as usize], found.at as usize);
            let is_whole = matches!(pattern.kind, PatternKind::Fixed);
            if is_whole && starts.contains(&at) {
                matches.push(Match::new(at..at + pattern.longest as usize, pattern.label, found.distance));
            }
            !is_whole
        });
        found.list.sort_unstable_by_key(|found| u64::from(found.piece) << 32 | u64::from(found.at));
        found.list.dedup();
        for occurrences in
            found.list.chunk_by(|a, b| pieces.get(a.piece).pattern == pieces.get(b.piece).pattern)
        {
            let pattern = &patterns[pieces.get(occurrences[0].piece).pattern as usize];
            match &pattern.kind {
                PatternKind::Fixed => {}
                &PatternKind::Spaced { mismatches } => {
                    let pieces = scanner.patterns.pieces_of(pattern);
                    Join { block, rejects, label: pattern.label, pieces, mismatches, occurrences }
                        .run(&starts, limit, join, matches)?;
                }
                PatternKind::Edited(aligner) => aligner.run(
                    (block, pieces, pattern.label),
                    occurrences,
                    (&starts, limit),
                    edit,
                    matches,
                )?,
            }
        }
        Ok(())
    }
}
