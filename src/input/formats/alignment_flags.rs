//! The flags of SAM and BAM that say which records are reads, and which way round.

use crate::dna::alphabet;

const REVERSED: u16 = 0x10;
const SECONDARY: u16 = 0x100;
const SUPPLEMENTARY: u16 = 0x800;

pub const EQUALS_SIGN: &str = "'=' stands for a base of the reference, which the file does not hold; align or convert the reads without it";

/// Every read has one primary record. The others repeat it, or a part of it.
#[inline]
pub fn is_primary(flags: u16) -> bool {
    flags & (SECONDARY | SUPPLEMENTARY) == 0
}

/// Turns a record's codes into those that were sequenced.
#[inline]
pub fn undo_reversal(flags: u16, codes: &mut [u8]) {
    if flags & REVERSED != 0 {
        codes.reverse();
        codes.iter_mut().for_each(|code| *code = alphabet::complement(*code));
    }
}
