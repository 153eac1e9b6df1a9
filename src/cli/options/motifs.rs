//! The motifs of `scan`, `query` and `filter`, and what counts as a hit.

use std::path::PathBuf;

use anyhow::Result;
use clap::ArgGroup;
use dnasift::{Algorithm, Ambiguity, Enzyme, Motif, Scanner, Strands};

use super::circles::{CircleOptions, with_circles};
use super::patterns::{ColumnOptions, InOrder};
use super::values::{AMBIGUITIES, STRANDS, choice};
use crate::cli::files;
use crate::cli::invocation::Invocation;

const MATCHING: &str = "What counts as a hit";

#[derive(clap::Args)]
#[command(next_help_heading = "Motifs", group = ArgGroup::new("motifs").required(true).multiple(true))]
pub struct MotifOptions {
    /// A motif, such as GAATTC, EcoRI=GAATTC or 'TTGACAN{15,19}TAT[AG]AT'; repeatable
    #[arg(short, long = "pattern", value_name = "[NAME=]MOTIF", group = "motifs")]
    patterns: Vec<String>,
    /// A file of motifs: FASTA, one a line, or a table of names and motifs; repeatable
    #[arg(short = 'f', long = "pattern-file", value_name = "FILE", group = "motifs")]
    pub pattern_files: Vec<PathBuf>,
    /// The sites of built-in restriction enzymes; `dnasift enzymes` lists them
    #[arg(long = "enzyme", value_name = "NAME[,NAME...]", value_delimiter = ',', group = "motifs")]
    enzymes: Vec<String>,
    /// Allow up to K substitutions
    #[arg(short, long, value_name = "K", help_heading = MATCHING)]
    mismatches: Option<usize>,
    /// Allow up to K substitutions, insertions and deletions, with one row a site
    #[arg(short, long, value_name = "K", conflicts_with = "mismatches", help_heading = MATCHING)]
    edits: Option<usize>,
    /// A PAM, such as NGG, that must follow each motif exactly
    #[arg(long, value_name = "PAM", help_heading = MATCHING)]
    pam: Option<String>,
    /// A PAM, such as TTTV, that must come before each motif exactly
    #[arg(long, value_name = "PAM", help_heading = MATCHING)]
    pam_5prime: Option<String>,
    /// The strands to search
    #[arg(long, default_value = "both", value_parser = choice(STRANDS), help_heading = MATCHING)]
    strand: Strands,
    /// Give a motif that is its own reverse complement one row a site, with strand '.'
    #[arg(long, help_heading = MATCHING)]
    merge_palindromes: bool,
    /// The first N letters of each motif must match exactly
    #[arg(long, value_name = "N", help_heading = MATCHING)]
    exact_5prime: Option<usize>,
    /// The last N letters of each motif must match exactly, as a PAM or a primer's 3' end must
    #[arg(long, value_name = "N", help_heading = MATCHING)]
    exact_3prime: Option<usize>,
    /// An ambiguous base in the sequence matches if the motif allows all that it may be, any, or never
    #[arg(long, value_name = "WHEN", default_value = "certain", value_parser = choice(AMBIGUITIES), help_heading = MATCHING)]
    ambiguous: Ambiguity,
}

/// Help lists these after the output's, since few runs need them.
#[derive(clap::Args)]
pub struct RareMotifOptions {
    #[command(flatten)]
    circles: CircleOptions,
    #[command(flatten)]
    columns: ColumnOptions,
}

impl MotifOptions {
    fn read(&self, columns: &ColumnOptions, invocation: &Invocation) -> Result<Vec<Motif>> {
        let reader = columns.reader(invocation);
        Ok(InOrder::new(invocation)
            .add("patterns", &self.patterns, |pattern| Ok(vec![reader.parse(pattern)?]))?
            .add("pattern_files", &self.pattern_files, |path| reader.read(&files::input(path)))?
            .add("enzymes", &self.enzymes, |name| Ok(vec![Enzyme::built_in(name)?.site().clone()]))?
            .finish())
    }

    pub fn build(
        &self,
        rare: &RareMotifOptions,
        algorithm: Algorithm,
        invocation: &Invocation,
    ) -> Result<Scanner> {
        let mut builder = Scanner::builder()
            .strands(self.strand)
            .merge_palindromes(self.merge_palindromes)
            .mismatches(self.mismatches.unwrap_or(0))
            .edits(self.edits.unwrap_or(0))
            .exact_5prime(self.exact_5prime.unwrap_or(0))
            .exact_3prime(self.exact_3prime.unwrap_or(0))
            .ambiguity(self.ambiguous)
            .algorithm(algorithm);
        if let Some(pam) = &self.pam {
            builder = builder.pam(&Motif::new(pam)?);
        }
        if let Some(pam) = &self.pam_5prime {
            builder = builder.pam_5prime(&Motif::new(pam)?);
        }
        Ok(with_circles!(builder, rare.circles).build(&self.read(&rare.columns, invocation)?)?)
    }
}
