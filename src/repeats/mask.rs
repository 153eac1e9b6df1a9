//! Which bases of a reference are repeats, and FASTA that shows them.

mod marks;
mod writer;

pub use marks::RepeatMarks;
pub use writer::{MaskWriter, fasta_of};
