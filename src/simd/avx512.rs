//! The AVX-512 back end. It needs no VBMI.

use std::arch::x86_64::*;

use super::{BYTES, Backend, Kernel};

/// Proof that the CPU has avx512f, avx512bw, avx512vl, bmi1, bmi2, lzcnt, popcnt.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<K: Kernel>(backend: Avx512, kernel: K) -> K::Output {
            kernel.run(backend)
        }
        // SAFETY: `self` exists, so `detect` found these features.
        unsafe { enabled(self, kernel) }
    }
}

impl Backend for Avx512 {
    type Vector = __m512i;
    const REGISTERS: usize = 32;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::Vector {
        let at = bytes[..BYTES].as_ptr();
        // SAFETY: `self` proves the instructions, and the slice holds the bytes accessed.
        unsafe { _mm512_loadu_si512(at.cast()) }
    }

    #[inline(always)]
    fn store(self, a: Self::Vector, bytes: &mut [u8]) {
        let at = bytes[..BYTES].as_mut_ptr();
        // SAFETY: `self` proves the instructions, and the slice holds the bytes accessed.
        unsafe { _mm512_storeu_si512(at.cast(), a) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Self::Vector {
        // SAFETY: `self` proves the instructions, and the slice holds the bytes accessed.
        unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(entries.as_ptr().cast())) }
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn lookup(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_shuffle_epi8(a, b) }
    }

    #[inline(always)]
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_adds_epu8(a, b) }
    }

    #[inline(always)]
    fn shift_up(self, a: Self::Vector, bits: u32) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_sllv_epi64(a, _mm512_set1_epi64(bits.into())) }
    }

    #[inline(always)]
    fn shift_down(self, a: Self::Vector, bits: u32) -> Self::Vector {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_srlv_epi64(a, _mm512_set1_epi64(bits.into())) }
    }

    #[inline(always)]
    fn top_bits(self, a: Self::Vector) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_movepi8_mask(a) }
    }

    #[inline(always)]
    fn is_zero(self, a: Self::Vector) -> bool {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_test_epi64_mask(a, a) == 0 }
    }
}
