//! What takes a scan's hits in order.

use std::ops::ControlFlow;

use super::sought::Sought;
use crate::dna::RecordInfo;
use crate::pipeline::{Flow, MORE};
use crate::search::{FoundHit, ListedHits};
use crate::{HitRef, Result};

pub trait HitSink: Send {
    /// Tells of the record whose hits follow. It may be the last one again, with more of its length known.
    fn record(&mut self, _record: &RecordInfo) -> Result<()> {
        Ok(())
    }

    fn hit(&mut self, record: &RecordInfo, hit: &FoundHit) -> Result<Flow>;

    /// Takes the hits of one record at once. The compiler joins this loop with each sink's `hit`.
    fn hits(&mut self, record: &RecordInfo, hits: ListedHits) -> Result<Flow> {
        one_by_one(self, record, hits)
    }

    /// Tells of more windows that were scored, for each width that was asked for.
    fn windows(&mut self, _counts: &[u64]) {}

    /// Whether it may end the search before a record's last hit.
    fn may_stop(&self) -> bool {
        false
    }

    /// Called once, after the last hit.
    fn finish(&mut self) -> Result<()> {
        Ok(())
    }
}

#[inline]
pub fn one_by_one(sink: &mut (impl HitSink + ?Sized), record: &RecordInfo, hits: ListedHits) -> Result<Flow> {
    for hit in hits {
        if sink.hit(record, &hit)? == Flow::Stop {
            return Ok(Flow::Stop);
        }
    }
    MORE
}

/// Notices where one record ends and the next starts.
#[derive(Default)]
pub struct RecordChange(Option<u64>);

impl RecordChange {
    pub fn is_new(&mut self, record: &RecordInfo) -> bool {
        self.0.replace(record.number) != Some(record.number)
    }
}

/// The caller's own code.
pub struct Visitor<'a, F> {
    pub sought: Sought<'a>,
    pub visit: F,
    pub letters: Vec<u8>,
}

impl<F: FnMut(HitRef) -> Result<ControlFlow<()>> + Send> HitSink for Visitor<'_, F> {
    fn may_stop(&self) -> bool {
        true
    }

    fn hit(&mut self, record: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        let mut borrowed = HitRef::new(record, hit, &mut self.letters);
        if let Sought::Matrices(scanner) = self.sought {
            borrowed.assessment = Some(scanner.assess(hit));
        }
        if (self.visit)(borrowed)?.is_break() { Ok(Flow::Stop) } else { MORE }
    }
}
