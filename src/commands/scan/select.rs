//! Sinks that pass only some hits on.

use super::sink::HitSink;
use crate::Result;
use crate::dna::RecordInfo;
use crate::pipeline::{Flow, MORE};
use crate::search::FoundHit;

/// The first hits of each motif. It stops the search when every motif has them.
pub struct FirstHits<'a> {
    next: &'a mut dyn HitSink,
    /// The hits that each motif may still have, and the motifs that may have any.
    allowed: Vec<u64>,
    unsatisfied: usize,
}

impl<'a> FirstHits<'a> {
    pub fn new(most: u64, motifs: usize, next: &'a mut dyn HitSink) -> Self {
        Self { next, allowed: vec![most; motifs], unsatisfied: if most > 0 { motifs } else { 0 } }
    }
}

impl HitSink for FirstHits<'_> {
    fn record(&mut self, record: &RecordInfo) -> Result<()> {
        self.next.record(record)
    }

    fn hit(&mut self, record: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        let allowed = &mut self.allowed[hit.label.motif()];
        if *allowed > 0 {
            *allowed -= 1;
            self.unsatisfied -= usize::from(*allowed == 0);
            if self.next.hit(record, hit)? == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }
        if self.unsatisfied == 0 { Ok(Flow::Stop) } else { MORE }
    }

    fn finish(&mut self) -> Result<()> {
        self.next.finish()
    }
}
