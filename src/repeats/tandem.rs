//! Tandem repeats, streaming. Both searches start from the bases that equal those a period later
//! ([`shifted`]). Workers [`detect`] the perfect runs that start in their blocks, and those that
//! leave a block are [`join`]ed in order. Arrays whose copies differ are in [`imperfect`].

mod detect;
mod finder;
mod imperfect;
mod join;
mod limits;
mod repeat;
mod shifted;

pub use finder::TandemFinder;
pub use repeat::{TandemRepeat, TandemSink};
