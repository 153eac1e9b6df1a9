//! From the options of a scan to its source and its chain of sinks.

use super::best::{BestHits, HighestScores, LeastDistance};
use super::counts::MotifCounts;
use super::q_values::QValues;
use super::rows::HitColumns;
use super::search::{BatchContent, Searched, search};
use super::select::FirstHits;
use super::sink::HitSink;
use super::sought::Sought;
use super::totals::HitTotals;
use crate::commands::places::{Places, Restriction};
use crate::commands::run::Run;
use crate::commands::sequences::Sequences;
use crate::index::{Query, TextRanges};
use crate::output::table::TableWriter;
use crate::{Error, Monitor, Result, Summary};

#[derive(Debug)]
pub struct ScanOptions<'a> {
    pub sought: Sought<'a>,
    pub places: Places<'a>,
    pub max_hits: Option<u64>,
    pub keeps_best: bool,
    pub max_q_value: Option<f64>,
    pub has_name_column: bool,
}

impl<'a> ScanOptions<'a> {
    pub fn new(sought: Sought<'a>) -> Self {
        Self {
            sought,
            places: Places::default(),
            max_hits: None,
            keeps_best: false,
            max_q_value: None,
            has_name_column: false,
        }
    }

    /// Refuses options that don't suit each other, and tells how the search is done.
    pub fn check(&self, monitor: &Monitor) -> Result<()> {
        if self.max_q_value.is_some_and(|most| !(most > 0.0 && most <= 1.0)) {
            return Err(Error::request("the q-value must be above 0 and at most 1"));
        }
        match self.sought {
            Sought::Motifs(_) if self.max_q_value.is_some() || self.has_name_column => {
                return Err(Error::request("only the hits of matrices have q-values and factors' names"));
            }
            Sought::Motifs(scanner) => scanner.explain(monitor),
            Sought::Matrices(scanner) => scanner.warn(monitor),
        }
        Ok(())
    }

    pub fn columns(&self) -> HitColumns<'a> {
        HitColumns {
            sought: self.sought,
            q_value: self.max_q_value.is_some(),
            name: self.has_name_column,
            flanks: self.places.flank.is_some(),
        }
    }

    /// Whether some hits may be left out, depending on others.
    pub fn selects(&self) -> bool {
        self.max_hits.is_some() || self.keeps_best || self.max_q_value.is_some()
    }

    /// Runs the search into `last`. On their way the hits get q-values, the best are picked, then
    /// the first, and what is left is counted.
    pub fn search(
        &self,
        run: &Run,
        mut content: BatchContent,
        writer: Option<&mut TableWriter>,
        last: Option<&mut dyn HitSink>,
    ) -> Result<Summary> {
        let are_scored = matches!(self.sought, Sought::Matrices(_));
        content.lists_hits = last.is_some() || run.reports.are_wanted();
        content.lists_lengths = run.reports.have_plots();
        content.lists_bases |= are_scored && (run.reports.have_plots() || self.selects());
        content.flank = self.places.flank.unwrap_or(0);

        let mut totals = HitTotals::new(self.sought, &run.reports, last);
        let mut sink: &mut dyn HitSink = &mut totals;
        let (mut first_hits, mut least_distance, mut highest_scores, mut q_values, widths);
        if let Some(most) = self.max_hits {
            first_hits = FirstHits::new(most, self.sought.names().len(), sink);
            sink = &mut first_hits;
        }
        match self.sought {
            Sought::Motifs(_) if self.keeps_best => {
                least_distance = BestHits::new(LeastDistance::default(), sink);
                sink = &mut least_distance;
            }
            Sought::Matrices(scanner) if self.keeps_best => {
                highest_scores = BestHits::new(HighestScores::new(scanner), sink);
                sink = &mut highest_scores;
            }
            _ => {}
        }
        let mut content = content;
        if let (Sought::Matrices(scanner), Some(most)) = (self.sought, self.max_q_value) {
            widths = scanner.widths();
            content.widths = &widths;
            q_values = QValues::new(scanner, most, &widths, sink);
            sink = &mut q_values;
        }

        let searched = self.search_places(run, content, writer, sink)?;
        if let Sought::Motifs(scanner) = self.sought {
            scanner.explain_changes(&run.monitor);
        }
        if !content.lists_hits {
            totals.hits = searched.hits;
        }
        Ok(totals.summary(searched.read))
    }

    fn search_places(
        &self,
        run: &Run,
        content: BatchContent,
        writer: Option<&mut TableWriter>,
        sink: &mut dyn HitSink,
    ) -> Result<Searched> {
        let (finder, monitor) = (self.sought.finder(), &run.monitor);
        let restriction = &Restriction::new(self.places, finder.shape())?;
        let mut searched = match (self.sought, run.sequences) {
            (_, Sequences::Index(index)) if self.places.regions.is_some() => {
                let regions = TextRanges::of_regions(index, |record| {
                    restriction.regions_of(record.id, record.length, false)
                });
                search(finder, &regions.watched_by(monitor), restriction, content, writer, sink)?
            }
            (Sought::Motifs(scanner), Sequences::Index(index)) => {
                monitor.stage("searching")?;
                let mut query = Query::new(index, scanner);
                query.regions = query.regions.watched_by(monitor);
                monitor.detail(match query.uses_trie {
                    true => "searched where the trie points",
                    false => "scanned the stored text: that is faster than the trie here",
                });
                search(&query, &query.regions, restriction, content, writer, sink)?
            }
            _ => search(finder, &*run.sequences.source(monitor)?, restriction, content, writer, sink)?,
        };
        if let Sequences::Index(index) = run.sequences {
            searched.read = index.totals();
        }
        if !searched.has_stopped_early {
            restriction.warn(monitor);
        }
        Ok(searched)
    }

    /// Fills `counts` from the sizes of an index's subtrees, if the request allows that.
    pub fn count_in_trie(&self, run: &Run, counts: &mut MotifCounts) -> Result<Option<Summary>> {
        let (Sought::Motifs(scanner), Sequences::Index(index)) = (self.sought, run.sequences) else {
            return Ok(None);
        };
        let is_everywhere = Restriction::new(self.places, &scanner.shape)?.is_everywhere();
        let needs_each_hit = self.selects() || run.reports.have_plots() || !is_everywhere;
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
