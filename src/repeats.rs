//! Repeated DNA. Only A, C, G and T take part: any other letter, and a record's end, ends a repeat.

pub mod kmers;
pub mod maximal;
pub mod tandem;

#[cfg(test)]
mod tests;
