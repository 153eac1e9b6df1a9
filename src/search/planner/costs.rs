//! What the steps of each algorithm cost, in nanoseconds, and what is assumed of the text. The
//! constants are fitted to the `algorithms` benchmark; only their ratios matter.

use crate::search::engines::bit_parallel;
use crate::search::seed;
use crate::simd::Simd;

/// Verifying a start that a bit-parallel kernel let through.
pub const SURVIVOR: f64 = 10.0;
/// Looking one position up in Rabin-Karp's filter.
pub const LOOK: f64 = 0.9;
/// Following up a position whose key is a seed.
pub const CANDIDATE: f64 = 25.0;
/// Storing a seed; and that, spread over a text of typical size, with the cache that it takes.
pub const STORING_A_SEED: f64 = 20.0;
pub const SEED: f64 = 3e-6;
/// A step in a trie that fits the cache, and what each state adds as it outgrows it.
pub const TRIE_STEP: f64 = 0.9;
pub const TRIE_STATE: f64 = 1e-5;
pub const KMP_STEP: f64 = 3.0;
/// Gathering one site into a lane.
pub const SITE: f64 = 6.0;
/// Aligning a pattern with one base of a window.
pub const ALIGNED_BASE: f64 = 4.0;

/// The costs that depend on the instruction set, for each base or site.
#[derive(Clone, Copy)]
pub struct KernelCosts {
    /// One test of the bit-parallel kernel, and what each allowed mismatch adds to it.
    test: f64,
    level: f64,
    /// One cell of the edit kernel, and laying the text out for it.
    pub cell: f64,
    pub layout: f64,
}

impl KernelCosts {
    pub fn of(simd: Simd) -> Self {
        match simd.register_bytes() {
            8 => Self { test: 0.0100, level: 0.0010, cell: 0.0070, layout: 0.25 },
            // Not measured: twice the costs of registers that are twice as wide.
            16 => Self { test: 0.0062, level: 0.0010, cell: 0.0060, layout: 0.24 },
            32 => Self { test: 0.0031, level: 0.0005, cell: 0.0030, layout: 0.12 },
            _ => Self { test: 0.0027, level: 0.0002, cell: 0.0010, layout: 0.08 },
        }
    }

    /// The bit-parallel kernel's search for a piece.
    pub fn on_planes(self, classes: &[u8], mismatches: u32) -> f64 {
        let (tests, survivors) = bit_parallel::effort(classes, mismatches);
        (tests + 2) as f64 * (self.test + self.level * f64::from(mismatches.min(12))) + survivors * SURVIVOR
    }

    /// Its test of a piece at one gathered site, which needs no shifts.
    pub fn on_lanes(self, letters: usize, mismatches: u32) -> f64 {
        (letters + 8) as f64 * (self.test / 4.0 + self.level * f64::from(mismatches.min(8)))
    }
}

/// How often the text is expected to match by chance. A search corrects this from what it meets.
#[derive(Clone)]
pub struct TextModel {
    /// For each length, the chance that a seed stands at a given place.
    chances: [f64; 33],
    /// How many times as often as those say the exact pieces of patterns with edits occur.
    pub piece_excess: f64,
}

impl Default for TextModel {
    fn default() -> Self {
        Self { chances: std::array::from_fn(seed::chance), piece_excess: 1.0 }
    }
}

impl TextModel {
    pub fn chance(&self, len: usize) -> f64 {
        self.chances[len.min(32)]
    }

    /// Seeds of this length match `factor` times as often as was expected. Longer ones are taken to
    /// do the same, and shorter ones can't be rarer.
    pub fn raise(&mut self, len: usize, factor: f64) {
        self.chances[len..].iter_mut().for_each(|chance| *chance = (*chance * factor).min(1.0));
        let least = self.chances[len];
        self.chances[..len].iter_mut().for_each(|chance| *chance = chance.max(least));
    }
}
