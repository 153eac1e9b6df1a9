//! The letters of a motif.

use crate::dna::alphabet;

/// The letters of a motif on one strand.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    /// The class of each letter that is not in a variable spacer.
    pub classes: Vec<u8>,
    pub spacers: Vec<Spacer>,
}

/// `min` to `max` Ns, before the class at `before`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spacer {
    pub before: usize,
    pub min: usize,
    pub max: usize,
}

impl Body {
    pub fn shortest(&self) -> usize {
        self.classes.len() + self.spacers.iter().map(|spacer| spacer.min).sum::<usize>()
    }

    pub fn longest(&self) -> usize {
        self.classes.len() + self.spacers.iter().map(|spacer| spacer.max).sum::<usize>()
    }

    /// Makes `other` the reverse complement of this body.
    pub fn reverse_into(&self, other: &mut Self) {
        other.classes.clear();
        other.classes.extend(self.classes.iter().rev().map(|&class| alphabet::complement(class)));
        let mirror = |spacer: &Spacer| Spacer { before: self.classes.len() - spacer.before, ..*spacer };
        other.spacers.clear();
        other.spacers.extend(self.spacers.iter().rev().map(mirror));
    }
}
