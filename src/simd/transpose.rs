//! Turning rows of bits into columns.

use super::Backend;

/// Transposes eight matrices of 64 × 64 bits at once, one in each word of the vectors: bit `c` of
/// row `r` becomes bit `r` of row `c`. Each step swaps the corners of squares half as large.
#[inline(always)]
pub fn transpose<B: Backend>(b: B, rows: &mut [[u64; 8]; 64]) {
    const STEPS: [(usize, u64); 6] = [
        (32, 0x0000_0000_ffff_ffff),
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    for (half, left_columns) in STEPS {
        let mask = b.load_words(&[left_columns; 8]);
        for square in rows.chunks_exact_mut(2 * half) {
            let (top, bottom) = square.split_at_mut(half);
            for (top, bottom) in top.iter_mut().zip(bottom) {
                let (upper, lower) = (b.load_words(top), b.load_words(bottom));
                let differences = b.and(b.xor(b.shift_down(upper, half as u32), lower), mask);
                b.store_words(b.xor(upper, b.shift_up(differences, half as u32)), top);
                b.store_words(b.xor(lower, differences), bottom);
            }
        }
    }
}
