//! Groups of options that several subcommands share.

mod circles;
mod hits;
mod motifs;
mod outputs;
mod patterns;
mod sequences;
pub mod values;

pub use circles::CircleOptions;
pub(crate) use circles::with_circles;
pub use hits::{HitOptions, MotifHitOptions};
pub use motifs::{MotifOptions, RareMotifOptions};
pub use outputs::{ReportOptions, TableFormatOptions, TableOptions};
pub use patterns::{ColumnOptions, InOrder};
pub use sequences::SequenceOptions;
pub use values::{AMBIGUITIES, MemoryOption, REPEAT_STRANDS, STRANDS, algorithms, choice, positions};
