//! The alphabet and the forms that sequence takes in memory.

pub mod alphabet;
mod block;
mod block_builder;
mod circles;
pub mod packed;
mod planes;
pub mod rolling;
mod strand;
pub mod text;

pub use alphabet::Ambiguity;
pub use block::{Block, Span, Totals};
pub use block_builder::{BlockBuilder, BlockShape, RecordInfo};
pub use circles::Circles;
pub(crate) use circles::circle_options;
pub use planes::{Planes, set_bits};
pub use strand::{Strand, Strands};
