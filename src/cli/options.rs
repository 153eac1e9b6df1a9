//! Groups of options that several subcommands share.

mod hits;
mod motifs;
mod outputs;
mod sequences;
mod values;

pub use hits::HitOptions;
pub use motifs::MotifOptions;
pub use outputs::{ReportOptions, TableOptions};
pub use sequences::SequenceOptions;
pub use values::{MemoryOption, algorithms, choice, repeat_strands, strands};
