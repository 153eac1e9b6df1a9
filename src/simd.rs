//! Vectors of 64 bytes on four instruction sets, chosen at run time.
//!
//! A [`Kernel`] is safe code written once over [`Backend`]. A value of a back end exists only if
//! the CPU has its instructions, which is what makes the back end's methods safe to call.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
mod transpose;

use std::sync::OnceLock;

pub use transpose::transpose;

use crate::{Error, Result};

/// The bytes in a vector.
pub const BYTES: usize = 64;
/// The 64-bit words in a vector.
pub const WORDS: usize = 8;

/// The operations of one instruction set. Loads and stores use the start of their slice.
pub trait Backend: Copy {
    type Vector: Copy;

    /// Whether [`Backend::lookup`] is one instruction. Kernels take another way where it is not.
    const SHUFFLES: bool = true;

    /// The vectors that fit the registers at once.
    const REGISTERS: usize;

    fn load(self, bytes: &[u8]) -> Self::Vector;
    fn store(self, vector: Self::Vector, bytes: &mut [u8]);
    fn splat(self, byte: u8) -> Self::Vector;
    /// A table for [`Backend::lookup`].
    fn table(self, entries: &[u8; 16]) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts each word toward bit 63, by 0 to 64 bits.
    fn shift_up(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// Shifts each word toward bit 0, by 0 to 63 bits.
    fn shift_down(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// For each byte, the table's entry at its low four bits, or zero if its top bit is set.
    fn lookup(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// Adds bytes, stopping at 255.
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top bit of each byte.
    fn top_bits(self, a: Self::Vector) -> u64;
    fn is_zero(self, a: Self::Vector) -> bool;

    #[inline(always)]
    fn not(self, a: Self::Vector) -> Self::Vector {
        self.xor(a, self.splat(0xff))
    }

    /// The bits of `a` that `b` lacks.
    #[inline(always)]
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.and(a, self.not(b))
    }

    #[inline(always)]
    fn load_words(self, words: &[u64]) -> Self::Vector {
        self.load(bytemuck::cast_slice(&words[..WORDS]))
    }

    #[inline(always)]
    fn store_words(self, vector: Self::Vector, words: &mut [u64]) {
        self.store(vector, bytemuck::cast_slice_mut(&mut words[..WORDS]));
    }

    /// The 512 bits of a bit-plane that start `shift` (0 to 63) bits into word `word`.
    #[inline(always)]
    fn load_bits(self, plane: &[u64], word: usize, shift: u32) -> Self::Vector {
        let words = &plane[word..word + WORDS + 1];
        let low = self.shift_down(self.load_words(words), shift);
        self.or(low, self.shift_up(self.load_words(&words[1..]), 64 - shift))
    }
}

/// A loop to compile for each instruction set. Mark `run` `#[inline(always)]`, and keep vector
/// operations out of closures, or they are compiled without the instruction set.
pub trait Kernel {
    type Output;

    fn run<B: Backend>(self, backend: B) -> Self::Output;
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub enum Simd {
    /// The portable code.
    Scalar,
    /// Four registers of 16 bytes.
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    Neon,
    /// Two registers of 32 bytes.
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    /// One register of 64 bytes.
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

/// By the width of their registers.
const NAMES: [&str; 4] = ["scalar", "neon", "avx2", "avx512"];

impl Simd {
    /// Every instruction set of this CPU, the narrowest first.
    pub fn available() -> Vec<Self> {
        let all = [
            Some(Self::Scalar),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Some(Self::Neon),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512),
        ];
        all.into_iter().map_while(|simd| simd).collect()
    }

    /// The widest instruction set that the CPU has and `DNASIFT_SIMD` allows.
    pub fn from_env() -> Result<Self> {
        let cap = std::env::var_os("DNASIFT_SIMD").unwrap_or_default();
        let cap = cap.to_string_lossy().to_lowercase();
        let allowed = match NAMES.iter().position(|&name| name == cap) {
            Some(level) => level + 1,
            None if cap.is_empty() => NAMES.len(),
            None => {
                return Err(Error::request(format_args!(
                    "DNASIFT_SIMD is '{cap}'; set it to scalar, neon, avx2 or avx512"
                )));
            }
        };
        let mut usable = Self::available().into_iter().filter(|simd| simd.level() < allowed);
        Ok(usable.next_back().unwrap_or(Self::Scalar))
    }

    /// As [`Simd::from_env`], decided once. An unknown cap gives the portable code.
    pub fn chosen() -> Self {
        static CHOSEN: OnceLock<Simd> = OnceLock::new();
        *CHOSEN.get_or_init(|| Self::from_env().unwrap_or(Self::Scalar))
    }

    /// The place among the [`NAMES`].
    fn level(self) -> usize {
        match self {
            Self::Scalar => 0,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => 1,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => 2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => 3,
        }
    }

    /// The bytes of one register.
    pub fn register_bytes(self) -> usize {
        8 << self.level()
    }

    /// The name that `DNASIFT_SIMD` takes.
    pub fn name(self) -> &'static str {
        NAMES[self.level()]
    }

    /// Runs the kernel as compiled for this instruction set.
    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Scalar => kernel.run(portable::Portable),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => kernel.run(neon::Neon),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(backend) => backend.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(backend) => backend.run(kernel),
        }
    }

    /// Runs plain code as compiled for this instruction set, which lets the compiler vectorise its
    /// loops, and count and shift bits in one instruction. Mark the closure `#[inline(always)]`.
    #[inline]
    pub fn run_plain<T>(self, work: impl FnOnce() -> T) -> T {
        struct Plain<F>(F);

        impl<T, F: FnOnce() -> T> Kernel for Plain<F> {
            type Output = T;

            #[inline(always)]
            fn run<B: Backend>(self, _: B) -> T {
                self.0()
            }
        }
        self.run(Plain(work))
    }
}

/// The name of the instruction set that searches use. It fails if the variable `DNASIFT_SIMD`, which
/// caps that, has an unknown value; searches then use the portable code.
pub fn instruction_set() -> Result<&'static str> {
    Simd::from_env().map(Simd::name)
}

/// Asks for `items[index]` to be brought into the cache. The index may be out of bounds.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults, whatever its address.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, whatever its address, and changes no register or memory.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}

#[cfg(test)]
mod tests {
    use super::*;

    struct EveryOperation<'a>(&'a [u8], u32);

    impl Kernel for EveryOperation<'_> {
        type Output = (Vec<u8>, u64, bool, bool);

        #[inline(always)]
        fn run<B: Backend>(self, b: B) -> Self::Output {
            let (x, y) = (b.load(self.0), b.load(&self.0[BYTES..]));
            let results = [
                b.and(x, y),
                b.or(x, b.splat(5)),
                b.xor(x, y),
                b.and_not(x, y),
                b.shift_up(x, self.1 + 1),
                b.shift_down(x, self.1),
                b.lookup(b.table(self.0[..16].try_into().unwrap()), y),
                b.saturating_add(x, y),
            ];
            let mut bytes = vec![0; results.len() * BYTES];
            for (result, place) in results.into_iter().zip(bytes.chunks_mut(BYTES)) {
                b.store(result, place);
            }
            (bytes, b.top_bits(x), b.is_zero(x), b.is_zero(b.xor(x, x)))
        }
    }

    #[test]
    #[cfg(target_arch = "aarch64")]
    fn arm_has_neon() {
        assert_eq!(Simd::available().last().unwrap().name(), "neon");
    }

    #[test]
    fn every_back_end_computes_what_the_portable_one_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for shift in 0..64 {
            let bytes: Vec<u8> = (0..2 * BYTES).map(|_| rng.u8(..)).collect();
            let expected = Simd::Scalar.run(EveryOperation(&bytes, shift));
            let top = (0..64).map(|i| u64::from(bytes[i] >> 7) << i).sum::<u64>();
            assert_eq!((expected.1, expected.2, expected.3), (top, false, true));
            for simd in Simd::available() {
                assert_eq!(simd.run(EveryOperation(&bytes, shift)), expected);
            }
        }
    }
}
