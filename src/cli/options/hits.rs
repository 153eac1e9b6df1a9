//! The table of `scan`, `query` and `pwm`.

use std::num::NonZeroU64;
use std::path::Path;

use anyhow::Result;
use dnasift::internal::hits::{Mode, Request};
use dnasift::internal::{Destination, Run};

use super::TableOptions;
use crate::cli::Invocation;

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
    table: TableOptions,
}

impl HitOptions {
    /// Has `search` write the table of motifs with these names and patterns.
    pub fn write(
        &self,
        names: &[(&str, &str)],
        (inputs, read): (Vec<String>, &[&Path]),
        invocation: &Invocation,
        search: impl FnOnce(&Request, &mut Destination) -> dnasift::Result<Run>,
    ) -> Result<()> {
        let mode = match (self.count, self.count_per_record) {
            (true, _) => Mode::Count,
            (_, true) => Mode::CountPerRecord,
            _ => Mode::Rows,
        };
        let (totals, plots) = self.table.wants_totals_and_plots();
        let max_hits = self.max_hits.map(NonZeroU64::get);
        self.table.write((inputs, read), mode != Mode::Count, invocation, |style, out| {
            search(&Request { mode, style, names, max_hits, totals, plots }, out)
        })
    }
}
