//! The totals of a scan, for its summary and its report.

use super::sink::{HitSink, RecordChange, one_by_one};
use super::sought::Sought;
use crate::dna::{RecordInfo, Totals};
use crate::output::{Densities, Histogram, MotifTotals};
use crate::pipeline::{Flow, MORE};
use crate::search::{FoundHit, ListedHits};
use crate::{Reports, Result, Summary};

/// Counts the hits on their way to the next sink.
pub struct HitTotals<'a, 'b> {
    sought: Sought<'a>,
    next: Option<&'b mut dyn HitSink>,
    pub hits: u64,
    /// For each motif, its hits on each strand, if a report or a summary file needs those.
    pub by_motif: Option<Vec<[u64; 3]>>,
    plots: Option<HitPlots>,
}

#[derive(Default)]
struct HitPlots {
    change: RecordChange,
    /// Of distances, or for matrices of the p-values' orders of magnitude.
    grades: Histogram,
    densities: Densities,
}

impl<'a, 'b> HitTotals<'a, 'b> {
    pub fn new(sought: Sought<'a>, reports: &Reports, next: Option<&'b mut dyn HitSink>) -> Self {
        let by_motif = reports.are_wanted().then(|| vec![[0; 3]; sought.names().len()]);
        Self { sought, next, hits: 0, by_motif, plots: reports.have_plots().then(HitPlots::default) }
    }

    pub fn summary(self, read: Totals) -> Summary {
        let mut summary = Summary::new(read, &[("hits", self.hits)]);
        if let Some(by_motif) = self.by_motif {
            let names = self.sought.names();
            let totals = |(motif, strands)| MotifTotals {
                name: names.name(motif).into(),
                pattern: names.pattern(motif).into(),
                strands,
                logo: Vec::new(),
            };
            summary.motifs = by_motif.into_iter().enumerate().map(totals).collect();
            let with_hits = summary.motifs.iter().filter(|motif| motif.hits() > 0).count();
            summary.figures.push(("motifs_with_hits", with_hits as u64));
        }
        if let Some(HitPlots { grades, densities, .. }) = self.plots {
            summary.densities = densities.finish();
            if let Sought::Matrices(scanner) = self.sought {
                summary
                    .motifs
                    .iter_mut()
                    .zip(&scanner.matrices)
                    .for_each(|(motif, matrix)| motif.logo = matrix.probabilities());
            }
            summary.charts.push(match self.sought {
                Sought::Motifs(_) => grades.chart("Distance from the motif", "mismatches or edits", "hits"),
                Sought::Matrices(_) => {
                    grades.chart("Strength of the hits", "−log10 of the p-value, rounded down", "hits")
                }
            });
        }
        summary
    }
}

impl HitSink for HitTotals<'_, '_> {
    fn record(&mut self, record: &RecordInfo) -> Result<()> {
        if let Some(plots) = &mut self.plots {
            if plots.change.is_new(record) {
                plots.densities.start(record.id);
            }
            plots.densities.reach(record.length);
        }
        self.next.as_mut().map_or(Ok(()), |next| next.record(record))
    }

    fn hit(&mut self, record: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        self.add(hit);
        self.next.as_mut().map_or(MORE, |next| next.hit(record, hit))
    }

    fn hits(&mut self, record: &RecordInfo, hits: ListedHits) -> Result<Flow> {
        if self.next.as_ref().is_some_and(|next| next.may_stop()) {
            return one_by_one(self, record, hits);
        }
        hits.clone().for_each(|hit| self.add(&hit));
        self.next.as_mut().map_or(MORE, |next| next.hits(record, hits))
    }

    fn finish(&mut self) -> Result<()> {
        self.next.as_mut().map_or(Ok(()), |next| next.finish())
    }
}

impl HitTotals<'_, '_> {
    #[inline]
    fn add(&mut self, hit: &FoundHit) {
        self.hits += 1;
        if let Some(by_motif) = &mut self.by_motif {
            by_motif[hit.label.motif()][hit.label.strand() as usize] += 1;
        }
        if let Some(plots) = &mut self.plots {
            let grade = match self.sought {
                Sought::Motifs(_) => hit.distance.into(),
                Sought::Matrices(scanner) => {
                    let (_, p_value) = scanner.assess(hit);
                    (-p_value.log10()).min(999.0) as u64
                }
            };
            plots.grades.add(grade, 1);
            plots.densities.add(hit.start, hit.label.strand());
        }
    }
}
