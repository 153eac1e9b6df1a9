//! How long work tells its caller what is happening, since the library never prints.

/// Hears of progress and of things worth a warning.
pub trait Observer: Send + Sync {
    /// A new stage starts, with this many steps if that is known.
    fn stage(&self, _name: &str, _steps: Option<u64>) {}
    /// This many more steps are done. While reading, a step is a byte of the file.
    fn advance(&self, _steps: u64) {}
    fn warn(&self, _message: &str) {}
}

/// An observer that ignores everything.
pub struct Quiet;

impl Observer for Quiet {}
