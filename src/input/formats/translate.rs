//! Letters to codes, 64 at a time.

use crate::dna::alphabet::{self, INVALID, N, X};
use crate::simd::{BYTES, Backend, Kernel, Simd};

#[derive(Clone, Copy)]
pub struct Translator {
    pub simd: Simd,
    pub skip_lowercase: bool,
}

/// How far a translation got.
#[derive(Default)]
pub struct Translated {
    pub read: usize,
    pub written: usize,
    pub lines: u64,
}

impl Translator {
    /// Translates sequence letters and passes over LF and CRLF, up to the first other byte.
    /// `codes` needs room for all of `text`; what it holds past the codes written is unspecified.
    pub fn run(self, text: &[u8], codes: &mut [u8]) -> Translated {
        self.simd.run(Translate { text, codes, skip_lowercase: self.skip_lowercase })
    }
}

struct Translate<'a> {
    text: &'a [u8],
    codes: &'a mut [u8],
    skip_lowercase: bool,
}

impl Kernel for Translate<'_> {
    type Output = Translated;

    #[inline(always)]
    fn run<B: Backend>(self, b: B) -> Translated {
        let Self { text, codes, skip_lowercase } = self;
        let tables = LetterTables::new(b, skip_lowercase);
        let (mut read, mut written, mut lines) = (0, 0, 0);
        // The width of the last line. Most lines are as wide as the one before, and a branch on
        // that lets the next load start before this vector's result is known.
        let mut width = 0;
        loop {
            while let Some(letters) = text.get(read..read + BYTES) {
                let out = &mut codes[written..written + BYTES];
                let others = match B::SHUFFLES {
                    true => tables.translate(b, letters, out),
                    false => common_letters(b, letters, out, skip_lowercase),
                };
                if others == 0 {
                    (read, written) = (read + BYTES, written + BYTES);
                } else if others << (63 - width) == 1 << 63 && letters[width] == b'\n' {
                    (read, written, lines) = (read + width + 1, written + width, lines + 1);
                } else {
                    width = others.trailing_zeros() as usize;
                    (read, written) = (read + width, written + width);
                    break;
                }
            }
            match text[read..] {
                [b'\n', ..] => (read, lines) = (read + 1, lines + 1),
                [b'\r', b'\n', ..] => (read, lines) = (read + 2, lines + 1),
                [letter, ..] if alphabet::code(letter) != INVALID => {
                    let masked = skip_lowercase && letter.is_ascii_lowercase();
                    codes[written] = if masked { X } else { alphabet::code(letter) };
                    (read, written) = (read + 1, written + 1);
                }
                _ => return Translated { read, written, lines },
            }
        }
    }
}

/// Look-up tables for the letters of the alphabet, which all lie in 0x40..0x80.
struct LetterTables<B: Backend> {
    /// The codes of `@` to `O`, and of `P` to `_`, by the low four bits.
    first: B::Vector,
    second: B::Vector,
    /// By the high four bits: `INVALID` outside the letters, and the code bits to keep.
    outside: B::Vector,
    kept: B::Vector,
}

impl<B: Backend> LetterTables<B> {
    #[inline(always)]
    fn new(b: B, skip_lowercase: bool) -> Self {
        const fn codes_from(first: u8) -> [u8; 16] {
            let (mut codes, mut i) = ([0; 16], 0);
            while i < 16 {
                codes[i] = alphabet::code(first + i as u8);
                i += 1;
            }
            codes
        }
        let (mut outside, mut kept) = ([INVALID; 16], [N; 16]);
        outside[4..8].fill(0);
        kept[6..8].fill(if skip_lowercase { X } else { N });
        Self {
            first: b.table(&const { codes_from(b'@') }),
            second: b.table(&const { codes_from(b'P') }),
            outside: b.table(&outside),
            kept: b.table(&kept),
        }
    }

    /// Writes the codes of 64 bytes, and marks the bytes that have none.
    #[inline(always)]
    fn translate(&self, b: B, letters: &[u8], out: &mut [u8]) -> u64 {
        let letters = b.load(letters);
        let low = b.and(letters, b.splat(0x1f));
        let high = b.and(b.shift_down(letters, 4), b.splat(0x0f));
        // Adding 0x70 carries bit 4 into the top bit, which makes a look-up give zero.
        let first = b.lookup(self.first, b.saturating_add(low, b.splat(0x70)));
        let second = b.lookup(self.second, b.saturating_add(b.xor(low, b.splat(0x10)), b.splat(0x70)));
        let codes = b.or(first, second);
        b.store(b.and(codes, b.lookup(self.kept, high)), out);
        b.top_bits(b.or(codes, b.lookup(self.outside, high)))
    }
}

/// As [`LetterTables::translate`] for A, C, G, T and N alone, by comparisons that compilers vectorise.
#[inline(always)]
fn common_letters<B: Backend>(b: B, letters: &[u8], out: &mut [u8], skip_lowercase: bool) -> u64 {
    let all_if = |condition: bool| u8::from(condition).wrapping_neg();
    let case_bit = if skip_lowercase { 0x20 } else { 0 };
    let mut others = [0; BYTES];
    for ((other, code), &letter) in others.iter_mut().zip(out).zip(letters) {
        let is = |upper: u8| all_if(letter & !0x20 == upper) & alphabet::code(upper);
        let found = is(b'A') | is(b'C') | is(b'G') | is(b'T') | is(b'N');
        *code = found & all_if(letter & case_bit == 0);
        *other = all_if(found == 0);
    }
    b.top_bits(b.load(&others))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_offset_translates_or_stops() {
        for simd in Simd::available() {
            for (byte, at) in (0..=255).flat_map(|byte| [0, 31, 32, 63, 64, 140].map(|at| (byte, at))) {
                let mut text = b"ACGTnacgtN".repeat(15);
                text[at] = byte;
                for skip_lowercase in [false, true] {
                    let mut codes = vec![0xff; text.len()];
                    let done = Translator { simd, skip_lowercase }.run(&text, &mut codes);
                    let expected: Vec<u8> = (text.iter().filter(|&&letter| letter != b'\n'))
                        .take_while(|&&letter| alphabet::code(letter) != INVALID)
                        .map(
                            |&l| if skip_lowercase && l.is_ascii_lowercase() { X } else { alphabet::code(l) },
                        )
                        .collect();
                    assert_eq!(codes[..done.written], expected, "{byte} at {at}");
                    assert_eq!(done.lines, u64::from(byte == b'\n'));
                }
            }
        }
    }
}
