//! `filter`: keeping the records that hold a motif, alone or in pairs.

mod command;
mod marked;
mod paired;
mod writer;

pub use command::Filter;
