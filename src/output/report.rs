//! The report: one HTML page with no script and no outside resource. Every list on it is capped,
//! so its size does not grow with the input.

mod cut_map;
mod gel;
mod logo;
mod page;
mod plot;
mod svg;
mod words;

pub use page::page;
