//! The AVX2 back end: a vector is two registers.

use std::arch::x86_64::*;

use super::{BYTES, Backend, Kernel};

/// Proof that the CPU has avx2, bmi1, bmi2, lzcnt, popcnt.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<K: Kernel>(backend: Avx2, kernel: K) -> K::Output {
            kernel.run(backend)
        }
        // SAFETY: `self` exists, so `detect` found these features.
        unsafe { enabled(self, kernel) }
    }
}

impl Backend for Avx2 {
    type Vector = [__m256i; 2];
    const REGISTERS: usize = 8;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::Vector {
        let at = bytes[..BYTES].as_ptr();
        // SAFETY: `self` proves the instructions, and the slice holds the bytes accessed.
        unsafe { [_mm256_loadu_si256(at.cast()), _mm256_loadu_si256(at.add(32).cast())] }
    }

    #[inline(always)]
    fn store(self, a: Self::Vector, bytes: &mut [u8]) {
        let at = bytes[..BYTES].as_mut_ptr();
        // SAFETY: `self` proves the instructions, and the slice holds the bytes accessed.
        unsafe {
            _mm256_storeu_si256(at.cast(), a[0]);
            _mm256_storeu_si256(at.add(32).cast(), a[1]);
        }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_set1_epi8(byte as i8); 2] }
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Self::Vector {
        // SAFETY: `self` proves the instructions, and the slice holds the bytes accessed.
        unsafe { [_mm256_broadcastsi128_si256(_mm_loadu_si128(entries.as_ptr().cast())); 2] }
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_xor_si256(a[0], b[0]), _mm256_xor_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn lookup(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_shuffle_epi8(a[0], b[0]), _mm256_shuffle_epi8(a[1], b[1])] }
    }

    #[inline(always)]
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_adds_epu8(a[0], b[0]), _mm256_adds_epu8(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_up(self, a: Self::Vector, bits: u32) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let bits = _mm256_set1_epi64x(bits.into());
            [_mm256_sllv_epi64(a[0], bits), _mm256_sllv_epi64(a[1], bits)]
        }
    }

    #[inline(always)]
    fn shift_down(self, a: Self::Vector, bits: u32) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let bits = _mm256_set1_epi64x(bits.into());
            [_mm256_srlv_epi64(a[0], bits), _mm256_srlv_epi64(a[1], bits)]
        }
    }

    #[inline(always)]
    fn top_bits(self, a: Self::Vector) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            u64::from(_mm256_movemask_epi8(a[0]) as u32) | u64::from(_mm256_movemask_epi8(a[1]) as u32) << 32
        }
    }

    #[inline(always)]
    fn is_zero(self, a: Self::Vector) -> bool {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let both = _mm256_or_si256(a[0], a[1]);
            _mm256_testz_si256(both, both) != 0
        }
    }
}
