//! Sinks that pass on only the best hits of each record.

use std::collections::BTreeMap;

use super::held::{HeldHits, OwnedRecord};
use super::sink::{HitSink, RecordChange};
use crate::dna::RecordInfo;
use crate::pipeline::{Flow, MORE};
use crate::search::FoundHit;
use crate::{MatrixScanner, Result};

/// What is kept of one record's hits.
pub trait Ranking: Send {
    fn offer(&mut self, hit: &FoundHit) -> Result<()>;

    /// Visits the best in the order of a table's rows while `visit` says to go on, and forgets them.
    fn give(&mut self, visit: &mut dyn FnMut(&FoundHit) -> Result<bool>) -> Result<()>;
}

pub struct BestHits<'a, R> {
    ranking: R,
    next: &'a mut dyn HitSink,
    change: RecordChange,
    record: OwnedRecord,
    has_stopped: bool,
}

impl<'a, R: Ranking> BestHits<'a, R> {
    pub fn new(ranking: R, next: &'a mut dyn HitSink) -> Self {
        Self {
            ranking,
            next,
            change: RecordChange::default(),
            record: OwnedRecord::default(),
            has_stopped: false,
        }
    }

    fn end_record(&mut self) -> Result<()> {
        let record = self.record.get();
        self.ranking.give(&mut |hit| {
            self.has_stopped = self.has_stopped || self.next.hit(&record, hit)? == Flow::Stop;
            Ok(!self.has_stopped)
        })
    }
}

impl<R: Ranking> HitSink for BestHits<'_, R> {
    fn record(&mut self, record: &RecordInfo) -> Result<()> {
        if self.change.is_new(record) {
            self.end_record()?;
        }
        self.record.set(record);
        self.next.record(record)
    }

    fn hit(&mut self, _: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        if self.has_stopped { Ok(Flow::Stop) } else { self.ranking.offer(hit).and(MORE) }
    }

    fn finish(&mut self) -> Result<()> {
        self.end_record()?;
        self.next.finish()
    }
}

/// The hits with the least distance, whatever their motif.
#[derive(Default)]
pub struct LeastDistance {
    least: Option<u32>,
    hits: HeldHits,
}

impl Ranking for LeastDistance {
    fn offer(&mut self, hit: &FoundHit) -> Result<()> {
        if self.least.is_none_or(|least| hit.distance < least) {
            self.least = Some(hit.distance);
            self.hits.clear();
        }
        if self.least == Some(hit.distance) { self.hits.push_hit(hit) } else { Ok(()) }
    }

    fn give(&mut self, visit: &mut dyn FnMut(&FoundHit) -> Result<bool>) -> Result<()> {
        self.least = None;
        self.hits.replay(&mut OwnedRecord::default(), |_, hit| hit.map_or(Ok(true), |hit| visit(&hit)))
    }
}

/// Of each matrix, the first hit with the highest score.
pub struct HighestScores<'a> {
    scanner: &'a MatrixScanner,
    best: BTreeMap<usize, ScoredHit>,
}

struct ScoredHit {
    shortfall: i64,
    /// Without its bases, which follow.
    hit: FoundHit<'static>,
    codes: Vec<u8>,
    flanks: [Vec<u8>; 2],
}

impl<'a> HighestScores<'a> {
    pub fn new(scanner: &'a MatrixScanner) -> Self {
        Self { scanner, best: BTreeMap::new() }
    }
}

impl Ranking for HighestScores<'_> {
    fn offer(&mut self, hit: &FoundHit) -> Result<()> {
        let shortfall = self.scanner.shortfall(hit);
        if self
            .best
            .get(&hit.label.motif())
            .is_none_or(|best| MatrixScanner::beats(shortfall, best.shortfall))
        {
            let (codes, flanks) = (hit.codes.to_vec(), hit.flanks.map(<[u8]>::to_vec));
            self.best.insert(
                hit.label.motif(),
                ScoredHit {
                    shortfall,
                    hit: FoundHit { codes: &[], flanks: [&[]; 2], ..*hit },
                    codes,
                    flanks,
                },
            );
        }
        Ok(())
    }

    fn give(&mut self, visit: &mut dyn FnMut(&FoundHit) -> Result<bool>) -> Result<()> {
        let mut best: Vec<ScoredHit> = std::mem::take(&mut self.best).into_values().collect();
        best.sort_by_key(|best| (best.hit.start, best.codes.len()));
        for ScoredHit { hit, codes, flanks: [before, after], .. } in &best {
            if !visit(&FoundHit { codes, flanks: [before, after], ..*hit })? {
                break;
            }
        }
        Ok(())
    }
}
