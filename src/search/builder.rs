//! The options of a motif search.

use std::borrow::Cow;

use super::algorithm::Algorithm;
use super::pattern::{Patterns, Rules};
use super::scanner::Scanner;
use crate::dna::{Ambiguity, Circles, Strands, circle_options};
use crate::simd::Simd;
use crate::{Error, Motif, Result};

/// The options of a [`Scanner`]. By default it finds exact hits on both strands of linear records.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ScannerBuilder {
    rules: Rules,
    algorithm: Algorithm,
    circles: Circles,
    /// The PAMs at the 5′ end and at the 3′ end.
    pams: [Option<Motif>; 2],
}

impl ScannerBuilder {
    /// The strands to search.
    pub fn strands(mut self, strands: Strands) -> Self {
        self.rules.strands = strands;
        self
    }

    /// Gives a motif that is its own reverse complement one hit a site, on [`crate::Strand::Both`].
    pub fn merge_palindromes(mut self, merge: bool) -> Self {
        self.rules.merge_palindromes = merge;
        self
    }

    /// Allows substitutions, fewer than each motif's length.
    pub fn mismatches(mut self, most: usize) -> Self {
        self.rules.mismatches = most;
        self
    }

    /// Allows substitutions, insertions and deletions, with one hit a site. It can't be combined
    /// with mismatches or variable spacers.
    pub fn edits(mut self, most: usize) -> Self {
        self.rules.edits = most;
        self
    }

    /// Makes this many letters at each motif's 5′ end match exactly.
    pub fn exact_5prime(mut self, letters: usize) -> Self {
        self.rules.exact_5prime = letters;
        self
    }

    /// Makes this many letters at each motif's 3′ end match exactly.
    pub fn exact_3prime(mut self, letters: usize) -> Self {
        self.rules.exact_3prime = letters;
        self
    }

    /// Joins a PAM, such as NGG, to each motif's 3′ end. It must match exactly, and so must any
    /// [exact letters](ScannerBuilder::exact_3prime) of the motif beside it. Names stay as they are.
    pub fn pam(mut self, pam: &Motif) -> Self {
        self.pams[1] = Some(pam.clone());
        self
    }

    /// As [`ScannerBuilder::pam`] at the 5′ end, as for Cas12a's TTTV.
    pub fn pam_5prime(mut self, pam: &Motif) -> Self {
        self.pams[0] = Some(pam.clone());
        self
    }

    /// When an ambiguous base of the sequence matches.
    pub fn ambiguity(mut self, ambiguity: Ambiguity) -> Self {
        self.rules.ambiguity = ambiguity;
        self
    }

    circle_options!(circles);

    /// Forces an algorithm. This changes only the speed.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Prepares the search. It fails if the options don't suit each other, a motif or the algorithm.
    pub fn build(&self, motifs: &[Motif]) -> Result<Scanner> {
        self.build_for(motifs, Simd::chosen())
    }

    pub(crate) fn build_for(&self, motifs: &[Motif], simd: Simd) -> Result<Scanner> {
        let (mut rules, mut motifs) = (self.rules, Cow::Borrowed(motifs));
        if self.pams.iter().flatten().any(|pam| !pam.body.spacers.is_empty()) {
            return Err(Error::request("a PAM can't have a variable spacer"));
        } else if self.pams.iter().any(Option::is_some) {
            let [five, three] = self.pams.each_ref().map(|pam| pam.as_ref().map_or("", Motif::pattern));
            let join = |motif: &Motif| Motif::named(motif.name(), &[five, motif.pattern(), three].concat());
            motifs = motifs.iter().map(join).collect::<Result<_>>()?;
            let [five, three] =
                self.pams.each_ref().map(|pam| pam.as_ref().map_or(0, |pam| pam.body.classes.len()));
            (rules.exact_5prime, rules.exact_3prime) =
                (rules.exact_5prime.saturating_add(five), rules.exact_3prime.saturating_add(three));
        }
        Scanner::assemble(
            &motifs,
            Patterns::new(&motifs, &rules)?,
            self.circles.clone(),
            self.algorithm,
            simd,
        )
    }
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
}
