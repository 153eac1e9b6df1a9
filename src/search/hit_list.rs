//! Hits that outlive their block, on their way from a worker to the sink.

use std::ops::Range;

use super::hit::FoundHit;
use super::matches::Label;
use crate::dna::RecordInfo;

/// Hits in order, grouped by record.
#[derive(Default)]
pub struct HitList {
    records: Vec<ListedRecord>,
    ids: String,
    hits: Vec<ListedHit>,
    /// The codes of the hits, end to end.
    codes: Vec<u8>,
}

struct ListedRecord {
    /// Without its id.
    info: RecordInfo<'static>,
    id: Range<usize>,
    first_hit: usize,
    first_code: usize,
}

struct ListedHit {
    start: u64,
    label: Label,
    distance: u32,
    /// Its flank before, its own, and its flank after.
    codes: [u32; 3],
}

impl HitList {
    /// Starts a record. It may get no hits, and may be the same as the one before.
    pub fn push_record(&mut self, record: &RecordInfo) {
        let start = self.ids.len();
        self.ids.push_str(record.id);
        let info = RecordInfo { id: "", ..*record };
        self.records.push(ListedRecord {
            info,
            id: start..self.ids.len(),
            first_hit: self.hits.len(),
            first_code: self.codes.len(),
        });
    }

    /// Without `keeps_bases`, the hit comes back with no codes.
    #[inline]
    pub fn push(&mut self, hit: &FoundHit, keeps_bases: bool) {
        let mut codes = [0; 3];
        if keeps_bases {
            let parts = [hit.flanks[0], hit.codes, hit.flanks[1]];
            parts.iter().for_each(|part| self.codes.extend_from_slice(part));
            codes = parts.map(|part| part.len() as u32);
        }
        self.hits.push(ListedHit { start: hit.start, label: hit.label, distance: hit.distance, codes });
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.ids.len() + self.codes.len() + size_of_val(&self.hits[..]) + size_of_val(&self.records[..])
    }

    /// Each record with its hits.
    pub fn records(&self) -> impl Iterator<Item = (RecordInfo<'_>, ListedHits<'_>)> {
        self.records.iter().enumerate().map(|(index, record)| {
            let end = self.records.get(index + 1).map_or(self.hits.len(), |next| next.first_hit);
            let hits = ListedHits {
                hits: self.hits[record.first_hit..end].iter(),
                codes: &self.codes[record.first_code..],
            };
            (RecordInfo { id: &self.ids[record.id.clone()], ..record.info }, hits)
        })
    }
}

/// The hits of one record of a list.
#[derive(Clone)]
pub struct ListedHits<'a> {
    hits: std::slice::Iter<'a, ListedHit>,
    codes: &'a [u8],
}

impl<'a> Iterator for ListedHits<'a> {
    type Item = FoundHit<'a>;

    #[inline]
    fn next(&mut self) -> Option<FoundHit<'a>> {
        let hit = self.hits.next()?;
        let [before, codes, after] =
            hit.codes.map(|count| self.codes.split_off(..count as usize).unwrap_or_default());
        Some(FoundHit {
            start: hit.start,
            label: hit.label,
            distance: hit.distance,
            codes,
            flanks: [before, after],
            q_value: None,
        })
    }
}
