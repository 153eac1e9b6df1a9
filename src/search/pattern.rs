//! A motif on one strand, as pieces.

use std::ops::Range;

use super::edit::Aligner;
use super::matches::Label;
use super::piece::{EXACT, ExactEnds, Piece, Pieces};
use super::seed;
use crate::dna::{Ambiguity, Strand, Strands};
use crate::error::excerpt;
use crate::motif::{Body, MAX_MOTIFS, MAX_TOTAL_BASES};
use crate::{Error, Motif, Result};

/// The most context that a search with edits may need on each side of a block.
const MAX_CONTEXT: usize = 1 << 26;

/// What counts as a hit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    pub strands: Strands,
    pub merge_palindromes: bool,
    pub mismatches: usize,
    pub edits: usize,
    pub exact_5prime: usize,
    pub exact_3prime: usize,
    pub ambiguity: Ambiguity,
}

pub struct Pattern {
    pub label: Label,
    pub pieces: Range<u32>,
    /// The most bases that a hit covers.
    pub longest: u32,
    pub kind: PatternKind,
}

pub enum PatternKind {
    /// One piece, whose occurrences are the hits.
    Fixed,
    /// Pieces with variable spacers between them, and the mismatches of all together.
    Spaced { mismatches: u32 },
    /// Pieces of which every hit holds at least one.
    Edited(Box<Aligner>),
}

impl Pattern {
    pub fn aligner(&self) -> Option<&Aligner> {
        if let PatternKind::Edited(aligner) = &self.kind { Some(aligner) } else { None }
    }
}

/// The patterns of a search, in the order of their motifs.
pub struct Patterns {
    pub list: Vec<Pattern>,
    pub pieces: Pieces,
    /// The context that a hit depends on, before and after its start.
    pub before: usize,
    pub after: usize,
    /// The mismatches or edits that are allowed.
    pub most_errors: usize,
}

impl Patterns {
    pub fn new(motifs: &[Motif], rules: &Rules) -> Result<Self> {
        if rules.mismatches > 0 && rules.edits > 0 {
            return Err(Error::request(
                "mismatches and edits can't be combined; edits include substitutions",
            ));
        }
        let bases: usize = motifs.iter().map(|motif| motif.body.classes.len()).sum();
        if motifs.len() > MAX_MOTIFS
            || bases > MAX_TOTAL_BASES
            || (rules.edits > 0 && 2 * bases > MAX_TOTAL_BASES)
        {
            return Err(Error::request(
                "the motifs pass the limit of 10,000,000, or of their bases together; split the set",
            ));
        }
        let list = Vec::with_capacity(motifs.len() * rules.strands.each().len());
        let mut patterns = Self {
            list,
            pieces: Pieces::new(rules.ambiguity),
            before: 0,
            after: 0,
            most_errors: rules.mismatches + rules.edits,
        };
        let (mut reverse, mut flagged) = (Body::default(), Vec::new());
        let (five, three) = (rules.exact_5prime, rules.exact_3prime);
        for (index, motif) in motifs.iter().enumerate() {
            check(&motif.body, rules)
                .map_err(|cause| Error::request(format!("motif {}: {cause}", excerpt(motif.name()))))?;
            motif.body.reverse_into(&mut reverse);
            let merged = rules.merge_palindromes && reverse == motif.body;
            // A palindrome's strands differ only if its exact ends do.
            let strands = if merged && five == three { &[Strand::Forward] } else { rules.strands.each() };
            for &strand in strands {
                let (body, first, last) = match strand {
                    Strand::Reverse => (&reverse, three, five),
                    _ => (&motif.body, five, three),
                };
                let len = body.classes.len();
                let ends = ExactEnds { first: first.min(len), last: last.min(len) };
                flagged.clone_from(&body.classes);
                (0..ends.first).chain(len - ends.last..len).for_each(|at| flagged[at] |= EXACT);
                let label = Label::new(index, if merged { Strand::Both } else { strand });
                patterns.add(label, body, &flagged, ends, rules);
            }
        }
        patterns.pieces.seal();
        Ok(patterns)
    }

    fn add(&mut self, label: Label, body: &Body, classes: &[u8], ends: ExactEnds, rules: &Rules) {
        let (id, first_piece) = (self.list.len(), self.pieces.list.len() as u32);
        let (mut longest, mut context) = (body.longest(), 0);
        let mut push = |range: Range<usize>, mismatches, lead| {
            let piece = self.pieces.store(&classes[range], mismatches, id, lead);
            self.pieces.list.push(piece);
        };
        let kind = if rules.edits > 0 && ends.first + ends.last < classes.len() {
            for part in seed::exact_parts(classes, rules.edits) {
                push(part.clone(), 0, (part.start, part.start));
            }
            (longest, context) = (longest + rules.edits, Aligner::context(longest, rules.edits));
            let whole = self.pieces.store(classes, rules.edits, id, (0, 0));
            PatternKind::Edited(Box::new(Aligner::new(whole, rules.edits, ends)))
        } else {
            let (mut start, mut gaps) = (0, (0, 0));
            for spacer in &body.spacers {
                push(start..spacer.before, rules.mismatches, (start + gaps.0, start + gaps.1));
                (start, gaps) = (spacer.before, (gaps.0 + spacer.min, gaps.1 + spacer.max));
            }
            push(start..classes.len(), rules.mismatches, (start + gaps.0, start + gaps.1));
            if body.spacers.is_empty() {
                PatternKind::Fixed
            } else {
                PatternKind::Spaced { mismatches: rules.mismatches as u32 }
            }
        };
        self.before = self.before.max(context);
        self.after = self.after.max(context + longest);
        let pieces = first_piece..self.pieces.list.len() as u32;
        self.list.push(Pattern { label, pieces, longest: longest as u32, kind });
    }

    pub fn pieces_of(&self, pattern: &Pattern) -> &[Piece] {
        &self.pieces.list[pattern.pieces.start as usize..pattern.pieces.end as usize]
    }
}

/// Says why the rules don't suit a motif.
fn check(body: &Body, rules: &Rules) -> Result<(), String> {
    let (errors, name) =
        if rules.edits > 0 { (rules.edits, "edits") } else { (rules.mismatches, "mismatches") };
    let len = body.shortest();
    if errors >= len {
        return Err(format!("{errors} {name} in {len} bases would match anything; allow fewer than {len}"));
    } else if rules.edits > 0 && Aligner::context(len, errors) > MAX_CONTEXT {
        return Err(format!("{errors} edits are too many for a motif of {len} bases; use an aligner"));
    }
    let (Some(first), Some(last)) = (body.spacers.first(), body.spacers.last()) else { return Ok(()) };
    if rules.edits > 0 {
        Err("edits can't be combined with a variable spacer; use mismatches".into())
    } else if errors > 0
        && (rules.exact_5prime > first.before || rules.exact_3prime > body.classes.len() - last.before)
    {
        Err("an exact end must stop before the variable spacer; make it shorter".into())
    } else {
        Ok(())
    }
}
