//! `repeats maximal`.

use super::run::{Run, run_options};
use super::sequences::Sequences;
use crate::dna::Strand;
use crate::input::Stream;
use crate::output::Histogram;
use crate::output::table::{Feature, RowContext, RowFormatter, Schema};
use crate::pipeline::{self, MORE, Outbox};
use crate::repeats::maximal::TextPair;
use crate::{Index, MaximalFinder, Result, Summary, Table};

const ROWS_A_JOB: usize = 4096;

/// Lists maximal repeated pairs.
#[derive(Debug)]
#[must_use]
pub struct Maximal<'a> {
    finder: &'a MaximalFinder,
    run: Run<'a>,
}

impl<'a> Maximal<'a> {
    /// A search of an index, or of inputs, which are indexed in the temporary folder first.
    pub fn new(finder: &'a MaximalFinder, sequences: impl Into<Sequences<'a>>) -> Self {
        Self { finder, run: Run::new("repeats maximal", sequences.into()) }
    }

    run_options!();

    /// Writes `seq_id,start,end,strand,mate_id,mate_start,mate_end,length`.
    pub fn write(mut self, table: Table<'a>) -> Result<Summary> {
        let feature = Feature { kind: "repeat_region", name: "mate_id", score: "length" };
        let schema = Schema::of_features(feature).text("strand").text("mate_id");
        let schema = schema.integer("mate_start").integer("mate_end").integer("length");
        self.run.write_table(table, schema, |run, formatter, writer| {
            let index = match run.sequences {
                Sequences::Index(index) => index,
                Sequences::Inputs(inputs) => &self.finder.index(&Stream::new(inputs, &run.monitor)?)?,
            };
            run.monitor.stage("finding pairs")?;
            let pairs = self.finder.pairs(index)?;
            let mut jobs = pairs.chunks(ROWS_A_JOB);
            let work = |(): &mut (), pairs, outbox: &Outbox<_>| outbox.send(rows(pairs, index, formatter));
            pipeline::ordered(
                &mut pipeline::workers(),
                |_| jobs.next(),
                work,
                |rows| writer.write(&rows).and(MORE),
            )?;
            Ok(summary(&pairs, index))
        })
    }
}

fn rows(pairs: &[TextPair], index: &Index, formatter: &RowFormatter) -> Vec<u8> {
    let (catalog, mut rows, mut id) = (index.catalog(), Vec::new(), Vec::new());
    for pair in pairs {
        let (record, start) = catalog.place(pair.start);
        let (mate, mate_start) = catalog.place(pair.mate);
        let length = u64::from(pair.length);
        formatter.escape_id(record.id, &mut id);
        let row = formatter.row(&mut rows).escaped(&id).interval(start..start + length).strand(pair.strand);
        let row = row.text(mate.id).interval(mate_start..mate_start + length).integer(length);
        row.finish(RowContext::of_input(record.input));
    }
    rows
}

fn summary(pairs: &[TextPair], index: &Index) -> Summary {
    let mut lengths = Histogram::default();
    pairs.iter().for_each(|pair| lengths.add(pair.length.into(), 1));
    let inverted = pairs.iter().filter(|pair| pair.strand == Strand::Reverse).count() as u64;
    let figures = [
        ("direct_pairs", lengths.total() - inverted),
        ("inverted_pairs", inverted),
        ("longest", lengths.greatest()),
    ];
    let charts = vec![lengths.chart("Lengths of the repeats", "length in bases", "pairs")];
    Summary { charts, ..Summary::new(index.totals(), &figures) }
}
