//! Writing results: files that appear whole, tables in each format, the summary and the report.
//! Nothing here searches.

mod destination;
mod gel;
mod profile;
mod report;
mod reports;
mod summary;
mod summary_json;
pub mod table;

pub use destination::{Destination, Output, abandon_outputs};
pub use gel::{CutMap, Gel};
pub use profile::{Coverage, Densities, Histogram};
pub use reports::Reports;
pub use summary::{Chart, MotifTotals, Summary};
