//! The options of a scan, and the ways to run it.

use std::ops::ControlFlow;

use super::counts::{CountBy, MotifCounts, RecordCounts};
use super::options::ScanOptions;
use super::rows::{HitRows, RowSink};
use super::search::BatchContent;
use super::sink::Visitor;
use super::sought::Sought;
use crate::commands::run::{Run, run_options};
use crate::commands::sequences::Sequences;
use crate::{HitRef, MatrixScanner, Regions, Result, Scanner, Summary, Table};

/// Finds motifs or matrices in sequence files or in an index.
///
/// ```
/// use std::ops::ControlFlow;
/// use dnasift::{Input, Motif, Output, Scan, Scanner, Table};
///
/// let scanner = Scanner::new(&[Motif::named("BsaI", "GGTCTC")?])?;
/// let inputs = [Input::path("data/lambda.fa")];
///
/// let mut csv = Vec::new();
/// let summary = Scan::new(&scanner, &inputs).write(Table::new(Output::writer("hits", &mut csv)))?;
/// assert_eq!(summary.total("hits"), Some(2));
/// assert!(csv.starts_with(b"seq_id,start,end,strand,motif,distance,matched\nNC_001416.1,11424,"));
///
/// let mut first = None;
/// Scan::new(&scanner, &inputs).try_for_each(|hit| {
///     first = Some(hit.range());
///     Ok(ControlFlow::Break(()))
/// })?;
/// assert_eq!(first, Some(11423..11429));
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Scan<'a> {
    options: ScanOptions<'a>,
    run: Run<'a>,
}

impl<'a> Scan<'a> {
    /// A search for motifs. An index gives the hits that its inputs would.
    pub fn new(scanner: &'a Scanner, sequences: impl Into<Sequences<'a>>) -> Self {
        let sequences = sequences.into();
        let command = if matches!(sequences, Sequences::Index(_)) { "query" } else { "scan" };
        Self::of(Sought::Motifs(scanner), Run::new(command, sequences))
    }

    /// A search for weight matrices.
    pub fn matrices(scanner: &'a MatrixScanner, sequences: impl Into<Sequences<'a>>) -> Self {
        Self::of(Sought::Matrices(scanner), Run::new("pwm", sequences.into()))
    }

    fn of(sought: Sought<'a>, run: Run<'a>) -> Self {
        Self { options: ScanOptions::new(sought), run }
    }

    run_options!();

    /// Keeps the first hits of each motif, and stops reading when every motif has them.
    pub fn max_hits(mut self, hits: u64) -> Self {
        self.options.max_hits = Some(hits);
        self
    }

    /// Searches only these regions, each as if it stood alone. Positions stay the record's.
    pub fn regions(mut self, regions: &'a Regions) -> Self {
        self.options.places.regions = Some(regions);
        self
    }

    /// Searches only from the first position to the last of every record. They count from 1, and
    /// negative ones from the end: `(-30, -1)` is the last 30 bases.
    pub fn within(mut self, first: i64, last: i64) -> Self {
        self.options.places.within = Some((first, last));
        self
    }

    /// Adds the columns `upstream` and `downstream`: this many bases on each side, in the motif's direction.
    pub fn flank(mut self, bases: usize) -> Self {
        self.options.places.flank = Some(bases);
        self
    }

    /// Keeps only the best hits of each record. For motifs those are all with the least distance,
    /// whatever the motif. For matrices it is each one's first hit with its highest score.
    pub fn best(mut self, best: bool) -> Self {
        self.options.keeps_best = best;
        self
    }

    /// For matrices: adds the column `q_value`, and keeps the hits where it is at most this.
    pub fn q_value(mut self, most: f64) -> Self {
        self.options.max_q_value = Some(most);
        self
    }

    /// For matrices: adds the column `name`, the factor's name.
    pub fn with_name(mut self, with_name: bool) -> Self {
        self.options.has_name_column = with_name;
        self
    }

    /// Writes a row for each hit: by input, record, start, end, motif and strand.
    pub fn write(mut self, table: Table<'a>) -> Result<Summary> {
        let options = &self.options;
        options.check(&self.run.monitor)?;
        self.run.write_table(table, HitRows::schema(options.columns()), |run, formatter, writer| {
            let rows = &HitRows::new(options.columns(), formatter);
            if options.selects() {
                let mut sink = RowSink { rows, writer, id: Vec::new(), text: Vec::new() };
                options.search(
                    run,
                    BatchContent { lists_bases: true, ..BatchContent::default() },
                    None,
                    Some(&mut sink),
                )
            } else {
                options.search(
                    run,
                    BatchContent { rows: Some(rows), ..BatchContent::default() },
                    Some(writer),
                    None,
                )
            }
        })
    }

    /// Writes the numbers of hits.
    pub fn write_counts(mut self, by: CountBy, table: Table<'a>) -> Result<Summary> {
        let (options, names) = (&self.options, self.options.sought.names());
        options.check(&self.run.monitor)?;
        self.run.write_table(table, by.schema(), |run, formatter, writer| {
            if by == CountBy::Record {
                let mut counts = RecordCounts::new(names, formatter, writer);
                return options.search(run, BatchContent::default(), None, Some(&mut counts));
            }
            let distances = (by == CountBy::Distance).then(|| options.sought.distances()).transpose()?;
            let mut counts =
                MotifCounts::new(names, distances, run.sequences.names().len(), formatter, writer);
            if !formatter.has_file_column()
                && distances.is_none()
                && let Some(summary) = options.count_in_trie(run, &mut counts)?
            {
                return Ok(summary);
            }
            options.search(run, BatchContent::default(), None, Some(&mut counts))
        })
    }

    /// Calls `visit` with each hit, in the order of a table's rows, until it breaks or fails.
    pub fn try_for_each(
        mut self,
        visit: impl FnMut(HitRef) -> Result<ControlFlow<()>> + Send,
    ) -> Result<Summary> {
        let options = &self.options;
        options.check(&self.run.monitor)?;
        let mut visitor = Visitor { sought: options.sought, visit, letters: Vec::new() };
        let content = BatchContent { lists_bases: true, ..BatchContent::default() };
        self.run.write(Vec::new(), |run, _| options.search(run, content, None, Some(&mut visitor)))
    }
}
