//! Reading motifs and matrices, with warnings.

use super::{file, matrix};
use crate::{Input, Matrix, Monitor, Motif, Result};

/// Reads pattern files.
#[derive(Clone, Debug)]
pub struct MotifReader {
    monitor: Monitor,
}

impl MotifReader {
    /// A reader that gives its warnings to `monitor`.
    pub fn new(monitor: &Monitor) -> Self {
        Self { monitor: monitor.clone() }
    }

    /// What a file holds.
    pub fn read(&self, input: &Input) -> Result<Vec<Motif>> {
        file::read(input, &self.monitor)
    }
}

/// Reads matrix files.
#[derive(Clone, Debug)]
pub struct MatrixReader {
    monitor: Monitor,
}

impl MatrixReader {
    /// A reader that gives its warnings to `monitor`.
    pub fn new(monitor: &Monitor) -> Self {
        Self { monitor: monitor.clone() }
    }

    /// What a file holds.
    pub fn read(&self, input: &Input) -> Result<Vec<Matrix>> {
        matrix::read(input, &self.monitor)
    }
}
