//! The back end for any CPU: a vector is eight words.

use std::array::from_fn;

use super::{BYTES, Backend, WORDS};

#[derive(Clone, Copy)]
pub struct Portable;

type Bytes = [u8; BYTES];

impl Backend for Portable {
    type Vector = [u64; WORDS];

    const SHUFFLES: bool = false;
    const REGISTERS: usize = 4;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::Vector {
        bytemuck::pod_read_unaligned(&bytes[..BYTES])
    }

    #[inline(always)]
    fn store(self, a: Self::Vector, bytes: &mut [u8]) {
        bytes[..BYTES].copy_from_slice(bytemuck::bytes_of(&a));
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        bytemuck::cast([byte; BYTES])
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Self::Vector {
        bytemuck::cast([*entries; 4])
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i] & b[i])
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        from_fn(|i| a[i] ^ b[i])
    }

    #[inline(always)]
    fn shift_up(self, a: Self::Vector, bits: u32) -> Self::Vector {
        let keep = if bits < 64 { u64::MAX } else { 0 };
        from_fn(|i| a[i].wrapping_shl(bits) & keep)
    }

    #[inline(always)]
    fn shift_down(self, a: Self::Vector, bits: u32) -> Self::Vector {
        from_fn(|i| a[i] >> bits)
    }

    #[inline(always)]
    fn lookup(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector {
        let (table, indices): (Bytes, Bytes) = (bytemuck::cast(table), bytemuck::cast(indices));
        let entry = |i: u8| if i < 128 { table[usize::from(i & 15)] } else { 0 };
        bytemuck::cast(indices.map(entry))
    }

    #[inline(always)]
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let (a, b): (Bytes, Bytes) = (bytemuck::cast(a), bytemuck::cast(b));
        bytemuck::cast::<Bytes, _>(from_fn(|i| a[i].saturating_add(b[i])))
    }

    #[inline(always)]
    fn top_bits(self, a: Self::Vector) -> u64 {
        // The product moves the top bit of byte i to bit 56 + i.
        let gather = |word: u64| (word & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081);
        (0..WORDS).fold(0, |bits, i| bits | (gather(a[i]) >> 56) << (8 * i))
    }

    #[inline(always)]
    fn is_zero(self, a: Self::Vector) -> bool {
        a.iter().fold(0, |any, word| any | word) == 0
    }
}
