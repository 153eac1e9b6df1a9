//! The NEON back end, for 64-bit ARM: a vector is four registers.

use std::arch::aarch64::*;
use std::array::from_fn;

use super::{BYTES, Backend};

/// The whole program is compiled with these instructions, so nothing is detected.
#[derive(Clone, Copy)]
pub struct Neon;

/// Shifts each word toward bit 63, or for a negative count toward bit 0. A count of 64 gives zero.
#[inline(always)]
fn shift(a: [uint8x16_t; 4], bits: i64) -> [uint8x16_t; 4] {
    // SAFETY: this module is only compiled for targets with NEON.
    from_fn(|i| unsafe { vreinterpretq_u8_u64(vshlq_u64(vreinterpretq_u64_u8(a[i]), vdupq_n_s64(bits))) })
}

impl Backend for Neon {
    type Vector = [uint8x16_t; 4];
    const REGISTERS: usize = 8;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::Vector {
        let bytes = &bytes[..BYTES];
        // SAFETY: the target has NEON, and the slice holds the bytes accessed.
        from_fn(|i| unsafe { vld1q_u8(bytes[16 * i..].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, a: Self::Vector, bytes: &mut [u8]) {
        for (quarter, register) in bytes[..BYTES].chunks_exact_mut(16).zip(a) {
            // SAFETY: the target has NEON, and the slice holds the bytes accessed.
            unsafe { vst1q_u8(quarter.as_mut_ptr(), register) }
        }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        // SAFETY: this module is only compiled for targets with NEON.
        unsafe { [vdupq_n_u8(byte); 4] }
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Self::Vector {
        // SAFETY: the target has NEON, and the array holds the bytes accessed.
        unsafe { [vld1q_u8(entries.as_ptr()); 4] }
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: this module is only compiled for targets with NEON.
        from_fn(|i| unsafe { vandq_u8(a[i], b[i]) })
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: this module is only compiled for targets with NEON.
        from_fn(|i| unsafe { vorrq_u8(a[i], b[i]) })
    }

    #[inline(always)]
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: this module is only compiled for targets with NEON.
        from_fn(|i| unsafe { veorq_u8(a[i], b[i]) })
    }

    #[inline(always)]
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: this module is only compiled for targets with NEON.
        from_fn(|i| unsafe { vbicq_u8(a[i], b[i]) })
    }

    #[inline(always)]
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: this module is only compiled for targets with NEON.
        from_fn(|i| unsafe { vqaddq_u8(a[i], b[i]) })
    }

    /// NEON gives zero for any index over 15, so the three bits below the top one are cleared.
    #[inline(always)]
    fn lookup(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector {
        // SAFETY: this module is only compiled for targets with NEON.
        from_fn(|i| unsafe { vqtbl1q_u8(table[i], vandq_u8(indices[i], vdupq_n_u8(0x8f))) })
    }

    #[inline(always)]
    fn shift_up(self, a: Self::Vector, bits: u32) -> Self::Vector {
        shift(a, bits.into())
    }

    #[inline(always)]
    fn shift_down(self, a: Self::Vector, bits: u32) -> Self::Vector {
        shift(a, -i64::from(bits))
    }

    /// NEON has no instruction for this. Each byte with its top bit set becomes the bit of its place
    /// among eight, and three rounds of pairwise sums join each eight into one byte.
    #[inline(always)]
    fn top_bits(self, a: Self::Vector) -> u64 {
        // SAFETY: this module is only compiled for targets with NEON.
        unsafe {
            let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let bits = a.map(|register| vandq_u8(vcltzq_s8(vreinterpretq_s8_u8(register)), places));
            let fours = vpaddq_u8(vpaddq_u8(bits[0], bits[1]), vpaddq_u8(bits[2], bits[3]));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }

    #[inline(always)]
    fn is_zero(self, a: Self::Vector) -> bool {
        // SAFETY: this module is only compiled for targets with NEON.
        unsafe { vmaxvq_u32(vreinterpretq_u32_u8(vorrq_u8(vorrq_u8(a[0], a[1]), vorrq_u8(a[2], a[3])))) == 0 }
    }
}
