//! The library's errors as Python's.

use std::error::Error as _;
use std::io;

use dnasift::ErrorKind;
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};

/// A bad request or a malformed file is a `ValueError`, and a failure of the system an `OSError`.
pub fn raise(error: dnasift::Error) -> PyErr {
    let number = error.source().and_then(|source| source.downcast_ref::<io::Error>()?.raw_os_error());
    match (error.kind(), number) {
        // Python picks the subclass, such as `FileNotFoundError`, by the number.
        (ErrorKind::Io, Some(number)) => PyOSError::new_err((number, error.to_string())),
        (ErrorKind::Io, None) => PyOSError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}
