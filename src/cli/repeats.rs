//! `dnasift repeats`.

mod kmers;
mod maximal;
mod tandem;

use anyhow::Result;
use clap::builder::TypedValueParser;

use super::Invocation;
use super::options::choice;

/// Find repeated DNA: k-mers, maximal pairs or tandem runs
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  dnasift repeats kmers -k 21 --top 10 reads.fq.gz
  dnasift repeats maximal --min-length 500 genome.dsi
  dnasift repeats tandem genome.fa")]
pub enum Command {
    Kmers(kmers::Args),
    Maximal(maximal::Args),
    Tandem(tandem::Args),
}

impl Command {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        match self {
            Self::Kmers(args) => args.run(invocation),
            Self::Maximal(args) => args.run(invocation),
            Self::Tandem(args) => args.run(invocation),
        }
    }
}

/// Repeats of the reverse strand alone would be those of the forward one, so that is no choice.
fn strands() -> impl TypedValueParser<Value = dnasift::Strands> {
    choice(&[("both", dnasift::Strands::Both), ("forward", dnasift::Strands::Forward)])
}
