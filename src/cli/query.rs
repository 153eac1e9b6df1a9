//! `dnasift query`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use dnasift::{Algorithm, Index, Scan};

use super::files::{self, RunFiles};
use super::invocation::{Invocation, Usage};
use super::options::{MotifHitOptions, MotifOptions, RareMotifOptions};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift query genome.dsi -p GAATTC --count
  dnasift query genome.dsi -f guides.fa -m 3 --pam NGG --count-by-distance")]
pub struct QueryArgs {
    /// An index that `dnasift index` built
    #[arg(value_name = "REF.dsi")]
    index: PathBuf,
    #[command(flatten)]
    motifs: MotifOptions,
    #[command(flatten)]
    hits: MotifHitOptions,
    #[command(flatten)]
    rare: RareMotifOptions,
}

impl QueryArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        if files::is_dash(&self.index) {
            bail!(Usage("an index must be a regular file, not standard input".into()));
        }
        self.hits
            .common
            .add_files(RunFiles::default().reads([&self.index]).reads(&self.motifs.pattern_files))
            .prepare(invocation)?;
        let scanner = self.motifs.build(&self.rare, Algorithm::Auto, invocation)?;
        self.hits.run(Scan::new(&scanner, &Index::open(&self.index)?), invocation)
    }
}
