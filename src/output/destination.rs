//! Where output goes. A regular file is written under a hidden name beside its own, and renamed
//! when the whole run has succeeded.

mod background;
mod bgzf;
mod channel;
mod draft;
mod open;
mod output;

pub use draft::abandon_outputs;
pub use open::Destination;
pub use output::Output;
