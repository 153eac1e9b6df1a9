//! Writing results: tables in each format, filtered records, the summary and the report.

mod bgzf;
mod counts;
mod destination;
mod escape;
mod format;
pub mod hits;
mod profile;
pub mod repeats;
pub mod report;
mod run;
pub mod summary;
mod table;

pub use destination::{Destination, abandon_all};
pub use format::Format;
pub use run::{Chart, Run};
pub use table::Style;
