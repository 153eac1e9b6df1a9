//! The commands: each joins an input, a finder and an output. Nothing else knows all three.

mod background;
mod digest;
mod enzymes;
mod files;
mod filter;
mod index;
mod interspersed;
mod kmers;
mod mask;
mod maximal;
mod pcr;
mod places;
mod run;
mod scan;
mod sequences;
mod tandem;

pub use digest::Digest;
pub use files::check_files;
pub use filter::Filter;
pub use interspersed::Interspersed;
pub use kmers::Kmers;
pub use mask::{Mask, RepeatKind};
pub use maximal::Maximal;
pub use pcr::Pcr;
pub use scan::{CountBy, Scan};
pub use sequences::Sequences;
pub use tandem::Tandem;

#[cfg(test)]
mod pcr_digest_tests;
#[cfg(test)]
mod place_tests;
#[cfg(test)]
mod tests;
