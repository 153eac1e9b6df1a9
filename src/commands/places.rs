//! Searching only some places of each record.

use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::dna::alphabet::X;
use crate::dna::{Block, BlockShape, Span};
use crate::error::first_few;
use crate::{Error, Monitor, Regions, Result};

/// The furthest from a record's end that a position may be counted: so much of it is held.
const MAX_FROM_END: u64 = 10_000_000;
const MAX_FLANK: usize = 1_000_000;

/// What has been seen of an id of the regions.
const FOUND: u8 = 1;
const FOUND_UNDER_OTHER_NAME: u8 = 2;
const TOO_SHORT: u8 = 4;

/// The places to search, as a command is told them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Places<'a> {
    pub regions: Option<&'a Regions>,
    /// The first and the last position, from 1, or if negative from the end.
    pub within: Option<(i64, i64)>,
    /// The bases on each side of a hit that must be at hand.
    pub flank: Option<usize>,
}

/// Cuts blocks down to those places.
pub struct Restriction<'a> {
    places: Places<'a>,
    /// The context that the search needs, and the shape of the blocks to read.
    before: usize,
    after: usize,
    pub shape: BlockShape,
    seen: Vec<AtomicU8>,
}

impl<'a> Restriction<'a> {
    pub fn new(places: Places<'a>, searched: &BlockShape) -> Result<Self> {
        let (first, last) = places.within.unwrap_or((1, i64::MAX));
        let (from_end, flank) = (first.min(last).min(0).unsigned_abs(), places.flank.unwrap_or(0));
        if first == 0 || last == 0 || (first > last && (first < 0) == (last < 0)) {
            return Err(Error::request(
                "--within takes a first and a last position, as in 1:20, or from the end -30:-1",
            ));
        } else if from_end > MAX_FROM_END || flank > MAX_FLANK {
            return Err(Error::request(
                "--within counts at most 10,000,000 bases from the end, and --flank takes at most 1,000,000",
            ));
        }
        // With that much context, a record that has not ended is too long for its end to matter.
        let (before, after) = (searched.before + flank, searched.after + flank + from_end as usize);
        let size =
            if flank + from_end as usize > 0 { searched.size.max(before + after) } else { searched.size };
        let seen =
            places.regions.iter().flat_map(|regions| &regions.records).map(|_| AtomicU8::new(0)).collect();
        let shape = BlockShape { before, after, size, ..searched.clone() };
        Ok(Self { places, before: searched.before, after: searched.after, shape, seen })
    }

    pub fn is_everywhere(&self) -> bool {
        self.places.regions.is_none() && self.places.within.is_none()
    }

    /// The block itself if all of it is searched, or else its places, copied into `room`.
    #[inline]
    pub fn apply<'b>(&self, block: &'b Block, room: &'b mut Block) -> &'b Block {
        if self.is_everywhere() {
            return block;
        }
        room.clear();
        for span in &block.spans {
            let (within, owned) = (self.within(span.length), span.positions());
            let all = [within.clone()];
            let regions = if self.places.regions.is_some() {
                self.regions_of(&block.id(span), span.length, span.continues)
            } else {
                &all
            };
            let regions = regions[regions.partition_point(|region| region.end <= owned.start)..].iter();
            for region in regions.take_while(|region| region.start < owned.end) {
                self.copy(block, span, region.start.max(within.start)..region.end.min(within.end), room);
            }
        }
        room.seal();
        room
    }

    fn within(&self, length: u64) -> Range<u64> {
        let (first, last) = self.places.within.unwrap_or((1, -1));
        let start = if first > 0 { first as u64 - 1 } else { length.saturating_add_signed(first) };
        start..length.min(if last > 0 { last as u64 } else { length.saturating_add_signed(last + 1) })
    }

    /// A record's regions. It is noted that there is such a record, of at least this length.
    pub fn regions_of(&self, id: &str, length: u64, continues: bool) -> &'a [Range<u64>] {
        let Some(regions) = self.places.regions else { return &[] };
        let Some(place) = regions.place_of(id) else {
            let other_name = id.strip_prefix("chr").map_or_else(|| format!("chr{id}"), str::to_owned);
            regions
                .place_of(&other_name)
                .inspect(|&place| _ = self.seen[place].fetch_or(FOUND_UNDER_OTHER_NAME, Relaxed));
            return &[];
        };
        let own = &regions.records[place].1;
        let is_too_short = !continues && own.last().is_some_and(|last| last.end > length);
        self.seen[place].fetch_or(FOUND | if is_too_short { TOO_SHORT } else { 0 }, Relaxed);
        own
    }

    /// Adds what a span owns of a region, as a linear record of its own with flanks outside it.
    fn copy(&self, block: &Block, span: &Span, region: Range<u64>, room: &mut Block) {
        let owned = region.start.max(span.position)..region.end.min(span.positions().end);
        if owned.is_empty() {
            return;
        }
        let place = |position: u64| (span.own.start as u64 + position - span.position) as usize;
        let searched = place(owned.start.saturating_sub(self.before as u64).max(region.start))
            ..place(region.end.min(owned.end + self.after as u64));
        let flank = self.places.flank.unwrap_or(0);
        let copied = searched.start.saturating_sub(flank).max(span.codes.start)
            ..span.codes.end.min(searched.end + flank);
        let (first, header) = (room.codes.len(), room.text.len());
        let moved = |at: usize| first + at - copied.start;
        room.codes.extend_from_slice(&block.codes[copied.clone()]);
        room.codes.push(X);
        room.text.extend_from_slice(block.id(span).as_bytes());
        room.spans.push(Span {
            codes: moved(searched.start)..moved(searched.end),
            own: moved(place(owned.start))..moved(place(owned.end)),
            margins: [searched.start - copied.start, copied.end - searched.end].map(|bases| bases as u32),
            position: owned.start,
            header: header..room.text.len(),
            circular: false,
            ..span.clone()
        });
    }

    /// Once every record has been seen: warns of the regions that fit none.
    pub fn warn(&self, monitor: &Monitor) {
        let Some(Regions { name, records, .. }) = self.places.regions else { return };
        let ids = |mask: u8, wanted: u8| -> Vec<&str> {
            let those =
                records.iter().zip(&self.seen).filter(|(_, seen)| seen.load(Relaxed) & mask == wanted);
            those.map(|((id, _), _)| id.as_str()).collect()
        };
        if let unknown @ [_, ..] = &ids(FOUND, 0)[..] {
            let hint = match ids(FOUND | FOUND_UNDER_OTHER_NAME, FOUND_UNDER_OTHER_NAME).first() {
                Some(id) if id.starts_with("chr") => {
                    format!("; the sequences say {} where it says {id}, so remove its 'chr'", &id[3..])
                }
                Some(id) => format!("; the sequences say chr{id} where it says {id}, so add 'chr'"),
                None => String::new(),
            };
            monitor.warn(format_args!("{name}: no record has the id {}{hint}", first_few(unknown)));
        }
        if let short @ [_, ..] = &ids(TOO_SHORT, TOO_SHORT)[..] {
            monitor.warn(format_args!(
                "{name}: regions pass the end of {}; they may be of another assembly",
                first_few(short)
            ));
        }
    }
}
