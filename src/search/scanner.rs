//! The motif scanner: engines find pieces, and their occurrences are put together into hits.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use super::engine::{Engine, Forms, Found, Needs, Text};
use super::finder::{Finder, Match, Overflow};
use super::pattern::{Kind, Patterns};
use super::plan::Plan;
use super::spacer::{Join, Rejects};
use super::{Algorithm, Hit, ScannerBuilder, each_hit, edit, planner};
use crate::dna::alphabet::N;
use crate::dna::{Block, Circles, Shape};
use crate::input::Stream;
use crate::simd::Simd;
use crate::{Input, Motif, Result};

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
    pub(crate) patterns: Patterns,
    pub(crate) shape: Shape,
    plan: Plan,
    /// Set up by the first search that needs them, which a query of an index may never be.
    engines: OnceLock<(Vec<Box<dyn Engine>>, Needs)>,
    simd: Simd,
    has_spacers: bool,
    /// The pieces that are less than a whole pattern.
    partial_pieces: usize,
}

#[derive(Default)]
pub struct Scratch {
    forms: Forms,
    found: Found,
    rejects: Rejects,
    edit: edit::Scratch,
}

impl Scanner {
    /// A scanner for exact hits on both strands.
    pub fn new(motifs: &[Motif]) -> Result<Self> {
        Self::builder().build(motifs)
    }

    /// Starts a scanner with other options.
    pub fn builder() -> ScannerBuilder {
        ScannerBuilder::default()
    }

    /// The hits in one sequence, by start, end, motif and strand. Any byte that is no sequence
    /// letter, white space included, takes a position and matches nothing.
    pub fn find(&self, sequence: &[u8]) -> impl Iterator<Item = Hit> + use<> {
        super::hit::hits_in(self, sequence, Hit::new).into_iter()
    }

    /// Streams files on the threads of the current rayon pool, and calls `visit` with each hit, by
    /// input and record and then as [`Scanner::find`] orders them.
    ///
    /// ```
    /// use dnasift::{Input, Motif, Scanner};
    ///
    /// let scanner = Scanner::builder().merge_palindromes(true).build(&[Motif::new("GAATTC")?])?;
    /// let mut starts = Vec::new();
    /// scanner.scan(&[Input::path("data/lambda.fa")], |hit| starts.push(hit.range().start + 1))?;
    /// assert_eq!(starts, [21226, 26104, 31747, 39168, 44972]);
    /// # Ok::<(), dnasift::Error>(())
    /// ```
    pub fn scan(&self, inputs: &[Input], visit: impl FnMut(Hit) + Send) -> Result<()> {
        each_hit(self, &Stream::quiet(inputs)?, Hit::new, visit)
    }

    pub(super) fn assemble(
        patterns: Patterns,
        circles: Circles,
        algorithm: Algorithm,
        simd: Simd,
    ) -> Result<Self> {
        let plan = planner::plan(&patterns.pieces, algorithm, simd)?;
        let has_spacers = patterns.list.iter().any(|pattern| matches!(pattern.kind, Kind::Spaced { .. }));
        let composite = patterns.list.iter().filter(|pattern| !matches!(pattern.kind, Kind::Fixed));
        let partial_pieces = composite.map(|pattern| pattern.pieces.len()).sum();
        let shape = Shape { circles, ..Shape::with_context(patterns.before, patterns.after) };
        Ok(Self { patterns, shape, plan, engines: OnceLock::new(), simd, has_spacers, partial_pieces })
    }

    fn engines(&self) -> &(Vec<Box<dyn Engine>>, Needs) {
        self.engines.get_or_init(|| {
            let engines = self.plan.engines(&self.patterns.pieces, self.simd);
            let own = Needs { classes: u16::from(self.has_spacers) << N, packed: false };
            let join =
                |a: Needs, b: Needs| Needs { classes: a.classes | b.classes, packed: a.packed || b.packed };
            let needs = engines.iter().map(|engine| engine.needs()).fold(own, join);
            (engines, needs)
        })
    }

    /// Whether each pattern is one piece, so that the occurrences of pieces are the hits.
    pub(crate) fn has_whole_pieces(&self) -> bool {
        self.partial_pieces == 0
    }

    /// The algorithms that were picked, and why.
    pub(crate) fn reasons(&self) -> &[String] {
        &self.plan.reasons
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
    type Scratch = Scratch;

    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn prepare(&self, block: &Block, scratch: &mut Scratch) {
        scratch.forms.fill(&block.codes, self.engines().1, self.patterns.pieces.ambiguity, self.simd);
        if self.has_spacers {
            scratch.rejects.fill(scratch.forms.plane(N));
        }
    }

    fn find(
        &self,
        block: &Block,
        starts: Range<usize>,
        limit: usize,
        scratch: &mut Scratch,
        matches: &mut Vec<Match>,
    ) -> Result<(), Overflow> {
        let Scratch { forms, found, rejects, edit } = scratch;
        let Patterns { list: patterns, pieces, before, after } = &self.patterns;
        // Partial pieces are needed throughout the context, however few the starts are.
        let searched = match self.partial_pieces {
            0 => starts.clone(),
            _ => starts.start.saturating_sub(*before)..block.len().min(starts.end + after),
        };
        found.list.clear();
        found.limit = limit + 2 * self.partial_pieces * (before + after);
        let text = Text { codes: &block.codes, forms, pieces };
        self.engines().0.iter().try_for_each(|engine| engine.find(&text, searched.clone(), found))?;

        found.list.retain(|found| {
            let (pattern, at) = (&patterns[pieces.get(found.piece).pattern as usize], found.at as usize);
            let is_whole = matches!(pattern.kind, Kind::Fixed);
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
                Kind::Fixed => {}
                &Kind::Spaced { mismatches } => {
                    let pieces = self.patterns.pieces_of(pattern);
                    Join { block, rejects, label: pattern.label, pieces, mismatches, occurrences }
                        .run(&starts, limit, matches)?;
                }
                Kind::Edited(aligner) => aligner.run(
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
