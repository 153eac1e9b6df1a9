//! Memory maps.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicU8;

use bytemuck::Pod;
use memmap2::{Advice, Mmap, MmapMut};

use super::allowance::spell_size;
use super::faults::REMEDY;
use crate::{Error, Result};

/// Maps a whole file for reading.
pub fn map_file(file: &File) -> io::Result<Mmap> {
    // SAFETY: a map is sound while nobody writes to the file. dnasift never changes an index in
    // place (a new one is renamed over it), and `Index::open` asks the same of its callers.
    unsafe { Mmap::map(file) }
}

/// How much of a mapped file is about to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reads {
    Few,
    Many,
}

/// Only advice, as is [`read_ahead`]: a refusal changes nothing but the speed.
pub fn expect_reads(map: &Mmap, reads: Reads) {
    let _ = map.advise(if reads == Reads::Few { Advice::Random } else { Advice::Normal });
}

/// Asks for the first `bytes` of a mapped file at once.
pub fn read_ahead(map: &Mmap, bytes: usize) {
    let _ = map.advise_range(Advice::WillNeed, 0, bytes);
}

const HUGE_PAGE: usize = 2 << 20;
/// Beyond this size, small pages overflow the first-level TLB.
const SMALL_ARRAY: usize = 256 << 10;

/// The largest size up to `bytes` at which a [`LargeArray`] takes no more than it holds.
pub fn unrounded(bytes: usize) -> usize {
    (bytes / HUGE_PAGE * HUGE_PAGE).max(bytes.min(SMALL_ARRAY))
}

/// A zeroed array on huge pages where the system gives them: they are far cheaper to touch for
/// the first time, and to read at random. Pages that are never touched take no memory.
pub struct LargeArray<T> {
    map: MmapMut,
    len: usize,
    item: PhantomData<T>,
}

impl<T: Pod> LargeArray<T> {
    pub fn zeroed(len: usize) -> Result<Self> {
        let mut bytes = (len * size_of::<T>()).max(1);
        if bytes > SMALL_ARRAY {
            bytes = bytes.next_multiple_of(HUGE_PAGE);
        }
        let refused = |error| {
            Error::io(format!("cannot take {} of memory", spell_size(bytes as u64)), error)
                .with_advice(REMEDY)
        };
        let map = MmapMut::map_anon(bytes).map_err(refused)?;
        // Only advice: small pages work too.
        #[cfg(target_os = "linux")]
        let _ = map.advise(Advice::HugePage);
        Ok(Self { map, len, item: PhantomData })
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Runs `work` on the array while another thread, if one is idle, gets its pages from the
    /// system and then runs `meanwhile`.
    pub fn fill_beside<A: Send, B: Send>(
        &mut self,
        work: impl FnOnce(&mut [T]) -> A + Send,
        meanwhile: impl FnOnce() -> B + Send,
    ) -> (A, B)
    where
        T: Send,
    {
        let pages = (self.map.as_ptr().addr(), self.map.len());
        let other = || {
            #[cfg(target_os = "linux")]
            // SAFETY: the range is this array's map, which outlives the join. The advice reads and
            // writes none of its bytes, and where it is unknown or fails, nothing happens.
            unsafe {
                libc::madvise(std::ptr::without_provenance_mut(pages.0), pages.1, libc::MADV_POPULATE_WRITE);
            }
            let _ = pages;
            meanwhile()
        };
        rayon::join(|| work(self), other)
    }
}

impl LargeArray<u8> {
    pub fn as_atomic(&mut self) -> &[AtomicU8] {
        let bytes: &mut [u8] = self;
        // SAFETY: an `AtomicU8` has the size and the alignment of a byte, and while the result lives
        // the unique borrow rules out any access that is not atomic.
        unsafe { &*(std::ptr::from_mut(bytes) as *const [AtomicU8]) }
    }
}

impl<T: Pod> Deref for LargeArray<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.map[..self.len * size_of::<T>()])
    }
}

impl<T: Pod> DerefMut for LargeArray<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.map[..self.len * size_of::<T>()])
    }
}
