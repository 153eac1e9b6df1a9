//! The motif scanner: engines find pieces, and their occurrences are put together into hits.

use std::fmt;
use std::ops::Range;

use super::algorithm::Algorithm;
use super::edit::{EditScratch, EditedSearch, KernelScratch};
use super::engines::{Haystack, Occurrences};
use super::finder::{BlockFinder, Finder};
use super::forms::{Forms, Needs};
use super::matches::{Match, Overflow};
use super::names::MotifNames;
use super::pattern::{PatternKind, Patterns};
use super::piece::Occurrence;
use super::planner::costs::{ALIGNED_BASE, CANDIDATE};
use super::spacer::{Join, JoinScratch, Rejects};
use super::tuning::{Observer, Tuner};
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
    tuner: Tuner,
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
    kernel: KernelScratch,
    observer: Observer,
}

impl Scanner {
    pub(super) fn assemble(
        motifs: &[Motif],
        patterns: Patterns,
        circles: Circles,
        algorithm: Algorithm,
        simd: Simd,
    ) -> Result<Self> {
        let tuner = Tuner::new(&patterns, algorithm, simd)?;
        let has_spacers =
            patterns.list.iter().any(|pattern| matches!(pattern.kind, PatternKind::Spaced { .. }));
        let composite = patterns.list.iter().filter(|pattern| !matches!(pattern.kind, PatternKind::Fixed));
        let partial_pieces = composite.map(|pattern| pattern.pieces.len()).sum();
        let shape = BlockShape { circles, ..BlockShape::with_context(patterns.before, patterns.after) };
        let mut names = MotifNames::default();
        motifs.iter().for_each(|motif| names.push(motif.name(), motif.pattern()));
        Ok(Self { names, patterns, shape, tuner, simd, has_spacers, partial_pieces })
    }

    /// Whether each pattern is one piece, so that the occurrences of pieces are the hits.
    pub(crate) fn has_whole_pieces(&self) -> bool {
        self.partial_pieces == 0
    }

    /// Tells which algorithms were picked, and why.
    pub(crate) fn explain(&self, monitor: &Monitor) {
        self.tuner.current().plan.reasons.iter().for_each(|reason| monitor.detail(reason));
    }

    /// Tells of the plan again, if the text made it change.
    pub(crate) fn explain_changes(&self, monitor: &Monitor) {
        if self.tuner.current().changes > 0 {
            monitor.detail("seeds matched more often than expected, and the plan was changed to:");
            self.explain(monitor);
        }
    }

    /// The expected nanoseconds for each base of text.
    pub(crate) fn cost(&self) -> f64 {
        self.tuner.usual_cost
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner").field("plan", &self.tuner.current().plan.reasons).finish_non_exhaustive()
    }
}

impl Finder for Scanner {
    fn shape(&self) -> &BlockShape {
        &self.shape
    }

    fn for_thread(&self) -> Box<dyn BlockFinder + '_> {
        let (forms, found, rejects, join, edit, kernel) = Default::default();
        Box::new(ThreadScanner {
            scanner: self,
            forms,
            found,
            rejects,
            join,
            edit,
            kernel,
            observer: self.tuner.observer(),
        })
    }
}

impl BlockFinder for ThreadScanner<'_> {
    fn prepare(&mut self, block: &Block) {
        let Scanner { tuner, patterns, has_spacers, simd, .. } = self.scanner;
        tuner.review(&mut self.observer, patterns);
        let for_spacers = Needs { classes: u16::from(*has_spacers) << N, packed: false };
        let needs = tuner.engines(&self.observer.setup, patterns).needs.and(for_spacers);
        self.forms.fill(&block.codes, needs, patterns.pieces.ambiguity, *simd);
        if *has_spacers {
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
        let Patterns { before, after, .. } = self.scanner.patterns;
        // Partial pieces are needed throughout the context, however few the starts are.
        let searched = match self.scanner.partial_pieces {
            0 => starts.clone(),
            _ => starts.start.saturating_sub(before)..block.len().min(starts.end + after),
        };
        self.found.limit = limit + 2 * self.scanner.partial_pieces * (before + after);
        self.find_pieces(block, &searched)?;
        self.take_whole_patterns(&starts, matches);
        self.put_together(block, searched, &starts, limit, matches)
    }
}

impl ThreadScanner<'_> {
    fn find_pieces(&mut self, block: &Block, searched: &Range<usize>) -> Result<(), Overflow> {
        let Self { scanner, forms, found, observer, .. } = self;
        let text = Haystack { codes: &block.codes, forms, pieces: &scanner.patterns.pieces };
        found.list.clear();
        observer.bases += searched.len() as u64;
        for (task, engine) in &scanner.tuner.engines(&observer.setup, &scanner.patterns).list {
            engine.find(&text, searched.clone(), found)?;
            observer.misses[*task] += std::mem::take(&mut found.misses);
        }
        Ok(())
    }

    /// Turns the occurrences that are hits into matches, and sorts the rest by piece and place.
    fn take_whole_patterns(&mut self, starts: &Range<usize>, matches: &mut Vec<Match>) {
        let Patterns { list: patterns, pieces, .. } = &self.scanner.patterns;
        self.found.list.retain(|found| {
            let (pattern, at) = (&patterns[pieces.get(found.piece).pattern as usize], found.at as usize);
            let is_whole = matches!(pattern.kind, PatternKind::Fixed);
            if is_whole && starts.contains(&at) {
                matches.push(Match::new(at..at + pattern.longest as usize, pattern.label, found.distance));
            }
            !is_whole
        });
        self.found.list.sort_unstable_by_key(|found| u64::from(found.piece) << 32 | u64::from(found.at));
        self.found.list.dedup();
    }

    /// Finds the patterns that have spacers or edits.
    fn put_together(
        &mut self,
        block: &Block,
        searched: Range<usize>,
        starts: &Range<usize>,
        limit: usize,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let Self { scanner, forms, found, rejects, join, edit, kernel, observer } = self;
        let Patterns { list: patterns, pieces, .. } = &scanner.patterns;
        edit.bases_in_vain = 0;
        let mut edited = EditedSearch { block, pieces, starts, limit, scratch: edit, matches };
        let pattern_of = |found: &Occurrence| pieces.get(found.piece).pattern as usize;
        for occurrences in found.list.chunk_by(|a, b| pattern_of(a) == pattern_of(b)) {
            let pattern = &patterns[pattern_of(&occurrences[0])];
            match &pattern.kind {
                PatternKind::Fixed => {}
                &PatternKind::Spaced { mismatches } => {
                    let pieces = scanner.patterns.pieces_of(pattern);
                    Join { block, rejects, label: pattern.label, pieces, mismatches, occurrences }.run(
                        starts,
                        limit,
                        join,
                        edited.matches,
                    )?;
                }
                PatternKind::Edited(aligner) => {
                    observer.window_cost += occurrences.len() as f64 * CANDIDATE;
                    let hint =
                        |found: &Occurrence| (found.at as usize, pieces.get(found.piece).lead.0 as usize);
                    edited.run(aligner, pattern.label, occurrences.iter().map(hint))?;
                }
            }
        }
        observer.window_cost += edited.scratch.bases_in_vain as f64 * ALIGNED_BASE;

        let engines = scanner.tuner.engines(&observer.setup, &scanner.patterns);
        engines.edit_kernel.find(forms, searched, kernel, &mut |id, places, lead| {
            let pattern = &patterns[id as usize];
            let hints = places.iter().map(|&at| (at, lead));
            pattern.aligner().map_or(Ok(()), |aligner| edited.run(aligner, pattern.label, hints))
        })
    }
}
