//! `dnasift filter`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use dnasift::Algorithm;
use dnasift::internal::{write_filtered, write_pairs};

use super::options::{MotifOptions, SequenceOptions, TotalsOptions};
use super::{Invocation, Usage, files};

/// Keep the records that hold a motif
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift filter -p GTGYCAGCMGCCGCGGTAA -m 1 reads.fq.gz -o amplicons.fq.gz
  dnasift filter -f adapters.fa --invert --paired R1.fq.gz R2.fq.gz -o clean1.fq.gz -O clean2.fq.gz")]
pub struct Args {
    #[command(flatten)]
    sequences: SequenceOptions,
    /// Keep the records that hold no motif instead
    #[arg(long)]
    invert: bool,
    /// The two FILEs are mates: keep a pair when either holds a motif
    #[arg(long, requires = "second_output")]
    paired: bool,
    #[command(flatten)]
    motifs: MotifOptions,
    /// Write the records to this file; .gz compresses it
    #[arg(short, long, value_name = "FILE", default_value = files::DASH, hide_default_value = true, help_heading = "Output")]
    output: PathBuf,
    /// With --paired, write the second mates to this file
    #[arg(short = 'O', long, value_name = "FILE", requires = "paired", help_heading = "Output")]
    second_output: Option<PathBuf>,
    #[command(flatten)]
    totals: TotalsOptions,
}

impl Args {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        if self.paired && !matches!(&self.sequences.files[..], [first, second] if first != second) {
            bail!(Usage("--paired takes exactly two different files, as in --paired R1.fq R2.fq".into()));
        }
        let (inputs, read) = self.sequences.inputs(&self.motifs.pattern_files, invocation)?;
        let (_, scanner) = self.motifs.build(Algorithm::Auto, invocation)?;
        let stream = files::stream(&inputs, invocation)?;
        let written: Vec<&Path> =
            [self.output.as_path()].into_iter().chain(self.second_output.as_deref()).collect();
        let mut outputs = self.totals.open(&written, &read, invocation)?;
        let run = match &mut outputs.main[..] {
            [first, second] => write_pairs(&scanner, &stream, self.invert, [first, second]),
            main => write_filtered(&scanner, &stream, self.invert, &mut main[0]),
        }?;
        outputs.finish(run, files::names(&inputs), invocation)
    }
}
