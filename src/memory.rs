//! Memory from the system: mapped files, large arrays, and how much there is to use.

mod allowance;
mod faults;
mod map;

pub use allowance::{default_allowance, spell_size};
pub use faults::{GuardedAllocator, on_memory_fault, out_of_memory};
pub use map::{LargeArray, Reads, expect_reads, map_file, read_ahead, unrounded};
