//! Counting the mismatches of 512 starts at once.

use crate::search::lanes::LaneBits;
use crate::search::matches::Overflow;
use crate::simd::Backend;

/// A loop that is compiled for each way to count.
pub trait CountingLoop<B: Backend> {
    fn run<T: FailureCount<B>>(self, b: B) -> Result<(), Overflow>;
}

/// Runs a loop with the cheapest way to count up to `mismatches`.
#[inline(always)]
pub fn count_up_to<B: Backend>(b: B, mismatches: u32, work: impl CountingLoop<B>) -> Result<(), Overflow> {
    match mismatches {
        0 => work.run::<Levels<B, 1>>(b),
        1 => work.run::<Levels<B, 2>>(b),
        2 => work.run::<Levels<B, 3>>(b),
        3 => work.run::<Levels<B, 4>>(b),
        4 => work.run::<Levels<B, 5>>(b),
        5 => work.run::<Levels<B, 6>>(b),
        6..16 => work.run::<Counters<B, 4>>(b),
        _ => work.run::<Counters<B, 20>>(b),
    }
}

/// Counts the failed tests of each start.
pub trait FailureCount<B: Backend> {
    fn new(b: B, alive: B::Vector, mismatches: u32) -> Self;
    fn add(&mut self, b: B, passes: B::Vector);
    /// The starts that have not failed too many.
    fn alive(&self) -> B::Vector;
}

/// Level `d` holds the starts with at most `d` failures. One operation a level.
struct Levels<B: Backend, const COUNT: usize>([B::Vector; COUNT]);

impl<B: Backend, const COUNT: usize> FailureCount<B> for Levels<B, COUNT> {
    #[inline(always)]
    fn new(_: B, alive: B::Vector, _: u32) -> Self {
        Self([alive; COUNT])
    }

    #[inline(always)]
    fn add(&mut self, b: B, passes: B::Vector) {
        for level in (1..COUNT).rev() {
            self.0[level] = b.or(b.and(self.0[level], passes), self.0[level - 1]);
        }
        self.0[0] = b.and(self.0[0], passes);
    }

    #[inline(always)]
    fn alive(&self) -> B::Vector {
        self.0[COUNT - 1]
    }
}

/// For many mismatches: a binary counter a start, which overflows at one failure too many.
pub struct Counters<B: Backend, const BITS: usize> {
    bits: [B::Vector; BITS],
    alive: B::Vector,
}

impl<B: Backend, const BITS: usize> FailureCount<B> for Counters<B, BITS> {
    #[inline(always)]
    fn new(b: B, alive: B::Vector, mismatches: u32) -> Self {
        let mut bits = [b.splat(0); BITS];
        for (bit, plane) in bits.iter_mut().enumerate() {
            *plane = b.splat(if mismatches >> bit & 1 == 0 { 0xff } else { 0 });
        }
        Self { bits, alive }
    }

    #[inline(always)]
    fn add(&mut self, b: B, passes: B::Vector) {
        let mut carry = b.not(passes);
        for bit in &mut self.bits {
            (*bit, carry) = (b.xor(*bit, carry), b.and(*bit, carry));
        }
        self.alive = b.and_not(self.alive, carry);
    }

    #[inline(always)]
    fn alive(&self) -> B::Vector {
        self.alive
    }
}

impl<B: Backend, const BITS: usize> Counters<B, BITS> {
    /// For each bit of a counter, the starts that may still have a number of failures with that bit.
    #[inline(always)]
    pub fn failures_left(&self, b: B) -> [LaneBits; BITS] {
        let mut left = [LaneBits::default(); BITS];
        for (left, &bit) in left.iter_mut().zip(&self.bits) {
            b.store_words(b.not(bit), left);
        }
        left
    }
}
