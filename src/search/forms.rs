//! The forms of a block that the kernels read, besides its codes.

use crate::dna::{Ambiguity, Planes, packed, set_bits};
use crate::simd::{Backend, Kernel, Simd};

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
