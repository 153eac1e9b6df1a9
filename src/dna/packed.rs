//! Sequence at two bits a base: base `i` is bits `2i` and `2i + 1` of a stream of 64-bit words.

use std::ops::Range;

use super::Planes;
use super::alphabet::two_bit;

/// The bases in a word.
pub const BASES: usize = 32;

/// Replaces `words` with the packed form of `planes`.
///
/// An ambiguous base becomes one of the bases that it may be. N and X become noise, so that a gap
/// in an assembly does not look like a run of A.
#[inline(always)]
pub fn pack(planes: &Planes, words: &mut Vec<u64>) {
    words.resize(2 * planes.words(), 0);
    let mut state = 0_u64;
    for (out, [a, c, g, t]) in words.as_chunks_mut::<2>().0.iter_mut().zip(planes.iter()) {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let blank = (a & c & g & t) | !(a | c | g | t);
        let low = (!a & (c | (t & !g))) | (blank & state);
        let high = (!a & !c & (g | t)) | (blank & state.rotate_left(29));
        *out = [spread(low) | spread(high) << 1, spread(low >> 32) | spread(high >> 32) << 1];
    }
}

/// Moves bit `i` of the low half to bit `2i`.
#[inline(always)]
fn spread(bits: u64) -> u64 {
    let bits = bits & 0xffff_ffff;
    let bits = (bits | bits << 16) & 0x0000_ffff_0000_ffff;
    let bits = (bits | bits << 8) & 0x00ff_00ff_00ff_00ff;
    let bits = (bits | bits << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    let bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
    (bits | bits << 1) & 0x5555_5555_5555_5555
}

/// Packs up to 32 plain codes.
#[inline]
pub fn word(codes: &[u8]) -> u64 {
    let (eights, rest) = codes.as_chunks::<8>();
    let tail = rest.iter().rev().fold(0, |word, &code| word << 2 | u64::from(two_bit(code)));
    eights.iter().rev().fold(tail, |word, &eight| {
        // `two_bit` on eight bytes at once, then the pairs are drawn together.
        let codes = u64::from_le_bytes(eight);
        let bits = (codes >> 1 & 0x0303_0303_0303_0303) | ((codes >> 3 & 0x0101_0101_0101_0101) * 3);
        let bits = (bits | bits >> 6) & 0x000f_000f_000f_000f;
        let bits = (bits | bits >> 12) & 0x0000_00ff_0000_00ff;
        word << 16 | ((bits | bits >> 24) & 0xffff)
    })
}

/// The 64 bits from bit `at` of a stream of words. Past its end they are zero.
#[inline(always)]
pub fn bits_from(words: &[u64], at: usize) -> u64 {
    let (low, high) = match words.get(at / 64..) {
        Some(&[low, high, ..]) => (low, high),
        Some(&[low]) => (low, 0),
        _ => (0, 0),
    };
    ((u128::from(low) | u128::from(high) << 64) >> (at % 64)) as u64
}

/// The 32 bases from base `at`.
#[inline(always)]
pub fn window(words: &[u64], at: usize) -> u64 {
    bits_from(words, 2 * at)
}

/// The most bases that [`agreement`] compares.
pub const STRETCH: usize = 8 * BASES;

/// How many bases agree from a place of each of two streams, up to `most` and to [`STRETCH`].
#[inline(always)]
pub fn agreement(a: (&[u64], usize), b: (&[u64], usize), most: usize) -> usize {
    /// The words of a stretch, with none of the checks that each `window` makes.
    #[inline(always)]
    fn stretch((words, at): (&[u64], usize)) -> [u64; 8] {
        let shift = 2 * (at % BASES);
        match words.get(at / BASES..).and_then(<[u64]>::first_chunk::<9>) {
            Some(words) => std::array::from_fn(|i| words[i] >> shift | words[i + 1] << 1 << (63 - shift)),
            None => std::array::from_fn(|i| window(words, at + i * BASES)),
        }
    }
    let agreeing = |a: u64, b: u64| (a ^ b).trailing_zeros() as usize / 2;
    // Most comparisons end in the first word, and then the next cache line is not needed.
    let first = agreeing(window(a.0, a.1), window(b.0, b.1));
    if first < BASES || most <= BASES {
        return first.min(most);
    }
    let (a, b) = (stretch(a), stretch(b));
    (1..8).find(|&i| a[i] != b[i]).map_or(STRETCH, |i| i * BASES + agreeing(a[i], b[i])).min(most)
}

/// The bits of the first 1 to 32 bases of a word.
#[inline(always)]
pub fn mask(bases: usize) -> u64 {
    u64::MAX >> (64 - 2 * bases)
}

/// A word with its 32 bases in the opposite order.
#[inline(always)]
pub fn reverse(word: u64) -> u64 {
    let word = word.swap_bytes();
    let word = (word >> 4 & 0x0f0f_0f0f_0f0f_0f0f) | (word & 0x0f0f_0f0f_0f0f_0f0f) << 4;
    (word >> 2 & 0x3333_3333_3333_3333) | (word & 0x3333_3333_3333_3333) << 2
}

/// The codes of the four bases of each byte.
const QUADS: [[u8; 4]; 256] = {
    let mut quads = [[0; 4]; 256];
    let mut i = 0;
    while i < 1024 {
        quads[i / 4][i % 4] = 1 << ((i / 4) >> (2 * (i % 4)) & 3);
        i += 1;
    }
    quads
};

/// Appends the codes of a range of bases.
#[inline]
pub fn unpack(words: &[u64], range: Range<usize>, codes: &mut Vec<u8>) {
    let (start, len) = (codes.len(), range.len());
    codes.resize(start + len.next_multiple_of(BASES), 0);
    for (at, codes) in range.step_by(BASES).zip(codes[start..].as_chunks_mut::<BASES>().0) {
        for (quad, byte) in codes.as_chunks_mut().0.iter_mut().zip(window(words, at).to_le_bytes()) {
            *quad = QUADS[usize::from(byte)];
        }
    }
    codes.truncate(start + len);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Simd;

    #[test]
    fn packing_keeps_plain_bases_and_picks_a_member_of_ambiguous_ones() {
        let mut rng = fastrand::Rng::with_seed(3);
        let codes: Vec<u8> =
            (0..300).map(|i| if i < 150 { 1 << rng.u8(..4) } else { rng.u8(1..16) }).collect();
        let (mut planes, mut words, mut unpacked) = (Planes::default(), Vec::new(), Vec::new());
        planes.fill(&codes, Simd::chosen());
        pack(&planes, &mut words);
        unpack(&words, 7..300, &mut unpacked);
        assert_eq!(unpacked.len(), 293);
        assert!(unpacked.iter().zip(&codes[7..]).all(|(base, code)| base & code != 0));
        for (at, len) in (0..100).zip((1..=BASES).cycle()) {
            assert_eq!(window(&words, at) & mask(len), word(&codes[at..at + len]));
        }
        assert_eq!(reverse(word(&[2, 4])) >> 60, word(&[4, 2]));
    }
}
