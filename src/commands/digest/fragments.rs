//! From the cuts of a record to its fragments.

use std::ops::{Range, RangeInclusive};

use super::batch::{Cut, CutSpan};
use crate::dna::{RecordInfo, Totals};
use crate::output::table::{RowContext, RowFormatter, TableWriter};
use crate::output::{CutMap, Gel};
use crate::spool::Spool;
use crate::{Enzyme, Result, Summary};

/// The records that get a map.
const MAPS: usize = 8;

/// A cut with all the enzymes that make it, or the end of a linear record with none.
#[derive(Clone, Default)]
struct FragmentEnd {
    position: u64,
    enzymes: String,
}

pub struct FragmentWriter<'a, 'b, 'c> {
    enzymes: &'a [Enzyme],
    lengths: &'a RangeInclusive<u64>,
    formatter: &'a RowFormatter,
    writer: &'a mut TableWriter<'b, 'c>,
    /// For FASTA: the letters since the last cut, and on a circle those before the first.
    letters: Option<[Spool; 2]>,
    record: Option<OpenDigest>,
    text: Vec<u8>,
    totals: DigestTotals,
}

/// The record that is being cut.
struct OpenDigest {
    id: Vec<u8>,
    first: Option<FragmentEnd>,
    last: FragmentEnd,
    lane: Option<usize>,
    map: Option<CutMap>,
}

#[derive(Default)]
struct DigestTotals {
    cuts: u64,
    fragments: u64,
    gel: Gel,
    maps: Vec<CutMap>,
}

impl<'a, 'b, 'c> FragmentWriter<'a, 'b, 'c> {
    pub fn new(
        enzymes: &'a [Enzyme],
        lengths: &'a RangeInclusive<u64>,
        is_fasta: bool,
        formatter: &'a RowFormatter,
        writer: &'a mut TableWriter<'b, 'c>,
    ) -> Self {
        let letters = is_fasta.then(Default::default);
        Self {
            enzymes,
            lengths,
            formatter,
            writer,
            letters,
            record: None,
            text: Vec::new(),
            totals: DigestTotals::default(),
        }
    }

    pub fn take(&mut self, CutSpan { record, positions, cuts, mut letters }: CutSpan) -> Result<()> {
        let mut open = self.record.take().unwrap_or_else(|| self.open(&record));
        let mut held_until = positions.start;
        for same_place in cuts.chunk_by(|a, b| a.0 == b.0) {
            let cut = self.join(same_place);
            let is_first_of_circle = record.circular && open.first.is_none();
            if let Some(spools) = &mut self.letters {
                let count = cut.position - std::mem::replace(&mut held_until, cut.position);
                spools[0].push(letters.split_off(..count as usize).unwrap_or_default())?;
                spools.rotate_left(is_first_of_circle.into());
            }
            self.totals.cuts += 1;
            open.map.iter_mut().for_each(|map| map.add(cut.position, &cut.enzymes));
            if is_first_of_circle {
                open.first = Some(cut.clone());
            } else {
                self.write(&record, &open, open.last.position..cut.position, &cut.enzymes)?;
            }
            open.last = cut;
        }
        self.letters.iter_mut().try_for_each(|[current, _]| current.push(letters))?;
        if record.continues {
            self.record = Some(open);
            return Ok(());
        }
        self.close(&record, open)
    }

    fn open(&mut self, record: &RecordInfo) -> OpenDigest {
        let mut id = Vec::new();
        self.formatter.escape_id(record.id, &mut id);
        let map = (self.totals.maps.len() < MAPS).then(|| CutMap {
            id: record.id.to_owned(),
            is_circular: record.circular,
            ..CutMap::default()
        });
        OpenDigest {
            id,
            first: None,
            last: FragmentEnd::default(),
            lane: self.totals.gel.add_lane(record.id),
            map,
        }
    }

    fn join(&self, same_place: &[Cut]) -> FragmentEnd {
        let names: Vec<&str> =
            same_place.iter().map(|&(_, enzyme)| self.enzymes[enzyme].site().name()).collect();
        FragmentEnd { position: same_place[0].0, enzymes: names.join("/") }
    }

    /// The last fragment goes to the record's end, or on a circle round to its first cut.
    fn close(&mut self, record: &RecordInfo, mut open: OpenDigest) -> Result<()> {
        let first = open.first.take().unwrap_or_default();
        if let Some([current, before_first]) = &mut self.letters {
            before_first.drain(|letters| current.push(letters))?;
        }
        if record.length > 0 {
            self.write(record, &open, open.last.position..record.length + first.position, &first.enzymes)?;
            self.totals.maps.extend(open.map.map(|map| CutMap { length: record.length, ..map }));
        }
        Ok(())
    }

    fn write(
        &mut self,
        record: &RecordInfo,
        open: &OpenDigest,
        range: Range<u64>,
        right: &str,
    ) -> Result<()> {
        let length = range.end - range.start;
        if !self.lengths.contains(&length) {
            self.letters.iter_mut().for_each(|[current, _]| current.clear());
            return Ok(());
        }
        self.totals.fragments += 1;
        open.lane.into_iter().for_each(|lane| self.totals.gel.load(lane, length));
        let row = self.formatter.row(&mut self.text).escaped(&open.id).interval(range).integer(length);
        row.optional_text(&open.last.enzymes).optional_text(right).finish(RowContext::of_record(record));
        self.writer.drain(&mut self.text)?;
        if let Some([current, _]) = &mut self.letters {
            current.push(b"\n")?;
            current.drain(|letters| self.writer.write(letters))?;
        }
        Ok(())
    }

    pub fn summary(self, read: Totals) -> Summary {
        let DigestTotals { cuts, fragments, gel, maps } = self.totals;
        Summary { gel, maps, ..Summary::new(read, &[("cuts", cuts), ("fragments", fragments)]) }
    }
}
