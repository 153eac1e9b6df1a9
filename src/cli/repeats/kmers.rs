//! `dnasift repeats kmers`.

use std::num::{NonZeroU64, NonZeroUsize};

use anyhow::{Result, bail};
use dnasift::internal::repeats::{self, KmerTable};
use dnasift::{KmerCounter, Strands};

use crate::cli::options::{MemoryOption, SequenceOptions, TableOptions};
use crate::cli::{Invocation, Usage, files};

/// Count the words of length K that occur more than once
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats kmers -k 31 --top 20 reads.fq.gz
  dnasift repeats kmers --min-count 1 --histogram --max-memory 4G reads.fq.gz
  dnasift repeats kmers --min-count 10 --positions genome.fa -o repeated.bed")]
pub struct Args {
    #[command(flatten)]
    sequences: SequenceOptions,
    /// The length of the words, 1 to 64
    #[arg(short, default_value_t = 21, value_parser = clap::value_parser!(u8).range(1..=64))]
    k: u8,
    /// List the k-mers that occur at least N times
    #[arg(long, value_name = "N", default_value = "2")]
    min_count: NonZeroU64,
    /// Count a k-mer and its reverse complement as the lesser of the two, or keep them apart
    #[arg(long, default_value = "both", value_parser = super::strands())]
    strand: Strands,
    /// List only the N most frequent, by falling count
    #[arg(long, value_name = "N")]
    top: Option<NonZeroUsize>,
    /// Write each place where a listed k-mer occurs
    #[arg(long)]
    positions: bool,
    /// Write how many k-mers have each count, from --min-count up
    #[arg(long, conflicts_with_all = ["positions", "top"])]
    histogram: bool,
    #[command(flatten)]
    memory: MemoryOption,
    #[command(flatten)]
    table: TableOptions,
}

impl Args {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let kind = match (self.positions, self.histogram) {
            (true, _) => KmerTable::Positions,
            _ if self.table.asks_for_file() => bail!(Usage(
                "k-mers are counted over all inputs together; --with-file needs --positions".into()
            )),
            (_, true) => KmerTable::Histogram,
            _ => KmerTable::Counts,
        };
        let (inputs, read) = self.sequences.inputs(&[], invocation)?;
        let stream = files::stream(&inputs, invocation)?;
        let counter = KmerCounter::new(self.k.into())
            .min_count(self.min_count.get())
            .canonical(self.strand == Strands::Both);
        let counter = self.top.into_iter().fold(counter, |counter, top| counter.top(top.get()));
        let counter = self.memory.apply(counter, KmerCounter::max_memory, invocation);
        self.table.write((files::names(&inputs), &read), self.positions, invocation, |style, out| {
            repeats::kmers(&counter, &stream, kind, &style, out)
        })
    }
}
