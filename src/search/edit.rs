//! Hits with insertions and deletions.
//!
//! Exact pieces, or the [`kernel`], point to windows. In each, the [`aligner`] finds the ends of
//! the stretches within the allowed edits, and looks [`backward`] from there for their starts. The
//! rule in [`rows`] picks one stretch a site.

mod aligner;
mod backward;
mod kernel;
mod rows;

pub use aligner::{Aligner, EditScratch, EditedSearch};
pub use kernel::{EditKernel, EditProbe, KernelScratch};
