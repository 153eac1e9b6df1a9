//! The one table writer. A [`Schema`] names the columns, workers turn cells into text with a
//! [`RowFormatter`], and a [`TableWriter`] takes that text in order.

mod escape;
mod format;
mod landmarks;
mod numbers;
mod options;
mod rearrange;
mod row;
mod schema;
mod visitor;
mod writer;

pub use format::Format;
pub use options::Table;
pub use options::TableTarget;
pub use row::{Escaped, RowContext, RowFormatter};
pub use schema::{Column, ColumnKind};
pub use schema::{Feature, Schema};
pub use visitor::{TableVisitor, Value};
pub use writer::TableWriter;
