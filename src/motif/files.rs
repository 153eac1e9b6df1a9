//! Pattern files: FASTA, one motif a line, or a table.

mod cells;
mod columns;
mod entry;
mod fasta;
mod header;
mod list;
mod names;
mod pairs;
mod reader;
mod sheet;
mod table;

pub use reader::MotifReader;

#[cfg(test)]
mod tests;
