//! `scan`, `query` and `pwm`. Workers [`search()`] and format rows; whatever must see the hits in
//! order is a [`sink`].

mod best;
mod command;
mod counts;
mod held;
mod options;
mod q_values;
mod rows;
mod search;
mod select;
mod shortcuts;
mod sink;
mod sought;
mod totals;

pub use command::Scan;
pub use counts::CountBy;
pub use search::{BatchContent, search};
pub use sink::HitSink;
