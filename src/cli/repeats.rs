//! `dnasift repeats`.

mod interspersed;
mod kmers;
mod mask;
mod maximal;
mod tandem;

use anyhow::Result;

use super::invocation::Invocation;

/// Find repeated DNA: k-mers, maximal pairs, tandem or interspersed repeats; or mask it
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  dnasift repeats kmers -k 21 --top 10 reads.fq.gz
  dnasift repeats maximal --min-length 500 genome.dsi
  dnasift repeats tandem --imperfect genome.fa
  dnasift repeats mask assembly.fa -o masked.fa")]
pub enum RepeatsCommand {
    Kmers(kmers::KmersArgs),
    Maximal(maximal::MaximalArgs),
    Tandem(tandem::TandemArgs),
    Interspersed(interspersed::InterspersedArgs),
    Mask(mask::MaskArgs),
}

impl RepeatsCommand {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        match self {
            Self::Kmers(args) => args.run(invocation),
            Self::Maximal(args) => args.run(invocation),
            Self::Tandem(args) => args.run(invocation),
            Self::Interspersed(args) => args.run(invocation),
            Self::Mask(args) => args.run(invocation),
        }
    }
}
