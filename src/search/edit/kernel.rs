//! The SIMD kernel for edits. It fills the alignment matrix of 512 stretches of text at once.
//!
//! Neighbouring cells differ by at most one, so a cell is two bits in each direction, and takes
//! five three-input bit operations. That is Myers' recurrence with a stretch in each bit where he
//! has a row, so no carry runs along a word, and any length and any number of edits cost the same
//! for each cell.

use std::ops::Range;

use super::aligner::Aligner;
use crate::dna::alphabet::N;
use crate::search::forms::{Forms, Needs};
use crate::search::lanes::{AlignedVectors, LANES, LaneBits, LaneColumns, set_lanes};
use crate::search::matches::Overflow;
use crate::search::piece::{Pieces, class_set};
use crate::search::seed::{best_window, information, total_information};
use crate::simd::{Backend, Kernel, Simd};

/// The exact letters that are tested beside an alignment.
const MOST_EXACT: usize = 8;
/// The most columns that are kept in registers at a time.
const STRIP: usize = 8;
/// The bits of a score. The limit on the context keeps a probe under 2¹⁵ rows.
const MOST_SCORE_BITS: usize = 16;

/// What is aligned of a pattern: enough letters that random text is rarely within the edits of
/// them. Where a pattern has an exact end, they lead up to it.
pub struct EditProbe {
    pattern: u32,
    edits: usize,
    /// Whether the letters, and the text, are read from right to left.
    is_reversed: bool,
    pub rows: Vec<u8>,
    /// The letters that must follow the rows exactly.
    exact: Vec<u8>,
    /// The letters of the pattern that lie left of the place where the rows end.
    lead: usize,
}

impl EditProbe {
    pub fn new(pattern: u32, aligner: &Aligner, pieces: &Pieces) -> Self {
        let mut letters: Vec<u8> = pieces.classes(&aligner.whole).iter().map(|class| class & N).collect();
        let (len, edits, ends) = (letters.len(), aligner.edits, aligner.exact);
        let is_reversed =
            total_information(&letters[..ends.first]) > total_information(&letters[len - ends.last..]);
        if is_reversed {
            letters.reverse();
        }
        // Random text is about half its length in edits from a pattern, and less where both are rich in A and T.
        let enough = (5 * edits / 2 + 14).min(len);
        let end = match if is_reversed { ends.first } else { ends.last } {
            0 => best_window(&letters, &(0..len), enough).end,
            // With no more rows than edits, an alignment could be empty, and lie in no column.
            exact => (len - exact).max(edits + 1),
        };
        let (mut start, mut known) = (end, 0);
        while start > 0 && known < enough * information(1) && end - start < 2 * enough {
            start -= 1;
            known += information(letters[start]);
        }
        let is_at_exact_end = end + if is_reversed { ends.first } else { ends.last } >= len;
        let exact =
            letters[end..].iter().copied().take(if is_at_exact_end { MOST_EXACT } else { 0 }).collect();
        let lead = if is_reversed { len - end } else { end };
        Self { pattern, edits, is_reversed, rows: letters[start..end].to_vec(), exact, lead }
    }

    /// The most bases that the rows and the exact letters cover.
    pub fn reach(&self) -> usize {
        self.rows.len() + self.edits + self.exact.len()
    }
}

pub struct EditKernel {
    /// Those that read from left to right come first.
    probes: Vec<EditProbe>,
    classes: u16,
    reach: usize,
    simd: Simd,
}

#[derive(Default)]
pub struct KernelScratch {
    columns: AlignedVectors,
    differences: AlignedVectors,
    /// Where the columns of each row's class start.
    rows: Vec<usize>,
    places: Vec<usize>,
}

/// Takes a pattern, the places of the block that may be in its hits, and its letter at such a place.
type HintVisitor<'a> = dyn FnMut(u32, &[usize], usize) -> Result<(), Overflow> + 'a;

impl EditKernel {
    pub fn new(mut probes: Vec<EditProbe>, simd: Simd) -> Self {
        probes.sort_by_key(|probe| probe.is_reversed);
        let classes =
            class_set(probes.iter().flat_map(|probe| probe.rows.iter().chain(&probe.exact)).copied());
        let reach = probes.iter().map(EditProbe::reach).max().unwrap_or(0);
        Self { probes, classes, reach, simd }
    }

    pub fn needs(&self) -> Needs {
        Needs { classes: self.classes, packed: false }
    }

    /// Visits the hints of each pattern that has any, for the hits that lie within `searched`.
    pub fn find(
        &self,
        forms: &Forms,
        searched: Range<usize>,
        scratch: &mut KernelScratch,
        visit: &mut HintVisitor,
    ) -> Result<(), Overflow> {
        if self.probes.is_empty() || searched.is_empty() {
            return Ok(());
        }
        self.simd.run(LaneSearch { kernel: self, forms, searched, scratch, visit })
    }
}

struct LaneSearch<'a, 'b> {
    kernel: &'a EditKernel,
    forms: &'a Forms,
    searched: Range<usize>,
    scratch: &'a mut KernelScratch,
    visit: &'a mut HintVisitor<'b>,
}

impl Kernel for LaneSearch<'_, '_> {
    type Output = Result<(), Overflow>;

    #[inline(always)]
    fn run<B: Backend>(self, b: B) -> Self::Output {
        let Self {
            kernel,
            forms,
            searched,
            scratch: KernelScratch { columns, differences, rows, places },
            visit,
        } = self;
        // Each lane has `stride` bases of its own, and overlaps the next by what one alignment covers.
        let stride = searched.len().div_ceil(LANES);
        let starts: [u32; LANES] = std::array::from_fn(|lane| (searched.start + lane * stride) as u32);
        let width = stride + kernel.reach + STRIP + MOST_EXACT;
        let mut columns = LaneColumns::new(
            b,
            forms,
            kernel.classes,
            &starts[..searched.len().div_ceil(stride)],
            width,
            columns,
        );
        let mut are_reversed = false;
        for probe in &kernel.probes {
            if probe.is_reversed && !are_reversed {
                columns.reverse();
                are_reversed = true;
            }
            // From right to left, the columns that only fill up the width come first.
            let used = stride + probe.reach();
            let first = if are_reversed { columns.width - used } else { 0 };
            let strips = first..first + used - probe.exact.len();
            rows.clear();
            rows.extend(probe.rows.iter().map(|&class| columns.first_of(class)));
            places.clear();
            let mut note = |column: usize, lanes: LaneBits| {
                let offset = if are_reversed { columns.width - 1 - column } else { column + 1 };
                let all = set_lanes(lanes).map(|lane| starts[lane] as usize + offset);
                places.extend(all.filter(|&at| at <= searched.end));
            };
            let matrix =
                LaneMatrix { probe, columns: &columns, rows, differences: differences.first(2 * rows.len()) };
            match (B::REGISTERS, rows.len() < 32) {
                (32.., true) => matrix.fill::<B, STRIP, 6>(b, strips, &mut note),
                (32.., false) => matrix.fill::<B, STRIP, MOST_SCORE_BITS>(b, strips, &mut note),
                (_, true) => matrix.fill::<B, 2, 6>(b, strips, &mut note),
                (_, false) => matrix.fill::<B, 2, MOST_SCORE_BITS>(b, strips, &mut note),
            }
            if !places.is_empty() {
                visit(probe.pattern, places, probe.lead)?;
            }
        }
        Ok(())
    }
}

/// The alignment matrix of one probe, with a row for each letter and a column for each base.
struct LaneMatrix<'a> {
    probe: &'a EditProbe,
    columns: &'a LaneColumns<'a>,
    rows: &'a [usize],
    /// For each row of the last column: the lanes where it is one more than the row above, and one less.
    differences: &'a mut [LaneBits],
}

impl LaneMatrix<'_> {
    /// Fills a range of columns, `WIDTH` at a time, and notes the lanes that end a match in each.
    #[inline(always)]
    fn fill<B: Backend, const WIDTH: usize, const SCORE_BITS: usize>(
        self,
        b: B,
        range: Range<usize>,
        note: &mut dyn FnMut(usize, LaneBits),
    ) {
        let (differences, all) = (self.differences.as_chunks_mut::<2>().0, self.columns.all());
        differences.fill([[u64::MAX; 8], [0; 8]]);
        // The last row less the edits less one, in two's complement: it is negative at a match.
        let mut score = [b.splat(0); SCORE_BITS];
        for (bit, plane) in score.iter_mut().enumerate() {
            *plane = b.splat(if (self.rows.len() - self.probe.edits - 1) >> bit & 1 != 0 { 0xff } else { 0 });
        }
        // Starting early does no harm, and keeps the last strip within the columns.
        let length = range.len().next_multiple_of(WIDTH);
        let start = range.end.saturating_sub(length);
        for first in (start..start + length).step_by(WIDTH) {
            // How each cell of a row differs from the one on its left. A match may start anywhere.
            let (mut stays_or_shrinks, mut shrinks) = ([b.splat(0xff); WIDTH], [b.splat(0); WIDTH]);
            for (&class, [stored_rises, stored_falls]) in self.rows.iter().zip(differences.iter_mut()) {
                let matches = &all[class + first..][..WIDTH];
                let (mut rises, mut falls) = (b.load_words(stored_rises), b.load_words(stored_falls));
                for column in 0..WIDTH {
                    let (no_growth_above, shrinks_above) = (stays_or_shrinks[column], shrinks[column]);
                    let as_diagonal = b.or(b.or(b.load_words(&matches[column]), shrinks_above), falls);
                    stays_or_shrinks[column] = b.and_not(b.or(as_diagonal, rises), falls);
                    shrinks[column] = b.and(rises, as_diagonal);
                    rises = b.or(shrinks_above, b.and_not(no_growth_above, as_diagonal));
                    falls = b.and_not(as_diagonal, no_growth_above);
                }
                b.store_words(rises, stored_rises);
                b.store_words(falls, stored_falls);
            }
            let (mut ends, mut any) = ([b.splat(0); WIDTH], b.splat(0));
            for column in 0..WIDTH {
                let mut carry = b.or(b.not(stays_or_shrinks[column]), shrinks[column]);
                for bit in &mut score {
                    (*bit, carry) = (b.xor(*bit, carry), b.and(carry, b.xor(*bit, shrinks[column])));
                }
                ends[column] = score[SCORE_BITS - 1];
                any = b.or(any, ends[column]);
            }
            if b.is_zero(any) {
                continue;
            }
            for (column, mut ends) in (first..).zip(ends) {
                for (next, &class) in (column + 1..).zip(&self.probe.exact) {
                    ends = b.and(ends, b.load_words(&all[self.columns.first_of(class) + next]));
                }
                if !b.is_zero(ends) {
                    let mut lanes = LaneBits::default();
                    b.store_words(ends, &mut lanes);
                    note(column, lanes);
                }
            }
        }
    }
}
