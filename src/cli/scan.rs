//! `dnasift scan`.

use anyhow::Result;
use dnasift::{Algorithm, Scan};

use super::invocation::Invocation;
use super::options::{HitOptions, MotifOptions, SequenceOptions, algorithms};

/// Find motifs in FASTA or FASTQ, streaming
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift scan -p EcoRI=GAATTC genome.fa
  dnasift scan -f enzymes.csv --circular --merge-palindromes --count plasmid.fa
  dnasift scan -p GAGTCCGAGCAGAAGAAGAANGG -m 3 --exact-3prime 3 genome.fa.gz -o sites.bed
  dnasift scan -p adapter=AGATCGGAAGAGCACACGTC -e 2 --count-per-record < reads.fq")]
pub struct ScanArgs {
    #[command(flatten)]
    sequences: SequenceOptions,
    /// Force an algorithm; all give the same table
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithms())]
    algorithm: Algorithm,
    #[command(flatten)]
    motifs: MotifOptions,
    #[command(flatten)]
    hits: HitOptions,
}

impl ScanArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences
            .files()
            .reads(&self.motifs.pattern_files)
            .writes(self.hits.table.paths())
            .prepare(invocation)?;
        let scanner = self.motifs.build(self.algorithm, invocation)?;
        self.hits.run(Scan::new(&scanner, &self.sequences.inputs()), invocation)
    }
}
