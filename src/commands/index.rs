//! Building an index.

use std::path::Path;

use super::files::check_files;
use crate::input::Stream;
use crate::output::Destination;
use crate::{IndexBuilder, Input, Monitor, Output, Result};

impl IndexBuilder {
    /// Indexes the inputs on the threads of the current rayon pool. The file at `path` appears
    /// whole or not at all, and may not be one of the inputs.
    pub fn build(&self, inputs: &[Input], path: impl AsRef<Path>) -> Result<()> {
        self.write(inputs, Output::path(path), &Monitor::new())
    }

    /// As [`IndexBuilder::build`], to any output and with a monitor. An index is never compressed.
    pub fn write(&self, inputs: &[Input], output: Output, monitor: &Monitor) -> Result<()> {
        let stream = Stream::new(inputs, monitor)?;
        check_files(inputs, &[&output])?;
        let mut out = Destination::uncompressed(output)?;
        self.write_sections(&stream, &mut out)?;
        monitor.check()?;
        Destination::finish_all(vec![out])
    }
}
