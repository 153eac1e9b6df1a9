//! `repeats kmers`.

use std::collections::BTreeMap;

use super::run::{Run, run_options};
use crate::dna::Totals;
use crate::input::Stream;
use crate::output::Histogram;
use crate::output::table::{Feature, RowContext, Schema};
use crate::pipeline::Source;
use crate::repeats::kmers::{CountedKmers, KmerPlace, Spectrum};
use crate::{Error, Input, Kmer, KmerCounter, KmerSite, Monitor, Result, Summary, Table};

/// Counts k-mers, and writes one of three tables.
#[derive(Debug)]
#[must_use]
pub struct Kmers<'a> {
    counter: &'a KmerCounter,
    run: Run<'a>,
}

impl<'a> Kmers<'a> {
    /// A count over all the inputs together.
    pub fn new(counter: &'a KmerCounter, inputs: &'a [Input]) -> Self {
        Self { counter, run: Run::new("repeats kmers", inputs.into()) }
    }

    run_options!();

    /// Writes `kmer,count`.
    pub fn write(mut self, table: Table<'a>) -> Result<Summary> {
        let (counter, k) = (self.counter, self.counter.k);
        refuse_file_column(&table)?;
        self.run.write_table(
            table,
            Schema::default().text("kmer").integer("count"),
            |run, formatter, writer| {
                let format = |kmers: &[(u128, u64)]| {
                    let mut rows = Vec::with_capacity(kmers.len() * (k + 4));
                    for &(kmer, count) in kmers {
                        formatter.row(&mut rows).kmer(kmer, k).integer(count).finish(RowContext::default());
                    }
                    rows
                };
                let counted = count(counter, run, false)?;
                Ok(summary(counter, counted.read, counted.list(format, |rows| writer.write(&rows))?))
            },
        )
    }

    /// Writes each place of each listed k-mer: `seq_id,start,end,strand,kmer,count`.
    pub fn write_positions(mut self, table: Table<'a>) -> Result<Summary> {
        let (counter, k) = (self.counter, self.counter.k);
        let feature = Feature { kind: "repeat_region", name: "kmer", score: "count" };
        let schema = Schema::of_features(feature).text("strand").text("kmer").integer("count");
        self.run.write_table(table, schema, |run, formatter, writer| {
            let format = |places: &[KmerPlace]| {
                let (mut rows, mut id) = (Vec::new(), Vec::new());
                for of_record in places.chunk_by(|a, b| a.record == b.record) {
                    formatter.escape_id(of_record[0].id, &mut id);
                    for place in of_record {
                        let row = formatter
                            .row(&mut rows)
                            .escaped(&id)
                            .interval(place.position..place.position + k as u64);
                        row.strand(place.strand)
                            .kmer(place.kmer, k)
                            .integer(place.count)
                            .finish(RowContext::of_input(place.input));
                    }
                }
                rows
            };
            let counted = count(counter, run, true)?;
            Ok(summary(counter, counted.read, counted.locate(format, |rows| writer.write(&rows))?))
        })
    }

    /// Writes how many k-mers have each listed count: `count,kmers`.
    pub fn write_histogram(mut self, table: Table<'a>) -> Result<Summary> {
        let counter = self.counter;
        refuse_file_column(&table)?;
        self.run.write_table(
            table,
            Schema::default().integer("count").integer("kmers"),
            |run, formatter, writer| {
                let counted = count(counter, run, false)?;
                let (spectrum, mut rows) = (counted.list(|_| (), Ok)?, Vec::new());
                for (&count, &kmers) in spectrum.iter().filter(|&(&count, _)| counter.lists(count)) {
                    formatter.row(&mut rows).integer(count).integer(kmers).finish(RowContext::default());
                }
                writer.write(&rows)?;
                Ok(summary(counter, counted.read, spectrum))
            },
        )
    }
}

fn refuse_file_column(table: &Table) -> Result<()> {
    if table.style.file_column == Some(true) {
        return Err(Error::request(
            "k-mers are counted over all inputs together; --with-file needs --positions",
        ));
    }
    Ok(())
}

fn count<'a>(counter: &'a KmerCounter, run: &Run, keeps_sequence: bool) -> Result<CountedKmers<'a>> {
    CountedKmers::read(counter, &Stream::new(run.sequences.files(), &run.monitor)?, keeps_sequence)
}

fn summary(counter: &KmerCounter, read: Totals, spectrum: Spectrum) -> Summary {
    let figures = [
        ("kmers", spectrum.iter().map(|(count, kmers)| count * kmers).sum()),
        ("distinct_kmers", spectrum.values().sum()),
        ("kmers_at_min_count", spectrum.range(counter.min_count..).map(|(_, kmers)| kmers).sum()),
    ];
    let charts = vec![Histogram(spectrum).chart("K-mer spectrum", "occurrences", "distinct k-mers")];
    Summary { charts, ..Summary::new(read, &figures) }
}

impl KmerCounter {
    /// Calls `visit` with each listed k-mer, in order.
    pub fn scan(&self, inputs: &[Input], mut visit: impl FnMut(Kmer) + Send) -> Result<()> {
        let convert = |kmers: &[(u128, u64)]| {
            kmers.iter().map(|&(value, count)| Kmer::new(value, self.k, count)).collect()
        };
        let counted = CountedKmers::read(self, &Stream::new(inputs, &Monitor::new())?, false)?;
        counted.list(convert, |kmers: Vec<Kmer>| {
            kmers.into_iter().for_each(&mut visit);
            Ok(())
        })?;
        Ok(())
    }

    /// Calls `visit` with each occurrence of each listed k-mer, by record and start.
    pub fn positions(&self, inputs: &[Input], mut visit: impl FnMut(KmerSite) + Send) -> Result<()> {
        let stream = Stream::new(inputs, &Monitor::new())?;
        let site = |place: &KmerPlace| KmerSite::new(place, self.k, stream.records_before(place.input));
        let convert = |places: &[KmerPlace]| places.iter().map(site).collect();
        CountedKmers::read(self, &stream, true)?.locate(convert, |sites: Vec<KmerSite>| {
            sites.into_iter().for_each(&mut visit);
            Ok(())
        })?;
        Ok(())
    }

    /// For each listed count, how many distinct k-mers have it.
    pub fn histogram(&self, inputs: &[Input]) -> Result<BTreeMap<u64, u64>> {
        let mut spectrum =
            CountedKmers::read(self, &Stream::new(inputs, &Monitor::new())?, false)?.list(|_| (), Ok)?;
        spectrum.retain(|&count, _| self.lists(count));
        Ok(spectrum)
    }
}
