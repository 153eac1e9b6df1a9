//! `dnasift filter`.

use std::path::PathBuf;

use anyhow::Result;
use dnasift::{Algorithm, Filter};

use super::files;
use super::invocation::Invocation;
use super::options::{MotifOptions, RareMotifOptions, ReportOptions, SequenceOptions, positions};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift filter -p GTGYCAGCMGCCGCGGTAA -m 1 reads.fq.gz -o amplicons.fq.gz
  dnasift filter -f adapters.fa --invert --paired R1.fq.gz R2.fq.gz -o clean1.fq.gz -O clean2.fq.gz")]
pub struct FilterArgs {
    /// Keep the records that hold no motif instead
    #[arg(long)]
    invert: bool,
    /// The two FILEs are mates: keep a pair when either holds a motif
    #[arg(long, requires = "second_output")]
    paired: bool,
    /// Mates follow each other in one stream: keep a pair when either holds a motif
    #[arg(long, conflicts_with = "paired")]
    interleaved: bool,
    /// Look only at positions A to B of every record, from 1; negative ones count from the end
    #[arg(long, value_name = "A:B", value_parser = positions, allow_hyphen_values = true)]
    within: Option<(i64, i64)>,
    #[command(flatten)]
    motifs: MotifOptions,
    /// Write the records to this file; .gz compresses it
    #[arg(short, long, value_name = "FILE", default_value = files::DASH, hide_default_value = true, help_heading = "Output")]
    output: PathBuf,
    /// With --paired, write the second mates to this file
    #[arg(
        short = 'O',
        long,
        value_name = "FILE",
        requires = "paired",
        conflicts_with = "interleaved",
        help_heading = "Output"
    )]
    second_output: Option<PathBuf>,
    /// Write the records that are not kept to this file; with --paired, give it twice
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    rest: Vec<PathBuf>,
    #[command(flatten)]
    reports: ReportOptions,
    #[command(flatten)]
    rare: RareMotifOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl FilterArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        if !self.invert {
            invocation
                .console
                .detail("note: -v is --verbose; to keep the records without a motif, give --invert");
        }
        let files = self.sequences.files().reads(&self.motifs.pattern_files);
        files
            .writes([&self.output])
            .writes(&self.second_output)
            .writes(&self.rest)
            .writes(self.reports.paths())
            .prepare(invocation)?;
        let (scanner, inputs) =
            (self.motifs.build(&self.rare, Algorithm::Auto, invocation)?, self.sequences.inputs());
        let mut filter = Filter::new(&scanner, &inputs).invert(self.invert).interleaved(self.interleaved);
        if let Some((first, last)) = self.within {
            filter = filter.within(first, last);
        }
        let filter = self.rest.iter().fold(filter, |filter, path| filter.rest(files::output(path)));
        let filter = filter.monitor(&invocation.monitor).reports(self.reports.build(invocation));
        match &self.second_output {
            Some(second) => filter.write_pairs(files::output(&self.output), files::output(second))?,
            None => filter.write(files::output(&self.output))?,
        };
        Ok(())
    }
}
