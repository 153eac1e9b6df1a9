//! The alphabet and the forms that sequence takes in memory.

pub mod alphabet;
mod block;
mod cutter;
pub mod packed;
mod planes;
pub mod rolling;
mod strand;
pub mod text;

pub use alphabet::Ambiguity;
pub use block::{Block, Span, Totals};
pub use cutter::{Circles, Cutter, Record, Shape};
pub use planes::{Planes, set_bits};
pub use strand::{Strand, Strands};
