//! The table of `scan`, `query` and `pwm`.

use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::Result;
use dnasift::{CountBy, Regions, Scan};

use super::outputs::TableOptions;
use super::values::positions;
use crate::cli::files::{self, RunFiles};
use crate::cli::invocation::Invocation;

#[derive(clap::Args)]
#[command(next_help_heading = "Where to search, and what to report")]
pub struct HitOptions {
    /// Search only these regions; positions stay the record's
    #[arg(long, value_name = "FILE.bed")]
    regions: Option<PathBuf>,
    /// Search only positions A to B of every record, from 1; negative ones count from the end
    #[arg(long, value_name = "A:B", value_parser = positions, allow_hyphen_values = true)]
    within: Option<(i64, i64)>,
    /// Add the columns upstream and downstream: N bases on each side
    #[arg(long, value_name = "N", conflicts_with_all = ["count", "count_per_record"])]
    flank: Option<usize>,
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
    table: TableOptions,
}

/// With the options that matrices don't have.
#[derive(clap::Args)]
#[command(next_help_heading = "Where to search, and what to report")]
pub struct MotifHitOptions {
    /// Keep only each record's hits with the least distance, whatever the motif
    #[arg(long)]
    best: bool,
    /// Write each motif's number of hits at each distance instead of the hits
    #[arg(long, conflicts_with_all = ["count", "count_per_record", "flank"])]
    count_by_distance: bool,
    #[command(flatten)]
    pub common: HitOptions,
}

impl HitOptions {
    /// Adds these options' files to the run's.
    pub fn add_files(&self, files: RunFiles) -> RunFiles {
        files.reads(&self.regions).writes(self.table.paths())
    }

    pub fn run(&self, scan: Scan, invocation: &Invocation) -> Result<()> {
        self.write(
            scan,
            self.count.then_some(CountBy::Motif).or(self.count_per_record.then_some(CountBy::Record)),
            invocation,
        )
    }

    fn write(&self, scan: Scan, count_by: Option<CountBy>, invocation: &Invocation) -> Result<()> {
        let regions = self
            .regions
            .as_ref()
            .map(|path| Regions::read(&files::input(path), &invocation.monitor))
            .transpose()?;
        let mut scan = scan.monitor(&invocation.monitor).reports(self.table.reports.build(invocation));
        if let Some(regions) = &regions {
            scan = scan.regions(regions);
        }
        if let Some((first, last)) = self.within {
            scan = scan.within(first, last);
        }
        if let Some(bases) = self.flank {
            scan = scan.flank(bases);
        }
        if let Some(most) = self.max_hits {
            scan = scan.max_hits(most.get());
        }
        match count_by {
            Some(by) => scan.write_counts(by, self.table.table())?,
            None => scan.write(self.table.table())?,
        };
        Ok(())
    }
}

impl MotifHitOptions {
    pub fn run(&self, scan: Scan, invocation: &Invocation) -> Result<()> {
        match self.count_by_distance {
            true => self.common.write(scan.best(self.best), Some(CountBy::Distance), invocation),
            false => self.common.run(scan.best(self.best), invocation),
        }
    }
}
