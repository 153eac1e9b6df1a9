//! Writing results: tables in each format, the summary and the report.

mod counts;

mod escape;
mod format;
pub mod hits;
mod profile;
pub mod repeats;
pub mod report;
mod run;
pub mod summary;
mod table;

pub use format::Format;
pub use run::{Chart, Run};
pub use table::Style;
