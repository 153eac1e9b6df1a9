//! Groups of options that several subcommands share.

mod hits;
mod motifs;
mod outputs;
mod sequences;
mod values;

pub use hits::HitOptions;
pub use motifs::MotifOptions;
pub use outputs::{TableOptions, TotalsOptions};
pub use sequences::SequenceOptions;
pub use values::{MemoryOption, choice, strands};
