//! The entries of a sorted run: the gap from the tail before, and a count.
//!
//! A number is its bit length, in a Huffman code, and then its bits below the highest. The code of
//! a gap also says whether the count is 1, as most are, and then no count follows.

use std::io;

use super::bits::{BitReader, BitWriter, MOST_BITS};
use super::huffman::HuffmanCode;

const GAP_SYMBOLS: usize = 2 * 129;
const COUNT_SYMBOLS: usize = 65;
/// More than two codes and their numbers take.
const MOST_BYTES: usize = 32;

/// How often each symbol occurs in a sample of a run.
pub struct EntryCensus {
    gaps: Vec<u64>,
    counts: Vec<u64>,
}

pub struct EntryCode {
    gaps: HuffmanCode,
    counts: HuffmanCode,
}

#[inline(always)]
fn bit_length(number: u128) -> usize {
    (u128::BITS - number.leading_zeros()) as usize
}

#[inline(always)]
fn gap_symbol(gap: u128, count: u64) -> usize {
    2 * bit_length(gap) + usize::from(count > 1)
}

impl EntryCensus {
    pub fn new() -> Self {
        Self { gaps: vec![0; GAP_SYMBOLS], counts: vec![0; COUNT_SYMBOLS] }
    }

    pub fn add(&mut self, gap: u128, count: u64) {
        self.gaps[gap_symbol(gap, count)] += 1;
        self.counts[bit_length((count - 1).into())] += u64::from(count > 1);
    }

    pub fn into_code(self) -> EntryCode {
        EntryCode { gaps: HuffmanCode::new(&self.gaps), counts: HuffmanCode::new(&self.counts) }
    }
}

impl EntryCode {
    #[inline(always)]
    pub fn put(&self, gap: u128, count: u64, out: &mut BitWriter) -> io::Result<()> {
        self.gaps.put(gap_symbol(gap, count), out);
        put_low_bits(gap, out);
        if count > 1 {
            self.counts.put(bit_length((count - 1).into()), out);
            put_low_bits((count - 1).into(), out);
        }
        out.write_if_full()
    }

    #[inline(always)]
    pub fn take(&self, reader: &mut BitReader) -> io::Result<(u128, u64)> {
        reader.prepare(MOST_BYTES)?;
        let symbol = self.gaps.take(reader);
        let gap = take_number(symbol / 2, reader);
        let more = if symbol % 2 == 1 { take_number(self.counts.take(reader), reader) } else { 0 };
        Ok((gap, 1 + more as u64))
    }
}

#[inline(always)]
fn put_low_bits(mut number: u128, out: &mut BitWriter) {
    let mut left = bit_length(number).saturating_sub(1) as u32;
    while left > MOST_BITS {
        out.put(number as u64 & !(u64::MAX << MOST_BITS), MOST_BITS);
        (number, left) = (number >> MOST_BITS, left - MOST_BITS);
    }
    out.put(number as u64 & !(u64::MAX << left), left);
}

#[inline(always)]
fn take_number(bit_length: usize, reader: &mut BitReader) -> u128 {
    let Some(low_bits) = (bit_length as u32).checked_sub(1) else { return 0 };
    if low_bits <= MOST_BITS {
        return (1 << low_bits | reader.take(low_bits)).into();
    }
    let pieces = (0..low_bits).step_by(MOST_BITS as usize);
    pieces.fold(1 << low_bits, |number, done| {
        number | u128::from(reader.take(MOST_BITS.min(low_bits - done))) << done
    })
}
