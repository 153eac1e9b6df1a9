//! The native half of the Python package. `python/dnasift` is its typed and documented face.

mod batches;
mod commands;
mod errors;
mod finders;
mod job;
mod keywords;
mod scanner;
mod searched;

#[path = "../../src"]
mod program {
    pub mod cli;
}

use std::ffi::OsString;

use program::cli;
use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: dnasift::process::GuardedAllocator = dnasift::process::GuardedAllocator;

/// Runs the `dnasift` command, and gives its exit status.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| cli::program::main(&arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<batches::Batches>()?;
    module.add_class::<searched::OpenIndex>()?;
    module.add_class::<job::Job>()?;
    module.add_class::<scanner::SequenceScanner>()?;
    module.add_function(wrap_pyfunction!(commands::start, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
