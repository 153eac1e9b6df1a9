//! `dnasift scan`.

use anyhow::Result;
use dnasift::{Algorithm, Scan};

use super::invocation::Invocation;
use super::options::{MotifHitOptions, MotifOptions, RareMotifOptions, SequenceOptions, algorithms};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift scan -p EcoRI=GAATTC genome.fa
  dnasift scan -f enzymes.csv --circular --merge-palindromes --count plasmid.fa
  dnasift scan -p GAGTCCGAGCAGAAGAAGAA --pam NGG -m 3 genome.fa.gz -o sites.bed
  dnasift scan -p adapter=AGATCGGAAGAGCACACGTC -e 2 --count-per-record < reads.fq")]
pub struct ScanArgs {
    #[command(flatten)]
    motifs: MotifOptions,
    #[command(flatten)]
    hits: MotifHitOptions,
    #[command(flatten)]
    rare: RareMotifOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
    /// Force an algorithm; all give the same table
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithms(), help_heading = "General")]
    algorithm: Algorithm,
}

impl ScanArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.hits
            .common
            .add_files(self.sequences.files().reads(&self.motifs.pattern_files))
            .prepare(invocation)?;
        let scanner = self.motifs.build(&self.rare, self.algorithm, invocation)?;
        self.hits.run(Scan::new(&scanner, &self.sequences.inputs()), invocation)
    }
}
