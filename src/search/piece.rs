//! Stretches of classes of fixed length, and the one verifier that says where they match.

use crate::dna::Ambiguity;
use crate::dna::alphabet::{self, N};

/// Set on a class that must match, whatever mismatches are left.
pub const EXACT: u8 = 0x10;

/// The classes that occur, as bits.
pub fn class_set(classes: impl IntoIterator<Item = u8>) -> u16 {
    classes.into_iter().fold(0, |set, class| set | 1 << (class & N))
}

/// A stretch of classes that may have some mismatches.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Where its classes start in [`Pieces`].
    first: u32,
    pub len: u32,
    pub mismatches: u32,
    pub pattern: u32,
    /// The least and the most bases between its pattern's start and its own.
    pub lead: (u32, u32),
    /// Whether it is only A, C, G and T, with no mismatches.
    pub is_word: bool,
}

/// How many letters at each end of a pattern must match exactly.
#[derive(Clone, Copy, Debug)]
pub struct ExactEnds {
    pub first: usize,
    pub last: usize,
}

/// A place where a piece matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    pub piece: u32,
    pub at: u32,
    pub distance: u32,
}

/// The pieces of all patterns.
#[derive(Default)]
pub struct Pieces {
    /// Once sealed, eight spare bytes follow the last class.
    classes: Vec<u8>,
    pub list: Vec<Piece>,
    pub ambiguity: Ambiguity,
}

const LOW_BITS: u64 = 0x0101_0101_0101_0101;

impl Pieces {
    pub fn new(ambiguity: Ambiguity) -> Self {
        Self { ambiguity, ..Self::default() }
    }

    /// Stores classes as a piece, which engines only search once it is in the `list`.
    pub fn store(
        &mut self,
        classes: &[u8],
        mismatches: usize,
        pattern: usize,
        lead: (usize, usize),
    ) -> Piece {
        let mismatches = match mismatches {
            0 => 0,
            _ => mismatches.min(classes.iter().filter(|&&class| class & EXACT == 0).count()),
        };
        let first = self.classes.len();
        let kept = if mismatches == 0 { N } else { N | EXACT };
        self.classes.extend(classes.iter().map(|class| class & kept));
        // A class with one bit has none left once its lowest is cleared.
        let others = classes.iter().fold(0, |others, class| others | (class & class.wrapping_sub(1) & N));
        Piece {
            first: first as u32,
            len: classes.len() as u32,
            mismatches: mismatches as u32,
            pattern: pattern as u32,
            lead: (lead.0 as u32, lead.1 as u32),
            is_word: mismatches == 0 && others == 0,
        }
    }

    pub fn seal(&mut self) {
        self.classes.extend([alphabet::X; 8]);
    }

    #[inline]
    pub fn classes(&self, piece: &Piece) -> &[u8] {
        &self.classes[piece.first as usize..][..piece.len as usize]
    }

    #[inline]
    pub fn get(&self, id: u32) -> &Piece {
        &self.list[id as usize]
    }

    /// The mismatches of a piece at `at`, if it matches there. It never matches the last eight codes.
    #[inline]
    pub fn distance(&self, piece: &Piece, codes: &[u8], at: usize) -> Option<u32> {
        let len = piece.len as usize;
        let codes = codes.get(at..at + len + 8)?;
        let classes = &self.classes[piece.first as usize..][..len + 8];
        if piece.is_word && self.ambiguity != Ambiguity::Possible {
            return (codes[..len] == classes[..len]).then_some(0);
        }
        let mut distance = 0;
        for (index, (codes, classes)) in
            codes.as_chunks().0.iter().zip(classes.as_chunks().0).take(len.div_ceil(8)).enumerate()
        {
            let (codes, classes) = (u64::from_le_bytes(*codes), u64::from_le_bytes(*classes));
            let inside = u64::MAX >> (8 * (8 * index + 8).saturating_sub(len));
            let wrong = self.rejected(codes, classes) & inside;
            distance += ((wrong >> 4).wrapping_mul(LOW_BITS) >> 56) as u32;
            if distance > piece.mismatches || wrong & classes != 0 {
                return None;
            }
        }
        Some(distance)
    }

    /// [`Ambiguity::accepts`] on eight bytes at once: the `EXACT` bit of each rejected one is set.
    #[inline(always)]
    fn rejected(&self, codes: u64, classes: u64) -> u64 {
        let flags = LOW_BITS * u64::from(EXACT);
        let any = |nibbles: u64| (nibbles + LOW_BITS * u64::from(N)) & flags;
        let excess = match self.ambiguity {
            Ambiguity::Certain => codes & !classes,
            Ambiguity::Possible => 0,
            Ambiguity::Never => codes & ((codes | flags) - LOW_BITS),
        };
        (any(codes & classes) ^ flags) | any(excess)
    }
}
