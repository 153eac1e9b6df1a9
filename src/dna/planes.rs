//! Codes as bit-planes: bit `i` of a plane tells one thing about base `i`.

use super::alphabet::Ambiguity;
use crate::simd::{BYTES, Backend, Kernel, Simd, WORDS};

/// One plane for each of the four bits of a code.
#[derive(Default)]
pub struct Planes {
    bits: [Vec<u64>; 4],
}

impl Planes {
    /// Zero words after the last base, so that a shifted vector can be loaded at any base.
    const PADDING: usize = 2 * WORDS + 2;

    pub fn fill(&mut self, codes: &[u8], simd: Simd) {
        let words = codes.len().div_ceil(BYTES);
        for plane in &mut self.bits {
            plane.resize(words + Self::PADDING, 0);
            plane[words..].fill(0);
        }
        simd.run(SplitIntoPlanes { codes, bits: &mut self.bits });
    }

    /// The words of each plane, padding included.
    pub fn words(&self) -> usize {
        self.bits[0].len()
    }

    /// For each word, the bases that may be A, C, G and T.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = [u64; 4]> {
        let [a, c, g, t] = &self.bits;
        a.iter().zip(c).zip(g).zip(t).map(|(((&a, &c), &g), &t)| [a, c, g, t])
    }

    /// Of one word, the bases that may be more than one thing.
    #[inline(always)]
    pub fn ambiguous([a, c, g, t]: [u64; 4]) -> u64 {
        (a & c) | (g & t) | ((a | c) & (g | t))
    }

    /// Of one word, the bases that are A, C, G or T.
    #[inline(always)]
    pub fn plain(word @ [a, c, g, t]: [u64; 4]) -> u64 {
        (a | c | g | t) & !Self::ambiguous(word)
    }

    /// Writes the plane of the bases that `class` accepts.
    #[inline(always)]
    pub fn accepted_by(&self, class: u8, ambiguity: Ambiguity, plane: &mut [u64]) {
        let all_if = |condition| if condition { u64::MAX } else { 0 };
        let allowed = [1, 2, 4, 8].map(|base| all_if(class & base != 0));
        let certain = all_if(ambiguity == Ambiguity::Certain);
        let never = all_if(ambiguity == Ambiguity::Never);
        for (out, word) in plane.iter_mut().zip(self.iter()) {
            let inside = (0..4).fold(0, |any, i| any | (word[i] & allowed[i]));
            let outside = (0..4).fold(0, |any, i| any | (word[i] & !allowed[i]));
            *out = inside & !(outside & certain) & !(Self::ambiguous(word) & never);
        }
    }
}

/// The places of a word's set bits, the lowest first.
#[inline(always)]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

struct SplitIntoPlanes<'a> {
    codes: &'a [u8],
    bits: &'a mut [Vec<u64>; 4],
}

impl Kernel for SplitIntoPlanes<'_> {
    type Output = ();

    #[inline(always)]
    fn run<B: Backend>(self, b: B) {
        let (whole, rest) = self.codes.as_chunks::<BYTES>();
        let mut last = [0; BYTES];
        last[..rest.len()].copy_from_slice(rest);
        let [a, c, g, t] = self.bits.each_mut().map(|plane| &mut plane[..=whole.len()]);
        for word in 0..=whole.len() {
            let codes = b.load(whole.get(word).unwrap_or(&last));
            a[word] = b.top_bits(b.shift_up(codes, 7));
            c[word] = b.top_bits(b.shift_up(codes, 6));
            g[word] = b.top_bits(b.shift_up(codes, 5));
            t[word] = b.top_bits(b.shift_up(codes, 4));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_plane_holds_the_bases_that_the_class_accepts() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut planes = Planes::default();
        for (simd, len) in Simd::available().into_iter().flat_map(|s| [(s, 200), (s, 128), (s, 1)]) {
            let codes: Vec<u8> = (0..len).map(|_| rng.u8(..16)).collect();
            planes.fill(&codes, simd);
            for ambiguity in [Ambiguity::Certain, Ambiguity::Possible, Ambiguity::Never] {
                for class in 1..16 {
                    let mut plane = vec![0; planes.words()];
                    planes.accepted_by(class, ambiguity, &mut plane);
                    for at in 0..64 * plane.len() {
                        let expected = at < len && ambiguity.accepts(class, codes[at]);
                        assert_eq!(plane[at / 64] >> (at % 64) & 1 == 1, expected);
                    }
                }
            }
        }
    }
}
