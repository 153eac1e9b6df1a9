//! `dnasift repeats tandem`.

use anyhow::Result;
use dnasift::{Tandem, TandemFinder};

use crate::cli::invocation::Invocation;
use crate::cli::options::{SequenceOptions, TableOptions};

/// List the perfect runs of a short unit, such as microsatellites
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats tandem genome.fa -o microsatellites.bed
  dnasift repeats tandem --max-period 100 --min-length 50 --min-copies 2 genome.fa")]
pub struct TandemArgs {
    #[command(flatten)]
    sequences: SequenceOptions,
    /// The longest unit, up to 100
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = clap::value_parser!(u8).range(1..=100))]
    max_period: u8,
    /// The shortest run, with any partial last copy
    #[arg(long, value_name = "N", default_value_t = 12)]
    min_length: u64,
    /// The fewest whole copies, 2 or more
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u64).range(2..))]
    min_copies: u64,
    #[command(flatten)]
    table: TableOptions,
}

impl TandemArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences.files().writes(self.table.paths()).prepare(invocation)?;
        let finder = TandemFinder::new()
            .max_period(self.max_period.into())
            .min_length(self.min_length)
            .min_copies(self.min_copies);
        Tandem::new(&finder, self.sequences.inputs_or_index()?.sequences())
            .monitor(&invocation.monitor)
            .reports(self.table.reports.build())
            .write(self.table.table())?;
        Ok(())
    }
}
