//! Interspersed repeats, with no library.
//!
//! Every word of the reference is counted, and held against what the [`background`] of its shorter
//! words predicts. That gives each cell of a few bases its [`evidence`], and [`segments`] of enough
//! evidence are the repeats.

mod background;
mod evidence;
mod finder;
mod segments;
mod words;

pub use finder::InterspersedFinder;
