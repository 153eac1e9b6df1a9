//! `repeats tandem`.

use std::collections::HashMap;

use super::run::{Run, run_options};
use super::sequences::Sequences;
use crate::dna::Totals;
use crate::output::table::{Feature, RowContext, Schema};
use crate::output::{Chart, Histogram};
use crate::{Result, Summary, Table, TandemFinder, TandemRepeat};

/// Lists tandem repeats.
#[derive(Debug)]
#[must_use]
pub struct Tandem<'a> {
    finder: &'a TandemFinder,
    run: Run<'a>,
}

impl<'a> Tandem<'a> {
    /// A search of inputs or of an index.
    pub fn new(finder: &'a TandemFinder, sequences: impl Into<Sequences<'a>>) -> Self {
        Self { finder, run: Run::new("repeats tandem", sequences.into()) }
    }

    run_options!();

    /// Writes `seq_id,start,end,unit,period,copies,canonical_unit`.
    pub fn write(mut self, table: Table<'a>) -> Result<Summary> {
        let feature = Feature { kind: "tandem_repeat", name: "unit", score: "copies" };
        let schema = Schema::of_features(feature)
            .text("unit")
            .integer("period")
            .integer("copies")
            .text("canonical_unit");
        self.run.write_table(table, schema, |run, formatter, writer| {
            let (mut totals, mut text, mut id) = (TandemTotals::default(), Vec::new(), Vec::new());
            let read = self.finder.runs(&*run.sequences.source(&run.monitor)?, |repeat| {
                let canonical = repeat.canonical_unit();
                formatter.escape_id(repeat.seq_id(), &mut id);
                let row = formatter.row(&mut text).escaped(&id).interval(repeat.range()).text(repeat.unit());
                let row = row.integer(repeat.period() as u64).integer(repeat.copies()).text(&canonical);
                row.finish(RowContext::of_input(repeat.input));
                totals.add(&repeat, canonical);
                writer.drain(&mut text)
            })?;
            Ok(totals.summary(read))
        })
    }
}

#[derive(Default)]
struct TandemTotals {
    periods: Histogram,
    lengths: Histogram,
    units: HashMap<String, u64>,
}

impl TandemTotals {
    /// Units are tallied up to this period, which bounds their number.
    const TALLIED_PERIOD: usize = 8;
    const UNITS_SHOWN: usize = 25;

    fn add(&mut self, repeat: &TandemRepeat, canonical_unit: String) {
        self.periods.add(repeat.period() as u64, 1);
        self.lengths.add(repeat.range().end - repeat.range().start, 1);
        if repeat.period() <= Self::TALLIED_PERIOD {
            *self.units.entry(canonical_unit).or_default() += 1;
        }
    }

    fn summary(self, read: Totals) -> Summary {
        let mut bars: Vec<(String, u64)> = self.units.into_iter().collect();
        bars.sort_by(|(unit, runs), (other, other_runs)| other_runs.cmp(runs).then(unit.cmp(other)));
        bars.truncate(Self::UNITS_SHOWN);
        let labels = "canonical unit, of up to 8 bases";
        let charts = vec![
            Chart { title: "The most frequent repeat units", labels, counted: "runs", bars },
            self.periods.chart("Periods", "period in bases", "runs"),
            self.lengths.chart("Lengths of the runs", "length in bases", "runs"),
        ];
        Summary {
            charts,
            ..Summary::new(read, &[("runs", self.periods.total()), ("longest", self.lengths.greatest())])
        }
    }
}
