//! `dnasift query`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use dnasift::internal::{Facts, write_query};
use dnasift::{Algorithm, Index};

use super::options::{HitOptions, MotifOptions};
use super::{Invocation, Usage, files};

/// Find motifs in an index: the same table as scan gives
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift query genome.dsi -p GAATTC --count
  dnasift query genome.dsi -f guides.fa -m 3 --exact-3prime 3 -o sites.csv")]
pub struct Args {
    /// An index that `dnasift index` built
    #[arg(value_name = "REF.dsi")]
    index: PathBuf,
    #[command(flatten)]
    motifs: MotifOptions,
    #[command(flatten)]
    hits: HitOptions,
}

impl Args {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        if files::is_dash(&self.index) {
            bail!(Usage("an index must be a regular file, not standard input".into()));
        }
        let read: Vec<&Path> =
            self.motifs.pattern_files.iter().chain([&self.index]).map(PathBuf::as_path).collect();
        files::check_stdin(&read, invocation)?;
        let (motifs, scanner) = self.motifs.build(Algorithm::Auto, invocation)?;
        let index = Index::open(&self.index)?;
        let names: Vec<_> = motifs.iter().map(|motif| (motif.name(), motif.pattern())).collect();
        self.hits.write(&names, (Facts::inputs(&index).to_vec(), &read), invocation, |request, out| {
            let (run, way) = write_query(&index, &scanner, request, invocation.console.as_ref(), out)?;
            invocation.console.detail(way);
            Ok(run)
        })
    }
}
