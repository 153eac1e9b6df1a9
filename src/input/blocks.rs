//! From inputs to blocks. An input's [`reader`] takes chunks on one thread at a time, workers parse
//! them side by side, and each is then [`stitch`]ed to the one before.

mod reader;
mod stitch;
mod stream;

pub use stream::Stream;
