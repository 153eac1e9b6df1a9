//! `dnasift pcr`.

use std::path::PathBuf;

use anyhow::Result;
use clap::ArgGroup;
use dnasift::{Ambiguity, Pcr, ProductFinder};

use super::files;
use super::invocation::Invocation;
use super::options::{
    AMBIGUITIES, CircleOptions, ColumnOptions, InOrder, SequenceOptions, TableOptions, choice, with_circles,
};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("primers").required(true).multiple(true), after_help = "Examples:
  dnasift pcr -p V4=GTGYCAGCMGCCGCGGTAA,GGACTACNVGGGTWTCTAAT genome.fa
  dnasift pcr -f primer.bed -m 2 --exact-3prime 3 --cross genome.fa -o products.fa --report gel.html")]
pub struct PcrArgs {
    /// A pair, each primer from 5' to 3' as it is ordered; repeatable
    #[arg(
        short,
        long = "pattern",
        visible_alias = "pair",
        value_name = "[NAME=]FORWARD,REVERSE",
        group = "primers"
    )]
    patterns: Vec<String>,
    /// A table of name, forward and reverse, or primers that pair up by name; repeatable
    #[arg(short = 'f', long = "pattern-file", value_name = "FILE", group = "primers")]
    pattern_files: Vec<PathBuf>,
    /// Allow up to K substitutions in each primer
    #[arg(short, long, value_name = "K", default_value_t = 0)]
    mismatches: usize,
    /// The last N letters of each primer must match exactly
    #[arg(long, value_name = "N", default_value_t = 0)]
    exact_3prime: usize,
    /// The shortest product, with its primers
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_length: usize,
    /// The longest product, up to 1000000
    #[arg(long, value_name = "N", default_value_t = 2000)]
    max_length: usize,
    /// Add the products of any two primers, and of one with itself, as in a multiplex
    #[arg(long)]
    cross: bool,
    /// Leave the primers out of each product's sequence
    #[arg(long)]
    trim_primers: bool,
    /// Write each pair's number of products instead of the products
    #[arg(long)]
    count: bool,
    /// An ambiguous base in the sequence matches if the primer allows all that it may be, any, or never
    #[arg(long, value_name = "WHEN", default_value = "certain", value_parser = choice(AMBIGUITIES))]
    ambiguous: Ambiguity,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    circles: CircleOptions,
    #[command(flatten)]
    columns: ColumnOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl PcrArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences.files().reads(&self.pattern_files).writes(self.table.paths()).prepare(invocation)?;
        let reader = self.columns.reader(invocation);
        let pairs = InOrder::new(invocation)
            .add("patterns", &self.patterns, |pair| Ok(vec![reader.parse_pair(pair)?]))?
            .add("pattern_files", &self.pattern_files, |path| reader.read_pairs(&files::input(path)))?
            .finish();
        let finder = with_circles!(ProductFinder::new(&pairs), self.circles)
            .mismatches(self.mismatches)
            .exact_3prime(self.exact_3prime)
            .ambiguity(self.ambiguous)
            .lengths(self.min_length..=self.max_length)
            .cross(self.cross);
        let sequences = self.sequences.inputs_or_index()?;
        let pcr = Pcr::new(&finder, sequences.sequences()).trim_primers(self.trim_primers);
        let pcr = pcr.monitor(&invocation.monitor).reports(self.table.reports.build(invocation));
        if self.count { pcr.write_counts(self.table.table()) } else { pcr.write(self.table.table()) }?;
        Ok(())
    }
}
