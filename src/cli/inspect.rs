//! `dnasift inspect`.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use dnasift::Index;

use super::files;

/// The records that are listed unless all are asked for.
const LISTED: usize = 25;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift inspect genome.dsi
  dnasift inspect genome.dsi --verify")]
pub struct InspectArgs {
    /// An index that `dnasift index` built
    #[arg(value_name = "REF.dsi")]
    index: PathBuf,
    /// Check every byte against the checksums
    #[arg(long)]
    verify: bool,
    /// List every record, not just the first 25
    #[arg(long)]
    all_records: bool,
}

impl InspectArgs {
    pub fn run(self) -> Result<()> {
        let index = Index::open(&self.index)?;
        if self.verify {
            index.verify()?;
        }
        let mut text = String::new();
        for (key, value) in [
            ("format_version", index.format_version()),
            ("bytes", index.file_size()),
            ("parts", index.roots().len() as u64),
            ("records", index.records().len() as u64),
            ("bases", index.records().map(|(_, length)| length).sum()),
            ("ambiguous_bases", index.ambiguous_bases()),
        ] {
            writeln!(text, "{key}\t{value}")?;
        }
        writeln!(text, "skip_lowercase\t{}", if index.skips_lowercase() { "yes" } else { "no" })?;
        writeln!(text, "checksums\t{}", if self.verify { "ok" } else { "not checked" })?;
        index.inputs().iter().try_for_each(|input| writeln!(text, "input\t{input}"))?;
        let listed = if self.all_records { usize::MAX } else { LISTED };
        index.records().take(listed).try_for_each(|(id, length)| writeln!(text, "record\t{id}\t{length}"))?;
        if index.records().len() > listed {
            writeln!(text, "records_not_listed\t{}", index.records().len() - listed)?;
        }
        files::print(text.as_bytes())
    }
}
