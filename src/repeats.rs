//! Repeated DNA. Only A, C, G and T take part: any other letter, and a record's end, ends a repeat.

pub mod interspersed;
pub mod kmers;
pub mod mask;
pub mod maximal;
pub mod tandem;

#[cfg(test)]
mod inexact_tests;
#[cfg(test)]
mod tests;
