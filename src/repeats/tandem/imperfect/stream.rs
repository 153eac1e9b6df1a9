//! From a source's blocks to tiles, and from their findings to the sink.

use super::follow::{Follower, TileFindings};
use super::window::WindowSearch;
use crate::Result;
use crate::dna::{Block, BlockShape, Span, Totals};
use crate::pipeline::{self, MORE, Outbox, Source};
use crate::repeats::tandem::limits::TandemLimits;
use crate::repeats::tandem::repeat::{TandemRepeat, TandemSink};

/// The bases of a tile, and those on each side that its window adds.
#[derive(Clone, Copy)]
struct Tiling {
    tile: usize,
    margin: usize,
}

struct Tile {
    id: String,
    span: Span,
    findings: TileFindings,
}

pub fn search(
    limits: &TandemLimits,
    source: &dyn Source,
    block_size: Option<usize>,
    sink: &mut dyn TandemSink,
) -> Result<Totals> {
    let margin = (4 * limits.max_period).max(2048);
    let tiling = Tiling { tile: (8 * margin).max(1 << 16), margin };
    // One more base tells whether the record goes on beyond the window.
    let mut shape = BlockShape::with_context(margin, tiling.tile + margin + 1);
    shape.size = block_size.unwrap_or(2 * tiling.tile);
    let work = |search: &mut WindowSearch, block: &Block, outbox: &Outbox<(Totals, Vec<Tile>)>| {
        let mut tiles = Vec::new();
        for span in &block.spans {
            let owned = span.position as usize..span.positions().end as usize;
            for start in (owned.start.next_multiple_of(tiling.tile)..owned.end).step_by(tiling.tile) {
                let findings = tiling.search(block, span, start, limits, search);
                if !findings.arrays.is_empty() || !findings.codes.is_empty() {
                    tiles.push(Tile { id: block.id(span).into_owned(), span: span.clone(), findings });
                }
            }
        }
        outbox.send((block.totals(), tiles))
    };
    let (mut read, mut follower) = (Totals::default(), Follower::default());
    pipeline::process_blocks(source, &shape, &mut pipeline::workers(), work, |(totals, tiles)| {
        read += totals;
        for Tile { id, mut span, findings } in tiles {
            span.record += source.records_before(span.input);
            let length = findings.next_window.is_none().then_some(findings.window.end as u64);
            for array in follower.take(findings) {
                let range = array.range.start as u64..array.range.end as u64;
                let repeat = TandemRepeat {
                    fit: Some(array.fit),
                    ..TandemRepeat::new(&id, &span, range, &array.unit)
                };
                if limits.allow(&repeat) {
                    sink.repeat(repeat)?;
                }
            }
            if let Some(length) = length {
                sink.end_record(length);
            }
        }
        MORE
    })?;
    Ok(read)
}

impl Tiling {
    /// Searches the tile that starts at a position of a span's record.
    fn search(
        self,
        block: &Block,
        span: &Span,
        start: usize,
        limits: &TandemLimits,
        search: &mut WindowSearch,
    ) -> TileFindings {
        let (end, known) = (start + self.tile, span.position_of(span.codes.end) as usize);
        let window = start.saturating_sub(self.margin)..known.min(end + self.margin);
        let codes = &block.codes[span.own.start + window.start - span.position as usize..][..window.len()];
        let next_window = (known > end).then_some(end - self.margin);
        let mut arrays = Vec::new();
        let open_from = if known > window.end { window.len() - self.margin / 2 } else { window.len() + 1 };
        for mut array in search.arrays(codes, limits, open_from) {
            let is_open = array.range.end >= open_from;
            array.range = window.start + array.range.start..window.start + array.range.end;

            if array.range.start < end && start < array.range.end {
                arrays.push((array, is_open));
            }
        }
        let has_neighbours = start > 0 || next_window.is_some();
        TileFindings {
            arrays,
            codes: if has_neighbours { codes.to_vec() } else { Vec::new() },
            window,
            next_window,
        }
    }
}
