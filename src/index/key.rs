//! The first bases of a suffix as one number.

use super::text::StoredText;
use crate::dna::packed;

/// Keys sort as their suffixes do: a stop before any base, and the end of the part before a stop.
/// From the top, a key has its bases, their number, and a bit that says whether the text goes on.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SuffixKey(pub u64);

impl SuffixKey {
    pub const BASES: usize = 29;

    #[inline(always)]
    pub fn at(text: &StoredText, at: usize) -> Self {
        let len = text.plain_len(at, Self::BASES);
        let bases = packed::reverse(packed::window(text.words, at)) & !(u64::MAX >> (2 * len));
        Self(bases | (len as u64) << 1 | u64::from(at + len < text.limit))
    }

    /// The bases before a stop.
    #[inline(always)]
    pub fn len(self) -> usize {
        (self.0 >> 1) as usize & 31
    }

    /// The positions that suffixes with this key share: its bases, and the stop after them.
    #[inline(always)]
    pub fn covered(self) -> usize {
        (self.len() + 1).min(Self::BASES)
    }

    /// The bases that it shares with a later key.
    #[inline(always)]
    pub fn shared_with(self, later: Self) -> usize {
        self.len().min((self.0 ^ later.0).leading_zeros() as usize / 2)
    }

    /// A base, or A beyond the last.
    #[inline(always)]
    pub fn base(self, offset: usize) -> u8 {
        (self.0 >> (62 - 2 * offset)) as u8 & 3
    }

    /// Its first bases, filled up with A.
    #[inline(always)]
    pub fn prefix(self, bases: usize) -> usize {
        (self.0 >> (64 - 2 * bases)) as usize
    }
}

#[derive(Clone, Copy, Default)]
pub struct KeyedSuffix {
    pub key: SuffixKey,
    /// From the start of the part.
    pub position: u32,
}
