//! `dnasift repeats kmers`.

use std::num::{NonZeroU64, NonZeroUsize};

use anyhow::Result;
use dnasift::{KmerCounter, Kmers, Strands};

use crate::cli::invocation::Invocation;
use crate::cli::options::{MemoryOption, REPEAT_STRANDS, SequenceOptions, TableOptions, choice};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift repeats kmers -k 31 --top 20 reads.fq.gz
  dnasift repeats kmers --min-count 1 --histogram --max-memory 4G reads.fq.gz
  dnasift repeats kmers --min-count 10 --positions genome.fa -o repeated.bed")]
pub struct KmersArgs {
    /// The length of the words, 1 to 64
    #[arg(short, default_value_t = 21, value_parser = clap::value_parser!(u8).range(1..=64))]
    k: u8,
    /// List the k-mers that occur at least N times
    #[arg(long, value_name = "N", default_value = "2")]
    min_count: NonZeroU64,
    /// List the k-mers that occur at most N times
    #[arg(long, value_name = "N")]
    max_count: Option<NonZeroU64>,
    /// Count canonical k-mers (GGTA and its reverse complement TACC both as GGTA), or keep the strands apart
    #[arg(long, default_value = "both", value_parser = choice(REPEAT_STRANDS))]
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
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl KmersArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences.files().writes(self.table.paths()).prepare(invocation)?;
        let mut counter = KmerCounter::new(self.k.into())
            .min_count(self.min_count.get())
            .canonical(self.strand == Strands::Both);
        if let Some(most) = self.max_count {
            counter = counter.max_count(most.get());
        }
        if let Some(top) = self.top {
            counter = counter.top(top.get());
        }
        let counter = self.memory.apply(counter, KmerCounter::max_memory, invocation);
        let inputs = self.sequences.inputs();
        let kmers = Kmers::new(&counter, &inputs)
            .monitor(&invocation.monitor)
            .reports(self.table.reports.build(invocation));
        if self.positions {
            kmers.write_positions(self.table.table())?;
        } else if self.histogram {
            kmers.write_histogram(self.table.table())?;
        } else {
            kmers.write(self.table.table())?;
        }
        Ok(())
    }
}
