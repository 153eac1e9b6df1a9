//! The 2-bit rolling value of a k-mer. Its first base is in the highest bits, so values sort as
//! the k-mers do.

use std::ops::{BitAnd, BitOr, Shl, Shr};

use bytemuck::Pod;

use super::alphabet::{is_plain, two_bit};

/// An unsigned integer that holds bases.
pub trait KmerValue:
    Pod
    + Ord
    + Default
    + Send
    + Sync
    + BitOr<Output = Self>
    + BitAnd<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    /// The low bits of `value`.
    fn narrow(value: u128) -> Self;
    fn widen(self) -> u128;
}

macro_rules! word {
    ($($type:ty),*) => {$(
        impl KmerValue for $type {
            #[inline(always)]
            fn narrow(value: u128) -> Self {
                value as Self
            }

            #[inline(always)]
            fn widen(self) -> u128 {
                self as u128
            }
        }
    )*};
}
word!(u32, u64, u128);

/// Calls `visit` with the start of each k-mer of plain bases, its value, and the value of its
/// reverse complement.
#[inline(always)]
pub fn each_kmer<W: KmerValue>(codes: &[u8], k: usize, mut visit: impl FnMut(usize, W, W)) {
    let mask = W::narrow(u128::MAX >> (128 - 2 * k));
    let values: [(W, W); 16] = std::array::from_fn(|code| {
        let base = u128::from(two_bit(code as u8));
        (W::narrow(base), W::narrow((3 - base) << (2 * k - 2)))
    });
    let (mut forward, mut reverse, mut first_end) = (W::default(), W::default(), k - 1);
    for (at, &code) in codes.iter().enumerate() {
        let (base, complement) = values[usize::from(code & 15)];
        forward = (forward << 2 | base) & mask;
        reverse = reverse >> 2 | complement;
        if !is_plain(code) {
            first_end = at + k;
        } else if at >= first_end {
            visit(at + 1 - k, forward, reverse);
        }
    }
}

/// Appends the letters of a k-mer's value.
#[inline]
pub fn spell(value: u128, k: usize, letters: &mut Vec<u8>) {
    const QUADS: [[u8; 4]; 256] = {
        let mut quads = [[0; 4]; 256];
        let mut i = 0;
        while i < 1024 {
            quads[i / 4][i % 4] = b"ACGT"[(i / 4) >> (6 - 2 * (i % 4)) & 3];
            i += 1;
        }
        quads
    };
    let end = letters.len() + k;
    for &byte in &(value << (128 - 2 * k)).to_be_bytes()[..k.div_ceil(4)] {
        letters.extend_from_slice(&QUADS[usize::from(byte)]);
    }
    letters.truncate(end);
}

/// The value of one k-mer of plain codes, and that of its reverse complement.
pub fn values(codes: &[u8]) -> (u128, u128) {
    let append = |value: u128, base: u8| value << 2 | u128::from(base);
    let bases = codes.iter().map(|&code| two_bit(code));
    (bases.clone().fold(0, append), bases.rev().map(|base| 3 - base).fold(0, append))
}
