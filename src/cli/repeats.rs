//! `dnasift repeats`.

mod interspersed;
mod kmers;
mod mask;
mod maximal;
mod tandem;

use anyhow::Result;

use super::invocation::Invocation;

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  dnasift repeats kmers -k 21 --top 10 reads.fq.gz
  dnasift repeats maximal --min-length 500 genome.dsi
  dnasift repeats tandem --imperfect genome.fa
  dnasift repeats mask assembly.fa -o masked.fa")]
pub enum RepeatsCommand {
    /// Count the words of length K that occur more than once
    Kmers(kmers::KmersArgs),
    /// List the pairs of identical stretches that can't be extended, from sequences or one index
    Maximal(maximal::MaximalArgs),
    /// List the runs of a repeated unit, such as microsatellites and satellites
    Tandem(tandem::TandemArgs),
    /// List the stretches that have similar copies elsewhere, such as transposons, from sequences or one index
    Interspersed(interspersed::InterspersedArgs),
    /// Write FASTA with its tandem and interspersed repeats in lower case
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
