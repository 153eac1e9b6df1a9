//! `dnasift repeats`.

mod kmers;
mod maximal;
mod tandem;

use anyhow::Result;

use super::invocation::Invocation;

/// Find repeated DNA: k-mers, maximal pairs or tandem runs
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  dnasift repeats kmers -k 21 --top 10 reads.fq.gz
  dnasift repeats maximal --min-length 500 genome.dsi
  dnasift repeats tandem genome.fa")]
pub enum RepeatsCommand {
    Kmers(kmers::KmersArgs),
    Maximal(maximal::MaximalArgs),
    Tandem(tandem::TandemArgs),
}

impl RepeatsCommand {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        match self {
            Self::Kmers(args) => args.run(invocation),
            Self::Maximal(args) => args.run(invocation),
            Self::Tandem(args) => args.run(invocation),
        }
    }
}
