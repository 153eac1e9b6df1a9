//! Perfect tandem repeats, streaming. Workers [`detect`] the runs that start in their blocks, and
//! those that leave a block are [`join`]ed in order.

mod detect;
mod finder;
mod join;
mod limits;
mod repeat;

pub use finder::TandemFinder;
pub use repeat::TandemRepeat;
