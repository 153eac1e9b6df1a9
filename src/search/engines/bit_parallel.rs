//! The bit-parallel kernel. A letter of a piece is one *test*: its class's plane, shifted by its
//! offset, tells for 512 starts at once whether that letter matches. A few tests rule out nearly
//! every start, and the verifier sees the rest. O(n / 512) for each test.

use std::ops::Range;

use super::engine::{Engine, Haystack, Occurrences};
use super::kmp;
use super::tally::{Counters, CountingLoop, FailureCount, count_up_to};
use crate::dna::alphabet::N;

use crate::pipeline::pieces;
use crate::search::forms::Needs;
use crate::search::lanes::{LaneBits, set_lanes};
use crate::search::matches::Overflow;
use crate::search::piece::{EXACT, Piece, Pieces, class_set};
use crate::search::seed::{information, total_information};
use crate::simd::{Backend, Kernel, Simd, WORDS};

/// The starts that every piece is tried at before the next ones: their planes stay in the L1 cache.
const TILE: usize = 32 << 10;

/// From this length, and from this many survivors in a vector, testing every letter for the whole
/// vector costs less than verifying each survivor.
const LONG_PIECE: u32 = 64;
const MANY_SURVIVORS: u32 = 16;

pub struct BitParallel {
    filters: Vec<PieceTests>,
    simd: Simd,
}

#[derive(Clone, Copy)]
struct LetterTest {
    class: u8,
    offset: u32,
}

struct PieceTests {
    piece: u32,
    /// The classes whose planes are read, as bits.
    classes: u16,
    /// Tests that must pass, for a piece that may have mismatches elsewhere.
    required: Vec<LetterTest>,
    /// Tests whose failures are counted, the most telling first.
    counted: Vec<LetterTest>,
    /// How many of those are run before the first look at whether any start is left.
    unchecked: usize,
}

/// The information, in tenths of a bit, after which a vector of random starts is most likely all
/// ruled out: nine bits for its 512 starts, four to spare, and what each mismatch forgives.
fn enough(mismatches: u32) -> usize {
    130 + 48 * mismatches as usize
}

/// For the planner: the tests that a vector of random starts needs, and the share that survives all.
pub fn effort(classes: &[u8], mismatches: u32) -> (usize, f64) {
    let total = total_information(classes);
    let telling = classes.iter().filter(|&&class| class & N != N).count();
    let margin = (total + enough(0)) as f64 - enough(mismatches) as f64;
    (enough(mismatches).div_ceil(20).min(telling), (-margin / 10.0).exp2().min(1.0))
}

impl PieceTests {
    fn new(id: u32, piece: &Piece, classes: &[u8]) -> Self {
        const MOST_REQUIRED: usize = 8;
        let ranked = ranked_offsets(classes, piece.mismatches);
        let tests = |flag| {
            let flagged = ranked.iter().filter(move |&&offset| classes[offset] & EXACT == flag);
            flagged.map(|&offset| LetterTest { class: classes[offset] & N, offset: offset as u32 })
        };
        let enough = enough(piece.mismatches);
        let required: Vec<LetterTest> = tests(EXACT).take(MOST_REQUIRED).collect();
        // Four times the letters that random text needs.
        let counted: Vec<LetterTest> = tests(0).take(enough / 5).collect();
        let mut known: usize = required.iter().map(|test| information(test.class)).sum();
        let mut unchecked = 0;
        while unchecked < counted.len() && known < enough {
            known += information(counted[unchecked].class);
            unchecked += 1;
        }
        let classes = match piece.len >= LONG_PIECE {
            true => class_set(classes.iter().copied()),
            false => class_set(required.iter().chain(&counted).map(|test| test.class)),
        };
        Self { piece: id, classes, unchecked, required, counted }
    }
}

/// The offsets of the letters other than N, in the order in which to test them.
fn ranked_offsets(classes: &[u8], mismatches: u32) -> Vec<usize> {
    const PERIODIC: usize = 8;
    // No tandem array passes the first tests, if the letters that break the piece's own period come first.
    let (periods, period) = kmp::self_overlap(classes).max(kmp::self_overlap(&classes[classes.len() / 3..]));
    let breaks =
        (period..classes.len()).filter(|&at| periods > PERIODIC && classes[at] != classes[at - period]);
    let breaks: Vec<usize> = breaks.take(2 * mismatches as usize + 4).collect();
    // Nor does a run of one letter, if the letters take turns.
    let mut times_seen = [0; 32];
    let mut ranked = Vec::new();
    for (offset, &class) in classes.iter().enumerate().filter(|&(_, class)| class & N != N) {
        times_seen[usize::from(class)] += 1;
        let bases = if breaks.binary_search(&offset).is_ok() { 0 } else { (class & N).count_ones() };
        ranked.push((bases, times_seen[usize::from(class)], offset));
    }
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, _, offset)| offset).collect()
}

impl BitParallel {
    pub fn new(pieces: &Pieces, ids: &[u32], simd: Simd) -> Self {
        let filter = |&id: &u32| PieceTests::new(id, pieces.get(id), pieces.classes(pieces.get(id)));
        Self { filters: ids.iter().map(filter).collect(), simd }
    }
}

impl Engine for BitParallel {
    fn needs(&self) -> Needs {
        Needs {
            classes: self.filters.iter().fold(0, |classes, filter| classes | filter.classes),
            packed: false,
        }
    }

    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        self.simd.run(PlaneSearch { filters: &self.filters, simd: self.simd, text, starts, found })
    }
}

struct PlaneSearch<'a> {
    filters: &'a [PieceTests],
    simd: Simd,
    text: &'a Haystack<'a>,
    starts: Range<usize>,
    found: &'a mut Occurrences,
}

impl Kernel for PlaneSearch<'_> {
    type Output = Result<(), Overflow>;

    #[inline(always)]
    fn run<B: Backend>(mut self, b: B) -> Self::Output {
        for tile in pieces(self.starts.clone(), TILE) {
            for filter in self.filters {
                let piece = self.text.pieces.get(filter.piece);
                let starts =
                    tile.start..tile.end.min(self.text.codes.len().saturating_sub(piece.len as usize));
                if !starts.is_empty() {
                    count_up_to(b, piece.mismatches, Sift { search: &mut self, filter, starts })?;
                }
            }
        }
        Ok(())
    }
}

/// The search for one piece in one tile.
struct Sift<'a, 'b> {
    search: &'a mut PlaneSearch<'b>,
    filter: &'a PieceTests,
    starts: Range<usize>,
}

impl<B: Backend> CountingLoop<B> for Sift<'_, '_> {
    #[inline(always)]
    fn run<T: FailureCount<B>>(self, b: B) -> Result<(), Overflow> {
        let Self { search, filter, starts } = self;
        let mismatches = search.text.pieces.get(filter.piece).mismatches;
        let (unchecked, checked) = filter.counted.split_at(filter.unchecked);
        let planes = ClassPlanes::of(search.text);
        'vectors: for word in (starts.start / 64..starts.end.div_ceil(64)).step_by(WORDS) {
            let mut alive = b.splat(0xff);
            for &test in &filter.required {
                alive = b.and(alive, planes.passes(b, test, word));
            }
            let mut tally = T::new(b, alive, mismatches);
            for &test in unchecked {
                tally.add(b, planes.passes(b, test, word));
            }
            for tests in checked.chunks(3) {
                if b.is_zero(tally.alive()) {
                    continue 'vectors;
                }
                for &test in tests {
                    tally.add(b, planes.passes(b, test, word));
                }
            }
            if !b.is_zero(tally.alive()) {
                let mut survivors = [0; WORDS];
                b.store_words(tally.alive(), &mut survivors);
                search.verify(filter.piece, word, survivors, &starts)?;
            }
        }
        Ok(())
    }
}

impl PlaneSearch<'_> {
    #[inline(never)]
    fn verify(
        &mut self,
        id: u32,
        word: usize,
        survivors: LaneBits,
        starts: &Range<usize>,
    ) -> Result<(), Overflow> {
        let (text, piece) = (self.text, self.text.pieces.get(id));
        if piece.len >= LONG_PIECE
            && survivors.iter().map(|bits| bits.count_ones()).sum::<u32>() >= MANY_SURVIVORS
        {
            return self.simd.run(EveryLetter { text, id, word, starts, found: self.found });
        }
        let places = set_lanes(survivors).map(|lane| 64 * word + lane);
        places.filter(|at| starts.contains(at)).try_for_each(|at| self.found.verify(text, id, at))
    }
}

/// Finds a piece at the 512 starts from `word` on, without the verifier.
struct EveryLetter<'a> {
    text: &'a Haystack<'a>,
    id: u32,
    word: usize,
    starts: &'a Range<usize>,
    found: &'a mut Occurrences,
}

impl Kernel for EveryLetter<'_> {
    type Output = Result<(), Overflow>;

    #[inline(always)]
    fn run<B: Backend>(self, b: B) -> Self::Output {
        match self.text.pieces.get(self.id).mismatches {
            0 => self.count::<B, 0>(b),
            1..16 => self.count::<B, 4>(b),
            _ => self.count::<B, 20>(b),
        }
    }
}

impl EveryLetter<'_> {
    #[inline(always)]
    fn count<B: Backend, const BITS: usize>(self, b: B) -> Result<(), Overflow> {
        let (piece, planes) = (self.text.pieces.get(self.id), ClassPlanes::of(self.text));
        let mut alive = b.splat(0xff);
        let mut counters = Counters::<B, BITS>::new(b, alive, piece.mismatches);
        for (offset, &class) in (0..).zip(self.text.pieces.classes(piece)) {
            let passes = planes.passes(b, LetterTest { class: class & N, offset }, self.word);
            if class & EXACT == 0 { counters.add(b, passes) } else { alive = b.and(alive, passes) }
        }
        let (mut matches, left) = (LaneBits::default(), counters.failures_left(b));
        b.store_words(b.and(alive, counters.alive()), &mut matches);
        for lane in set_lanes(matches).filter(|lane| self.starts.contains(&(64 * self.word + lane))) {
            let left = left.iter().rev().fold(0, |left, bit| left << 1 | (bit[lane / 64] >> (lane % 64) & 1));
            self.found.push(self.id, 64 * self.word + lane, piece.mismatches - left as u32)?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct ClassPlanes<'a> {
    words: &'a [u64],
    stride: usize,
}

impl<'a> ClassPlanes<'a> {
    #[inline(always)]
    fn of(text: &Haystack<'a>) -> Self {
        Self { words: &text.forms.classes, stride: text.forms.planes.words() }
    }

    /// Of the 512 starts from word `word` on, those that pass a test.
    #[inline(always)]
    fn passes<B: Backend>(self, b: B, test: LetterTest, word: usize) -> B::Vector {
        let first = usize::from(test.class) * self.stride + test.offset as usize / 64;
        b.load_bits(self.words, first + word, test.offset % 64)
    }
}
