//! What the six algorithms have in common.

use std::ops::Range;

use crate::dna::{Ambiguity, Planes, packed, set_bits};
use crate::search::matches::Overflow;
use crate::search::piece::{Occurrence, Pieces};
use crate::simd::{Backend, Kernel, Simd};

/// An algorithm, set up for some of the pieces.
pub trait Engine: Send + Sync {
    /// The forms of a block that it reads, besides the codes.
    fn needs(&self) -> Needs {
        Needs::default()
    }

    /// Finds the occurrences that start in `starts`, in any order and perhaps more than once.
    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow>;
}

#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// A bit for each class whose plane is read.
    pub classes: u16,
    pub packed: bool,
}

impl Needs {
    pub fn and(self, other: Self) -> Self {
        Self { classes: self.classes | other.classes, packed: self.packed || other.packed }
    }
}

/// A block in the forms that engines read.
pub struct Haystack<'a> {
    /// Sealed codes.
    pub codes: &'a [u8],
    pub forms: &'a Forms,
    pub pieces: &'a Pieces,
}

#[derive(Default)]
pub struct Forms {
    pub planes: Planes,
    /// The plane of class `c` starts at word `c * planes.words()`.
    pub classes: Vec<u64>,
    pub packed: Vec<u64>,
}

impl Forms {
    pub fn fill(&mut self, codes: &[u8], needs: Needs, ambiguity: Ambiguity, simd: Simd) {
        if needs.packed || needs.classes != 0 {
            self.planes.fill(codes, simd);
            simd.run(DeriveForms { forms: self, needs, ambiguity });
        }
    }

    pub fn plane(&self, class: u8) -> &[u64] {
        &self.classes[usize::from(class) * self.planes.words()..][..self.planes.words()]
    }
}

struct DeriveForms<'a> {
    forms: &'a mut Forms,
    needs: Needs,
    ambiguity: Ambiguity,
}

impl Kernel for DeriveForms<'_> {
    type Output = ();

    /// Plain loops, which the compiler vectorises for each instruction set.
    #[inline(always)]
    fn run<B: Backend>(self, _: B) {
        let Forms { planes, classes, packed } = self.forms;
        classes.resize(classes.len().max(16 * planes.words()), 0);
        for class in set_bits(self.needs.classes.into()) {
            planes.accepted_by(class as u8, self.ambiguity, &mut classes[class * planes.words()..]);
        }
        if self.needs.packed {
            packed::pack(planes, packed);
        }
    }
}

/// The occurrences found so far, up to a limit.
#[derive(Default)]
pub struct Occurrences {
    pub list: Vec<Occurrence>,
    pub limit: usize,
    /// Scratch space for an engine that works in batches: places with their keys, and starts with
    /// their pieces.
    pub keys: Vec<(usize, u64, usize)>,
    pub candidates: Vec<(u32, usize)>,
}

impl Occurrences {
    #[inline]
    pub fn push(&mut self, piece: u32, at: usize, distance: u32) -> Result<(), Overflow> {
        self.list.push(Occurrence { piece, at: at as u32, distance });
        Overflow::past(self.limit, &self.list)
    }

    /// Adds a candidate if the verifier accepts it.
    #[inline]
    pub fn verify(&mut self, text: &Haystack, piece: u32, at: usize) -> Result<(), Overflow> {
        match text.pieces.distance(text.pieces.get(piece), text.codes, at) {
            Some(distance) => self.push(piece, at, distance),
            None => Ok(()),
        }
    }
}

impl Haystack<'_> {
    /// The codes that words of `len` cover when they start in `starts`.
    pub fn covered(&self, starts: &Range<usize>, len: usize) -> &[u8] {
        &self.codes[starts.start..(starts.end + len - 1).min(self.codes.len())]
    }
}
