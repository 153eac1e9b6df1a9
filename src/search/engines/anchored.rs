//! The bit-parallel kernel for many pieces that have the same exact letters, as guides have a PAM.
//! The starts that pass those tests are gathered into lanes once, and every piece is then tested
//! on them alone.

use std::ops::Range;

use super::engine::{Engine, Haystack, Occurrences};
use super::tally::{CountingLoop, FailureCount, count_up_to};
use crate::dna::alphabet::N;
use crate::dna::{packed, set_bits};
use crate::search::forms::Needs;
use crate::search::lanes::{LANES, LaneBits, LaneColumns, rank, set_lanes};
use crate::search::matches::Overflow;
use crate::search::piece::{EXACT, Piece, Pieces, class_set};
use crate::simd::{Backend, Kernel, Simd};

/// The bases of each start that are gathered.
const WIDTH: usize = 64;
/// More exact letters would split the pieces into groups too small to share the gathering.
const ANCHOR_LETTERS: usize = 3;

/// Exact letters of a piece: each one's offset and class.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Anchor(pub Vec<(usize, u8)>);

impl Anchor {
    /// `None` if the piece does not suit this engine.
    pub fn of(piece: &Piece, classes: &[u8]) -> Option<Self> {
        if piece.mismatches == 0 || classes.len() > WIDTH {
            return None;
        }
        let exact = classes.iter().enumerate().filter(|&(_, &class)| class & EXACT != 0 && class & N != N);
        let letters: Vec<_> =
            exact.map(|(offset, &class)| (offset, class & N)).take(ANCHOR_LETTERS).collect();
        (!letters.is_empty()).then_some(Self(letters))
    }
}

pub struct Anchored {
    anchor: Anchor,
    /// The classes of the pieces' other letters, as bits.
    classes: u16,
    /// Each piece, and the column that tests each of its other letters.
    pieces: Vec<(u32, Vec<u16>)>,
    simd: Simd,
}

impl Anchored {
    pub fn new(pieces: &Pieces, anchor: &Anchor, ids: &[u32], simd: Simd) -> Self {
        let other_letters = |id: u32| {
            let letters = pieces.classes(pieces.get(id)).iter().map(|class| class & N).enumerate();
            letters.filter(|letter| letter.1 != N && !anchor.0.contains(letter))
        };
        let classes = class_set(ids.iter().flat_map(|&id| other_letters(id)).map(|(_, class)| class));
        let column = |(offset, class)| (rank(classes, class) * WIDTH + offset) as u16;
        let pieces = ids.iter().map(|&id| (id, other_letters(id).map(column).collect())).collect();
        Self { anchor: anchor.clone(), classes, pieces, simd }
    }

    fn find_sites(&self, text: &Haystack, starts: &Range<usize>, sites: &mut Vec<u32>) {
        sites.clear();
        for first in starts.clone().step_by(64) {
            let passes =
                |&(offset, class): &(usize, u8)| packed::bits_from(text.forms.plane(class), first + offset);
            let inside = u64::MAX >> (first + 64).saturating_sub(starts.end);
            let anchored = self.anchor.0.iter().map(passes).fold(inside, |all, passes| all & passes);
            sites.extend(set_bits(anchored).map(|bit| (first + bit) as u32));
        }
    }
}

impl Engine for Anchored {
    fn needs(&self) -> Needs {
        Needs {
            classes: self.classes | class_set(self.anchor.0.iter().map(|&(_, class)| class)),
            packed: false,
        }
    }

    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        self.simd.run(SiteSearch { engine: self, text, starts, found })
    }
}

struct SiteSearch<'a> {
    engine: &'a Anchored,
    text: &'a Haystack<'a>,
    starts: Range<usize>,
    found: &'a mut Occurrences,
}

impl Kernel for SiteSearch<'_> {
    type Output = Result<(), Overflow>;

    #[inline(always)]
    fn run<B: Backend>(self, b: B) -> Self::Output {
        let Self { engine, text, starts, found } = self;
        let (mut all_sites, mut room) =
            (std::mem::take(&mut found.sites), std::mem::take(&mut found.columns));
        engine.find_sites(text, &starts, &mut all_sites);
        for sites in all_sites.chunks(LANES) {
            let columns = LaneColumns::new(b, text.forms, engine.classes, sites, WIDTH, &mut room);
            for (id, tests) in &engine.pieces {
                let test = PieceTest { id: *id, tests, columns: columns.all(), sites, text, found };
                count_up_to(b, text.pieces.get(*id).mismatches, test)?;
            }
        }
        (found.sites, found.columns) = (all_sites, room);
        Ok(())
    }
}

/// One piece at up to 512 sites.
struct PieceTest<'a> {
    id: u32,
    tests: &'a [u16],
    columns: &'a [LaneBits],
    sites: &'a [u32],
    text: &'a Haystack<'a>,
    found: &'a mut Occurrences,
}

impl<B: Backend> CountingLoop<B> for PieceTest<'_> {
    #[inline(always)]
    fn run<T: FailureCount<B>>(self, b: B) -> Result<(), Overflow> {
        let mut tally = T::new(b, b.splat(0xff), self.text.pieces.get(self.id).mismatches);
        for &column in self.tests {
            tally.add(b, b.load_words(&self.columns[usize::from(column)]));
        }
        if !b.is_zero(tally.alive()) {
            let mut survivors = LaneBits::default();
            b.store_words(tally.alive(), &mut survivors);
            for &site in set_lanes(survivors).filter_map(|lane| self.sites.get(lane)) {
                self.found.verify(self.text, self.id, site as usize)?;
            }
        }
        Ok(())
    }
}
