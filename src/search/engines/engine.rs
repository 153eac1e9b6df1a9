//! What the algorithms have in common.

use std::ops::Range;

use crate::search::forms::{Forms, Needs};
use crate::search::lanes::AlignedVectors;
use crate::search::matches::Overflow;
use crate::search::piece::{Occurrence, Pieces};

/// An algorithm, set up for some of the pieces.
pub trait Engine: Send + Sync {
    /// The forms of a block that it reads, besides the codes.
    fn needs(&self) -> Needs {
        Needs::default()
    }

    /// Finds the occurrences that start in `starts`, in any order and perhaps more than once.
    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow>;
}

/// A block in the forms that engines read.
pub struct Haystack<'a> {
    /// Sealed codes.
    pub codes: &'a [u8],
    pub forms: &'a Forms,
    pub pieces: &'a Pieces,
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
    /// Scratch space for an engine that gathers starts into lanes.
    pub sites: Vec<u32>,
    pub columns: AlignedVectors,
    /// The candidates that the verifier has refused.
    pub misses: u64,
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
            None => {
                self.misses += 1;
                Ok(())
            }
        }
    }
}

impl Haystack<'_> {
    /// The codes that words of `len` cover when they start in `starts`.
    pub fn covered(&self, starts: &Range<usize>, len: usize) -> &[u8] {
        &self.codes[starts.start..(starts.end + len - 1).min(self.codes.len())]
    }
}
