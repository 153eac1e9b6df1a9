//! The table of `scan`, `query` and `pwm`.

use std::num::NonZeroU64;

use anyhow::Result;
use dnasift::{CountBy, Scan};

use super::outputs::TableOptions;
use crate::cli::invocation::Invocation;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct HitOptions {
    /// Write each motif's number of hits instead of the hits
    #[arg(long)]
    count: bool,
    /// Write each record's number of hits of each motif instead of the hits
    #[arg(long, conflicts_with = "count")]
    count_per_record: bool,
    /// Keep the first N hits of each motif, and stop reading when every motif has them
    #[arg(long, value_name = "N")]
    max_hits: Option<NonZeroU64>,
    #[command(flatten)]
    pub table: TableOptions,
}

impl HitOptions {
    pub fn run(&self, scan: Scan, invocation: &Invocation) -> Result<()> {
        let mut scan = scan.monitor(&invocation.monitor).reports(self.table.reports.build());
        if let Some(most) = self.max_hits {
            scan = scan.max_hits(most.get());
        }
        let table = self.table.table();
        if self.count {
            scan.write_counts(CountBy::Motif, table)?;
        } else if self.count_per_record {
            scan.write_counts(CountBy::Record, table)?;
        } else {
            scan.write(table)?;
        }
        Ok(())
    }
}
