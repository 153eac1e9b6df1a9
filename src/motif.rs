//! What is searched for: motifs, primers, enzymes and weight matrices, and the files that they come in.
//!
//! The readers keep one rule: every line and character is used, is known to carry no data, or is
//! reported. They decide from the whole file, and where two readings remain they name the option
//! that settles it.

mod body;
mod doubts;
mod enzyme;
mod files;
mod matrices;
mod matrix;
mod mistake;
mod parsed;
mod primers;
mod syntax;
mod vendor;

pub use body::Body;
pub use enzyme::Enzyme;
pub use files::MotifReader;
pub use matrices::{MatrixLayout, MatrixReader};
pub use matrix::Matrix;
pub use parsed::{MAX_MOTIFS, MAX_TOTAL_BASES, Motif};
pub use primers::PrimerPair;
