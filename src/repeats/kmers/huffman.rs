//! Huffman codes (1952) that one look-up decodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bits::{BitReader, BitWriter};

const LONGEST: u32 = 11;

pub struct HuffmanCode {
    /// For each symbol, its bits and their number.
    codes: Vec<(u16, u8)>,
    /// For each value of the next [`LONGEST`] bits, the symbol that they start with.
    symbols: Vec<u16>,
}

impl HuffmanCode {
    /// Every symbol gets a code, whatever its frequency. There must be 2 to 1024 of them.
    pub fn new(frequencies: &[u64]) -> Self {
        // Raising the rare symbols' frequencies shortens their codes.
        let mut floor = 1;
        let lengths = loop {
            let lengths = code_lengths(frequencies.iter().map(|&frequency| frequency.max(floor)));
            if lengths.iter().all(|&length| length <= LONGEST) {
                break lengths;
            }
            floor *= 2;
        };
        let mut by_length: Vec<usize> = (0..lengths.len()).collect();
        by_length.sort_by_key(|&symbol| lengths[symbol]);
        let mut code = Self { codes: vec![(0, 0); lengths.len()], symbols: vec![0; 1 << LONGEST] };
        let mut next = 0_u32;
        for symbol in by_length {
            // The stream has a code's first bit lowest.
            let bits = next.reverse_bits() >> (32 - LONGEST);
            code.codes[symbol] = (bits as u16, lengths[symbol] as u8);
            code.symbols[bits as usize..]
                .iter_mut()
                .step_by(1 << lengths[symbol])
                .for_each(|entry| *entry = symbol as u16);
            next += 1 << (LONGEST - lengths[symbol]);
        }
        code
    }

    #[inline(always)]
    pub fn put(&self, symbol: usize, out: &mut BitWriter) {
        let (bits, length) = self.codes[symbol];
        out.put(bits.into(), length.into());
    }

    #[inline(always)]
    pub fn take(&self, reader: &mut BitReader) -> usize {
        let symbol = usize::from(self.symbols[reader.peek(LONGEST) as usize]);
        reader.take(self.codes[symbol].1.into());
        symbol
    }
}

fn code_lengths(frequencies: impl Iterator<Item = u64>) -> Vec<u32> {
    let mut trees: BinaryHeap<_> = frequencies.zip(0..).map(Reverse).collect();
    let mut parents = vec![None; trees.len()];
    let symbols = 0..trees.len();
    while let (Some(Reverse((rarest, first))), Some(Reverse((next, second)))) = (trees.pop(), trees.pop()) {
        let joined: usize = parents.len();
        (parents[first], parents[second]) = (Some(joined), Some(joined));
        parents.push(None);
        trees.push(Reverse((rarest + next, joined)));
    }
    symbols
        .map(|symbol| std::iter::successors(parents[symbol], |&node| parents[node]).count() as u32)
        .collect()
}
