//! `repeats interspersed`.

use super::run::{Run, run_options};
use super::sequences::Sequences;
use crate::input::Stream;
use crate::output::table::{Feature, RowContext, Schema};
use crate::output::{Coverage, Histogram};
use crate::{InterspersedFinder, Result, Summary, Table};

/// Lists the stretches that have similar copies elsewhere in the input.
#[derive(Debug)]
#[must_use]
pub struct Interspersed<'a> {
    finder: &'a InterspersedFinder,
    run: Run<'a>,
}

impl<'a> Interspersed<'a> {
    /// A search of all the inputs together, or of an index.
    pub fn new(finder: &'a InterspersedFinder, sequences: impl Into<Sequences<'a>>) -> Self {
        Self { finder, run: Run::new("repeats interspersed", sequences.into()) }
    }

    run_options!();

    /// Writes `seq_id,start,end,length,copies`. The rows don't overlap, and `copies` is an estimate.
    pub fn write(mut self, table: Table<'a>) -> Result<Summary> {
        let feature = Feature { kind: "dispersed_repeat", name: "length", score: "copies" };
        let schema = Schema::of_features(feature).integer("length").integer("copies");
        self.run.write_table(table, schema, |run, formatter, writer| {
            let in_memory;
            let reference = match run.sequences {
                Sequences::Index(index) => {
                    index.expect_reads(usize::MAX);
                    index.reference()
                }
                Sequences::Inputs(inputs) => {
                    in_memory = self.finder.read(&Stream::new(inputs, &run.monitor)?, None, |_| Ok(()))?;
                    in_memory.packed()
                }
            };
            let (mut coverage, mut lengths, mut copy_numbers) = <(Coverage, Histogram, Histogram)>::default();
            let (mut id, mut text) = (Vec::new(), Vec::new());
            self.finder.search(reference, &run.monitor, |bases, copies| {
                let ((record, start), length) = (reference.catalog.place(bases.start), bases.len() as u64);
                formatter.escape_id(record.id, &mut id);
                let row = formatter.row(&mut text).escaped(&id).interval(start..start + length);
                row.integer(length).integer(copies).finish(RowContext::of_input(record.input));
                coverage.add(record.number, record.id, start..start + length);
                coverage.reach(record.length);
                lengths.add(length, 1);
                copy_numbers.add(copies, 1);
                writer.drain(&mut text)
            })?;
            let figures = [
                ("repeats", lengths.total()),
                ("repeated_bases", coverage.bases),
                ("longest", lengths.greatest()),
            ];
            let charts = vec![
                lengths.chart("Lengths of the repeats", "length in bases", "repeats"),
                copy_numbers.chart("Copies", "estimated copies", "repeats"),
            ];
            Ok(Summary { charts, coverage: coverage.finish(), ..Summary::new(reference.totals(), &figures) })
        })
    }
}
