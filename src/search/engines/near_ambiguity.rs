//! Under `--ambiguous possible` an N of the text matches a motif's A, which algorithms that compare
//! letters can't see. This runs the bit-parallel kernel beside them, on the starts near such bases.

use std::ops::Range;

use super::bit_parallel::BitParallel;
use super::engine::{Engine, Haystack, Occurrences};
use crate::dna::Planes;
use crate::search::forms::Needs;
use crate::search::matches::Overflow;

pub struct NearAmbiguity {
    pub kernel: BitParallel,
    /// The longest of the kernel's pieces.
    pub longest: usize,
}

impl Engine for NearAmbiguity {
    fn needs(&self) -> Needs {
        Needs { packed: true, ..self.kernel.needs() }
    }

    fn find(&self, text: &Haystack, starts: Range<usize>, found: &mut Occurrences) -> Result<(), Overflow> {
        let words = text.forms.planes.iter().enumerate().take((starts.end + self.longest).div_ceil(64));
        let mut pending = starts.start..starts.start;
        for (word, _) in words.skip(starts.start / 64).filter(|&(_, bases)| Planes::ambiguous(bases) != 0) {
            let near = (64 * word).saturating_sub(self.longest)..starts.end.min(64 * word + 64);
            if near.start > pending.end {
                self.kernel.find(text, std::mem::replace(&mut pending, near.clone()), found)?;
            }
            pending.end = near.end;
        }
        self.kernel.find(text, pending, found)
    }
}
