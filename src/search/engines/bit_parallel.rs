//! The bit-parallel kernel. A letter of a piece is one *test*: its class's plane, shifted by its
//! offset, tells for 512 starts at once whether that letter matches. A few tests rule out nearly
//! every start, and the verifier sees the rest. O(n / 512) for each test.

use std::ops::Range;

use super::engine::{Engine, Haystack, Needs, Occurrences};
use super::kmp;
use crate::dna::alphabet::N;
use crate::dna::set_bits;
use crate::pipeline::pieces;
use crate::search::matches::Overflow;
use crate::search::piece::{EXACT, Piece, Pieces};
use crate::search::seed::{information, total_information};
use crate::simd::{Backend, Kernel, Simd, WORDS};

/// The starts that every piece is tried at before the next ones: their planes stay in the L1 cache.
const TILE: usize = 32 << 10;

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
        Self { piece: id, unchecked, required, counted }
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
        let tests = self.filters.iter().flat_map(|filter| filter.required.iter().chain(&filter.counted));
        Needs { classes: tests.fold(0, |classes, test| classes | 1 << test.class), packed: false }
    }

    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        self.simd.run(PlaneSearch { filters: &self.filters, text, starts, found })
    }
}

struct PlaneSearch<'a> {
    filters: &'a [PieceTests],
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
                match piece.mismatches {
                    _ if starts.is_empty() => {}
                    0 => self.sift::<B, Levels<B, 1>>(b, filter, starts)?,
                    1 => self.sift::<B, Levels<B, 2>>(b, filter, starts)?,
                    2 => self.sift::<B, Levels<B, 3>>(b, filter, starts)?,
                    3 => self.sift::<B, Levels<B, 4>>(b, filter, starts)?,
                    4 => self.sift::<B, Levels<B, 5>>(b, filter, starts)?,
                    5..16 => self.sift::<B, Counters<B, 4>>(b, filter, starts)?,
                    _ => self.sift::<B, Counters<B, 20>>(b, filter, starts)?,
                }
            }
        }
        Ok(())
    }
}

impl PlaneSearch<'_> {
    #[inline(always)]
    fn sift<B: Backend, T: FailureCount<B>>(
        &mut self,
        b: B,
        filter: &PieceTests,
        starts: Range<usize>,
    ) -> Result<(), Overflow> {
        let mismatches = self.text.pieces.get(filter.piece).mismatches;
        let (unchecked, checked) = filter.counted.split_at(filter.unchecked);
        let planes = ClassPlanes { words: &self.text.forms.classes, stride: self.text.forms.planes.words() };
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
                self.verify(filter.piece, word, survivors, &starts)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn verify(
        &mut self,
        piece: u32,
        first_word: usize,
        survivors: [u64; WORDS],
        starts: &Range<usize>,
    ) -> Result<(), Overflow> {
        let filled = (0..WORDS).fold(0, |filled, word| filled | u64::from(survivors[word] != 0) << word);
        for word in set_bits(filled) {
            for at in set_bits(survivors[word]).map(|bit| 64 * (first_word + word) + bit) {
                if starts.contains(&at) {
                    self.found.verify(self.text, piece, at)?;
                }
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct ClassPlanes<'a> {
    words: &'a [u64],
    stride: usize,
}

impl ClassPlanes<'_> {
    /// Of the 512 starts from word `word` on, those that pass a test.
    #[inline(always)]
    fn passes<B: Backend>(self, b: B, test: LetterTest, word: usize) -> B::Vector {
        let first = usize::from(test.class) * self.stride + test.offset as usize / 64;
        b.load_bits(self.words, first + word, test.offset % 64)
    }
}

/// Counts the failed tests of each start.
trait FailureCount<B: Backend> {
    fn new(b: B, alive: B::Vector, mismatches: u32) -> Self;
    fn add(&mut self, b: B, passes: B::Vector);
    /// The starts that have not failed too many.
    fn alive(&self) -> B::Vector;
}

/// Level `d` holds the starts with at most `d` failures. One operation a level.
struct Levels<B: Backend, const COUNT: usize>([B::Vector; COUNT]);

impl<B: Backend, const COUNT: usize> FailureCount<B> for Levels<B, COUNT> {
    #[inline(always)]
    fn new(_: B, alive: B::Vector, _: u32) -> Self {
        Self([alive; COUNT])
    }

    #[inline(always)]
    fn add(&mut self, b: B, passes: B::Vector) {
        for level in (1..COUNT).rev() {
            self.0[level] = b.or(b.and(self.0[level], passes), self.0[level - 1]);
        }
        self.0[0] = b.and(self.0[0], passes);
    }

    #[inline(always)]
    fn alive(&self) -> B::Vector {
        self.0[COUNT - 1]
    }
}

/// For many mismatches: a binary counter a start, which overflows at one failure too many.
struct Counters<B: Backend, const BITS: usize> {
    bits: [B::Vector; BITS],
    alive: B::Vector,
}

impl<B: Backend, const BITS: usize> FailureCount<B> for Counters<B, BITS> {
    #[inline(always)]
    fn new(b: B, alive: B::Vector, mismatches: u32) -> Self {
        let mut bits = [b.splat(0); BITS];
        for (bit, plane) in bits.iter_mut().enumerate() {
            *plane = b.splat(if mismatches >> bit & 1 == 0 { 0xff } else { 0 });
        }
        Self { bits, alive }
    }

    #[inline(always)]
    fn add(&mut self, b: B, passes: B::Vector) {
        let mut carry = b.xor(passes, b.splat(0xff));
        for bit in &mut self.bits {
            (*bit, carry) = (b.xor(*bit, carry), b.and(*bit, carry));
        }
        self.alive = b.and(self.alive, b.xor(carry, b.splat(0xff)));
    }

    #[inline(always)]
    fn alive(&self) -> B::Vector {
        self.alive
    }
}
