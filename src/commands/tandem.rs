//! `repeats tandem`.

use std::collections::HashMap;

use super::run::{Run, run_options};
use super::sequences::Sequences;
use crate::dna::Totals;
use crate::output::table::{Feature, RowContext, RowFormatter, Schema, TableWriter};
use crate::output::{Chart, Coverage, Histogram};
use crate::repeats::tandem::TandemSink;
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

    /// Writes `seq_id,start,end,unit,period,copies,canonical_unit`, and for imperfect arrays `identity,score`.
    pub fn write(mut self, table: Table<'a>) -> Result<Summary> {
        let feature = Feature { kind: "tandem_repeat", name: "unit", score: "copies" };
        let mut schema = Schema::of_features(feature)
            .text("unit")
            .integer("period")
            .integer("copies")
            .text("canonical_unit");
        if self.finder.is_imperfect {
            schema = schema.real("identity").integer("score");
        }
        self.run.write_table(table, schema, |run, formatter, writer| {
            let totals = TandemTotals {
                coverage: self.finder.is_imperfect.then(Coverage::default),
                ..TandemTotals::default()
            };
            let mut rows = TandemRows { formatter, writer, totals, id: Vec::new(), text: Vec::new() };
            let read = self.finder.search(&*run.sequences.source(&run.monitor)?, &mut rows)?;
            Ok(rows.totals.summary(read))
        })
    }
}

struct TandemRows<'a, 'b, 'c> {
    formatter: &'a RowFormatter,
    writer: &'a mut TableWriter<'b, 'c>,
    totals: TandemTotals,
    id: Vec<u8>,
    text: Vec<u8>,
}

impl TandemSink for TandemRows<'_, '_, '_> {
    fn repeat(&mut self, repeat: TandemRepeat) -> Result<()> {
        let canonical = repeat.canonical_unit();
        self.formatter.escape_id(repeat.seq_id(), &mut self.id);
        let row =
            self.formatter.row(&mut self.text).escaped(&self.id).interval(repeat.range()).text(repeat.unit());
        let mut row = row.integer(repeat.period() as u64).integer(repeat.copies()).text(&canonical);
        if let Some((identity, score)) = repeat.identity().zip(repeat.score()) {
            row = row.fixed(identity, 1).integer(score);
        }
        row.finish(RowContext::of_input(repeat.input));
        self.totals.add(&repeat, canonical);
        self.writer.drain(&mut self.text)
    }

    fn end_record(&mut self, length: u64) {
        self.totals.coverage.iter_mut().for_each(|coverage| coverage.end_record(length));
    }
}

#[derive(Default)]
struct TandemTotals {
    periods: Histogram,
    lengths: Histogram,
    units: HashMap<String, u64>,
    /// For imperfect arrays.
    coverage: Option<Coverage>,
}

impl TandemTotals {
    /// Units are tallied up to this period, which bounds their number.
    const TALLIED_PERIOD: usize = 8;
    const UNITS_SHOWN: usize = 25;

    fn add(&mut self, repeat: &TandemRepeat, canonical_unit: String) {
        if let Some(coverage) = &mut self.coverage {
            coverage.add(repeat.record(), repeat.seq_id(), repeat.range());
        }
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
        let mut figures = vec![("runs", self.periods.total()), ("longest", self.lengths.greatest())];
        figures.extend(self.coverage.as_ref().map(|coverage| ("repeated_bases", coverage.bases)));
        Summary {
            charts,
            coverage: self.coverage.map(Coverage::finish).unwrap_or_default(),
            ..Summary::new(read, &figures)
        }
    }
}
