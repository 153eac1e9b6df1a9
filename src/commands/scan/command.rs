//! The options of a scan, and the ways to run it.

use std::ops::ControlFlow;

use super::counts::{CountBy, MotifCounts, RecordCounts};
use super::rows::{HitRows, RowSink};
use super::search::{BatchContent, Searched, search};
use super::select::FirstHits;
use super::sink::{HitSink, Visitor};
use super::sought::Sought;
use super::totals::HitTotals;
use crate::commands::run::{Run, run_options};
use crate::commands::sequences::Sequences;
use crate::index::Query;
use crate::output::table::TableWriter;
use crate::{HitRef, Index, MatrixScanner, Monitor, Result, Scanner, Summary, Table};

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

#[derive(Debug)]
struct ScanOptions<'a> {
    sought: Sought<'a>,
    max_hits: Option<u64>,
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
        Self { options: ScanOptions { sought, max_hits: None }, run }
    }

    run_options!();

    /// Keeps the first hits of each motif, and stops reading when every motif has them.
    pub fn max_hits(mut self, hits: u64) -> Self {
        self.options.max_hits = Some(hits);
        self
    }

    /// Writes a row for each hit: by input, record, start, end, motif and strand.
    pub fn write(mut self, table: Table<'a>) -> Result<Summary> {
        let options = &self.options;
        options.explain(&self.run.monitor);
        self.run.write_table(table, HitRows::schema(options.sought), |run, formatter, writer| {
            let rows = &HitRows::new(options.sought, formatter);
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
        options.explain(&self.run.monitor);
        self.run.write_table(table, by.schema(), |run, formatter, writer| {
            if by == CountBy::Record {
                let mut counts = RecordCounts::new(names, formatter, writer);
                return options.search(run, BatchContent::default(), None, Some(&mut counts));
            }
            let mut counts = MotifCounts::new(names, run.sequences.names().len(), formatter, writer);
            if !formatter.has_file_column()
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
        options.explain(&self.run.monitor);
        let mut visitor = Visitor { sought: options.sought, visit, letters: Vec::new() };
        let content = BatchContent { lists_bases: true, ..BatchContent::default() };
        self.run.write(Vec::new(), |run, _| options.search(run, content, None, Some(&mut visitor)))
    }
}

impl ScanOptions<'_> {
    fn explain(&self, monitor: &Monitor) {
        match self.sought {
            Sought::Motifs(scanner) => scanner.explain(monitor),
            Sought::Matrices(scanner) => scanner.warn(monitor),
        }
    }

    /// Whether some hits may be left out, depending on others.
    fn selects(&self) -> bool {
        self.max_hits.is_some()
    }

    /// Runs the search through the selection and the totals into `last`.
    fn search(
        &self,
        run: &Run,
        mut content: BatchContent,
        writer: Option<&mut TableWriter>,
        last: Option<&mut dyn HitSink>,
    ) -> Result<Summary> {
        content.lists_hits = last.is_some() || run.reports.are_wanted();
        content.lists_lengths = run.reports.have_plots();
        content.lists_bases |= run.reports.have_plots() && matches!(self.sought, Sought::Matrices(_));
        let mut totals = HitTotals::new(self.sought, &run.reports, last);
        let mut sink: &mut dyn HitSink = &mut totals;
        let mut first_hits;
        if let Some(most) = self.max_hits {
            first_hits = FirstHits::new(most, self.sought.names().len(), sink);
            sink = &mut first_hits;
        }
        let searched = match (self.sought, run.sequences) {
            (Sought::Motifs(scanner), Sequences::Index(index)) => {
                let query = start_query(index, scanner, &run.monitor)?;
                Searched { read: index.totals(), ..search(&query, &query.regions, content, writer, sink)? }
            }
            _ => search(self.sought.finder(), &*run.sequences.source(&run.monitor)?, content, writer, sink)?,
        };
        if let Sought::Motifs(scanner) = self.sought {
            scanner.explain_changes(&run.monitor);
        }
        if !content.lists_hits {
            totals.hits = searched.hits;
        }
        Ok(totals.summary(searched.read))
    }

    /// Fills `counts` from the sizes of an index's subtrees, if the request allows that.
    fn count_in_trie(&self, run: &Run, counts: &mut MotifCounts) -> Result<Option<Summary>> {
        let (Sought::Motifs(scanner), Sequences::Index(index)) = (self.sought, run.sequences) else {
            return Ok(None);
        };
        let needs_each_hit = self.selects() || run.reports.have_plots();
        let Some(by_motif) = (!needs_each_hit).then(|| index.count_exact(scanner)).flatten() else {
            return Ok(None);
        };
        index.catalog().warn_of_unknown_circles(&scanner.shape.circles, &run.monitor);
        run.monitor.detail("counted from the sizes of subtrees");
        counts.hits = by_motif.iter().map(|strands| strands.iter().sum()).collect();
        let mut totals = HitTotals::new(self.sought, &run.reports, None);
        totals.hits = counts.hits.iter().sum();
        totals.by_motif = totals.by_motif.and(Some(by_motif));
        counts.finish()?;
        Ok(Some(totals.summary(index.totals())))
    }
}

fn start_query<'a>(index: &'a Index, scanner: &'a Scanner, monitor: &Monitor) -> Result<Query<'a>> {
    monitor.stage("searching")?;
    let mut query = Query::new(index, scanner);
    query.regions = query.regions.watched_by(monitor);
    monitor.detail(if query.uses_trie {
        "searched where the trie points"
    } else {
        "scanned the stored text: that is faster than the trie here"
    });
    Ok(query)
}
