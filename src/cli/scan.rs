//! `dnasift scan`.

use anyhow::Result;
use dnasift::Algorithm;
use dnasift::internal::{ALGORITHMS, hits};

use super::options::{HitOptions, MotifOptions, SequenceOptions, choice};
use super::{Invocation, files};

/// Find motifs in FASTA or FASTQ, streaming
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift scan -p EcoRI=GAATTC genome.fa
  dnasift scan -f enzymes.csv --circular --merge-palindromes --count plasmid.fa
  dnasift scan -p GAGTCCGAGCAGAAGAAGAANGG -m 3 --exact-3prime 3 genome.fa.gz -o sites.bed
  dnasift scan -p adapter=AGATCGGAAGAGCACACGTC -e 2 --count-per-record < reads.fq")]
pub struct Args {
    #[command(flatten)]
    sequences: SequenceOptions,
    /// Force an algorithm; all give the same table
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = choice(&ALGORITHMS))]
    algorithm: Algorithm,
    #[command(flatten)]
    motifs: MotifOptions,
    #[command(flatten)]
    hits: HitOptions,
}

impl Args {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let (inputs, read) = self.sequences.inputs(&self.motifs.pattern_files, invocation)?;
        let (motifs, scanner) = self.motifs.build(self.algorithm, invocation)?;
        let stream = files::stream(&inputs, invocation)?;
        let names: Vec<_> = motifs.iter().map(|motif| (motif.name(), motif.pattern())).collect();
        self.hits.write(&names, (files::names(&inputs), &read), invocation, |request, out| {
            hits::write(&scanner, &scanner, &stream, request, out)
        })
    }
}
