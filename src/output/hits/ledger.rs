//! What must see the hits in order: `--max-hits`, the counts, and the totals of the run.

use super::{Batch, Mode, Note, Request};
use crate::Result;
use crate::destination::Destination;
use crate::dna::Totals;
use crate::output::Run;
use crate::output::counts::Counts;
use crate::output::profile::{Densities, Histogram};
use crate::output::run::MotifTotals;
use crate::pipeline::{Flow, MORE};

pub struct Ledger<'a> {
    request: &'a Request<'a>,
    counts: Option<Counts<'a>>,
    /// For each motif, its hits on each strand.
    hits: Vec<[u64; 3]>,
    /// The motifs that have all the hits that were asked for.
    satisfied: usize,
    record: Option<u64>,
    read: Totals,
    grades: Histogram,
    densities: Densities,
}

impl<'a> Ledger<'a> {
    pub fn new(request: &'a Request) -> Result<Self> {
        let counts =
            (request.mode != Mode::Rows).then(|| Counts::new(request.mode, &request.style, request.names));
        Ok(Self {
            request,
            counts: counts.transpose()?,
            hits: vec![[0; 3]; request.names.len()],
            satisfied: 0,
            record: None,
            read: Totals::default(),
            grades: Histogram::default(),
            densities: Densities::default(),
        })
    }

    pub fn enter(&mut self, batch: &Batch, out: &mut Destination) -> Result<Flow> {
        self.read += batch.read;
        // The rows that are still to be written start at `kept`.
        let (mut kept, mut row_start) = (0, 0);
        for (index, record) in batch.records.iter().enumerate() {
            if self.record.replace(record.number) != Some(record.number) {
                let id = &batch.ids[record.id.clone()];
                self.densities.start(id);
                if let Some(counts) = &mut self.counts {
                    counts.start_record(id, record.input, out)?;
                }
            }
            self.densities.reach(record.length);
            let end = batch.records.get(index + 1).map_or(batch.notes.len(), |next| next.first_note);
            for note in &batch.notes[record.first_note..end] {
                if !self.admit(note) {
                    out.write(&batch.rows[kept..row_start])?;
                    kept = note.row_end;
                }
                row_start = note.row_end;
            }
        }
        out.write(&batch.rows[kept..])?;
        if self.satisfied == self.hits.len() { Ok(Flow::Break(())) } else { MORE }
    }

    /// Counts a hit, unless its motif has enough.
    #[inline]
    fn admit(&mut self, note: &Note) -> bool {
        let (motif, strand) = (note.label.motif(), note.label.strand());
        if let Some(most) = self.request.max_hits {
            let so_far: u64 = self.hits[motif].iter().sum();
            if so_far == most {
                return false;
            }
            self.satisfied += usize::from(so_far + 1 == most);
        }
        self.hits[motif][strand as usize] += 1;
        if let Some(counts) = &mut self.counts {
            counts.add(motif, 1);
        }
        if self.request.plots {
            self.grades.add(note.grade.into(), 1);
            self.densities.add(note.position, strand);
        }
        true
    }

    pub fn enter_counted(&mut self, counted: &[[u64; 3]]) {
        self.hits.copy_from_slice(counted);
        if let Some(counts) = &mut self.counts {
            counted.iter().enumerate().for_each(|(motif, strands)| counts.add(motif, strands.iter().sum()));
        }
    }

    pub fn finish(self, (title, grade): (&'static str, &'static str), out: &mut Destination) -> Result<Run> {
        self.counts.map(|counts| counts.finish(out)).transpose()?;
        if !self.request.totals {
            return Ok(Run::default());
        }
        let totals = |(&(name, pattern), &strands): (&(&str, &str), _)| MotifTotals {
            name: name.into(),
            pattern: pattern.into(),
            strands,
        };
        let motifs: Vec<_> = self.request.names.iter().zip(&self.hits).map(totals).collect();
        let with_hits = motifs.iter().filter(|motif| motif.hits() > 0).count() as u64;
        Ok(Run {
            read: self.read,
            figures: vec![
                ("hits", motifs.iter().map(MotifTotals::hits).sum()),
                ("motifs_with_hits", with_hits),
            ],
            motifs,
            charts: vec![self.grades.chart(title, (grade, "hits"))],
            densities: self.densities.finish(),
            ..Run::default()
        })
    }
}
