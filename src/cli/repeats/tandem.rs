//! `dnasift repeats tandem`.

use anyhow::Result;
use dnasift::{Tandem, TandemFinder};

use crate::cli::invocation::Invocation;
use crate::cli::options::{SequenceOptions, TableOptions};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats tandem genome.fa -o microsatellites.bed
  dnasift repeats tandem --min-copies 10,6,5 genome.fa
  dnasift repeats tandem --imperfect --max-period 2000 genome.fa")]
pub struct TandemArgs {
    /// List arrays whose copies differ, with their consensus, identity and score
    #[arg(long)]
    imperfect: bool,
    /// The shortest unit
    #[arg(long, value_name = "N", default_value_t = 1)]
    min_period: usize,
    /// The longest unit, up to 100 [default: 6]; with --imperfect up to 10000 [default: 500]
    #[arg(long, value_name = "N")]
    max_period: Option<usize>,
    /// The shortest run, with any partial last copy
    #[arg(long, value_name = "N", default_value_t = 12)]
    min_length: u64,
    /// The fewest whole copies; or a list by period, whose last holds for longer ones [default: 3; with --imperfect 2]
    #[arg(long, value_name = "N[,N...]", value_delimiter = ',', value_parser = clap::value_parser!(u64).range(2..))]
    min_copies: Vec<u64>,
    /// With --imperfect, the least score: +2 a match, -7 a mismatch or an indel
    #[arg(long, value_name = "S", default_value_t = 50, requires = "imperfect")]
    min_score: u64,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl TandemArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences.files().writes(self.table.paths()).prepare(invocation)?;
        let mut finder = TandemFinder::new()
            .imperfect(self.imperfect)
            .min_period(self.min_period)
            .min_length(self.min_length)
            .min_score(self.min_score);
        if let Some(longest) = self.max_period {
            finder = finder.max_period(longest);
        }
        if !self.min_copies.is_empty() {
            finder = finder.min_copies_by_period(&self.min_copies);
        }
        Tandem::new(&finder, self.sequences.inputs_or_index()?.sequences())
            .monitor(&invocation.monitor)
            .reports(self.table.reports.build(invocation))
            .write(self.table.table())?;
        Ok(())
    }
}
