//! The motifs of `scan`, `query` and `filter`, and what counts as a hit.

use std::path::PathBuf;

use anyhow::Result;
use clap::ArgGroup;
use dnasift::{Algorithm, Ambiguity, Motif, MotifReader, Scanner, Strands};

use super::values::{choice, strands};
use crate::cli::files;
use crate::cli::invocation::Invocation;

#[derive(clap::Args)]
#[command(next_help_heading = "Motifs", group = ArgGroup::new("motifs").required(true).multiple(true))]
pub struct MotifOptions {
    /// A motif, such as GAATTC, EcoRI=GAATTC or 'TTGACAN{15,19}TAT[AG]AT'; repeatable
    #[arg(short, long = "pattern", value_name = "[NAME=]MOTIF", group = "motifs")]
    patterns: Vec<String>,
    /// A file of motifs: FASTA, one a line, or a table of names and motifs; repeatable
    #[arg(short = 'f', long = "pattern-file", value_name = "FILE", group = "motifs")]
    pub pattern_files: Vec<PathBuf>,
    /// The column of a table that holds the motifs: its heading, or its number from 1; repeatable
    #[arg(long = "pattern-column", value_name = "COLUMN", requires = "pattern_files")]
    pattern_columns: Vec<String>,
    /// The column of a table that holds the names: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN", requires = "pattern_files")]
    name_column: Option<String>,
    /// The strands to search
    #[arg(long, default_value = "both", value_parser = strands())]
    strand: Strands,
    /// Give a motif that is its own reverse complement one row a site, with strand '.'
    #[arg(long)]
    merge_palindromes: bool,
    /// Allow up to K substitutions
    #[arg(short, long, value_name = "K")]
    mismatches: Option<usize>,
    /// Allow up to K substitutions, insertions and deletions, with one row a site
    #[arg(short, long, value_name = "K", conflicts_with = "mismatches")]
    edits: Option<usize>,
    /// The first N letters of each motif must match exactly
    #[arg(long, value_name = "N")]
    exact_5prime: Option<usize>,
    /// The last N letters of each motif must match exactly, as a PAM or a primer's 3' end must
    #[arg(long, value_name = "N")]
    exact_3prime: Option<usize>,
    /// An ambiguous base in the sequence matches if the motif allows all that it may be, any, or never
    #[arg(long, value_name = "WHEN", default_value = "certain", value_parser = choice(&[
        ("certain", Ambiguity::Certain), ("possible", Ambiguity::Possible), ("never", Ambiguity::Never),
    ]))]
    ambiguous: Ambiguity,
    /// Every record is a circle; a hit over the origin ends past the record's length
    #[arg(long)]
    circular: bool,
    /// The records with this id are circles; repeatable
    #[arg(long = "circular-id", value_name = "ID")]
    circular_ids: Vec<String>,
}

impl MotifOptions {
    /// The motifs, in the order of the command line.
    fn read(&self, invocation: &Invocation) -> Result<Vec<Motif>> {
        let (mut reader, mut sets) = (MotifReader::new(&invocation.monitor), Vec::new());
        for column in &self.pattern_columns {
            reader = reader.pattern_column(column);
        }
        if let Some(column) = &self.name_column {
            reader = reader.name_column(column);
        }
        for (place, pattern) in invocation.places("patterns").zip(&self.patterns) {
            sets.push((place, vec![reader.parse(pattern)?]));
        }
        for (place, path) in invocation.places("pattern_files").zip(&self.pattern_files) {
            sets.push((place, reader.read(&files::input(path))?));
        }
        sets.sort_by_key(|&(place, _)| place);
        let mut sets = sets.into_iter().map(|(_, motifs)| motifs);
        let mut motifs = sets.next().unwrap_or_default();
        motifs.extend(sets.flatten());
        Ok(motifs)
    }

    pub fn build(&self, algorithm: Algorithm, invocation: &Invocation) -> Result<Scanner> {
        let mut builder = Scanner::builder()
            .strands(self.strand)
            .merge_palindromes(self.merge_palindromes)
            .mismatches(self.mismatches.unwrap_or(0))
            .edits(self.edits.unwrap_or(0))
            .exact_5prime(self.exact_5prime.unwrap_or(0))
            .exact_3prime(self.exact_3prime.unwrap_or(0))
            .ambiguity(self.ambiguous)
            .circular(self.circular)
            .algorithm(algorithm);
        for id in &self.circular_ids {
            builder = builder.circular_id(id);
        }
        Ok(builder.build(&self.read(invocation)?)?)
    }
}
