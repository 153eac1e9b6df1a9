//! Letters and their codes.
//!
//! A code is the set of bases that a letter may be: bit 0 is A, then C, G and T. So N is 15, and
//! X, which is no base, is 0. A motif's letter, a *class*, is coded the same way.

pub const X: u8 = 0;
pub const N: u8 = 15;
/// What [`code`] gives for a byte that is no sequence letter.
pub const INVALID: u8 = 0x80;

/// The letter of each code.
pub const LETTERS: &[u8; 16] = b"XACMGRSVTWYHKDBN";
/// The letter of each code's complement.
const COMPLEMENTS: &[u8; 16] = b"XTGKCYSBAWRDMHVN";

const CODES: [u8; 256] = {
    let mut codes = [INVALID; 256];
    let mut code = 0;
    while code < 16 {
        codes[LETTERS[code] as usize] = code as u8;
        codes[LETTERS[code].to_ascii_lowercase() as usize] = code as u8;
        code += 1;
    }
    codes[b'U' as usize] = codes[b'T' as usize];
    codes[b'u' as usize] = codes[b'T' as usize];
    codes[b'-' as usize] = X;
    codes[b'.' as usize] = X;
    codes[b'*' as usize] = X;
    codes
};

#[inline]
pub const fn code(letter: u8) -> u8 {
    CODES[letter as usize]
}

/// The codes of any bytes, reading what is no sequence letter as X.
pub fn lenient_codes(letters: &[u8]) -> impl Iterator<Item = u8> {
    letters.iter().map(|&letter| code(letter) & N)
}

#[inline]
pub fn complement(code: u8) -> u8 {
    code.reverse_bits() >> 4
}

/// Whether a code is exactly one of A, C, G and T.
#[inline]
pub fn is_plain(code: u8) -> bool {
    (0x116_u16 >> (code & N)) & 1 != 0
}

/// The 2-bit value of a plain code: A is 0, then C, G and T.
#[inline]
pub fn two_bit(code: u8) -> u8 {
    (code >> 1).wrapping_sub(code >> 3) & 3
}

/// Appends the letters of `codes`, or of their reverse complement.
#[inline]
pub fn spell(codes: &[u8], reverse: bool, letters: &mut Vec<u8>) {
    if reverse {
        letters.extend(codes.iter().rev().map(|&code| COMPLEMENTS[usize::from(code & N)]));
    } else {
        letters.extend(codes.iter().map(|&code| LETTERS[usize::from(code & N)]));
    }
}

/// When an ambiguous base of the sequence, such as N or R, matches a motif's letter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// When the motif allows every base that it may be.
    #[default]
    Certain,
    /// When the motif allows any base that it may be.
    Possible,
    /// It never matches.
    Never,
}

impl Ambiguity {
    #[inline]
    pub(crate) fn accepts(self, class: u8, code: u8) -> bool {
        code & class != 0
            && match self {
                Self::Certain => code & !class == 0,
                Self::Possible => true,
                Self::Never => is_plain(code),
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn complements_agree_with_bio() {
        for (value, &letter) in (0..).zip(LETTERS) {
            assert_eq!(code(letter), value);
            let expected = bio::alphabets::dna::complement(letter);
            assert_eq!(LETTERS[usize::from(complement(value))], expected);
            assert_eq!(COMPLEMENTS[usize::from(value)], expected);
            assert_eq!(is_plain(value), b"ACGT".contains(&letter));
        }
        assert_eq!(b"ACGTu".map(|letter| two_bit(code(letter))), [0, 1, 2, 3, 3]);
    }
}
