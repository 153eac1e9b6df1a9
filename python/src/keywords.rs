//! The keywords of a call. They have the names of the command line's options.

use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Each keyword is taken once, so those that are left over are unknown.
pub struct Keywords<'py>(pub Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    /// A keyword's value, unless it is missing or `None`.
    pub fn take<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(name)? else { return Ok(None) };
        self.0.del_item(name)?;
        if value.is_none() {
            return Ok(None);
        }
        value.extract().map(Some).map_err(|error: T::Error| {
            let (error, py): (PyErr, _) = (error.into(), self.0.py());
            let message = format!("{name}: {}", error.value(py));
            match error.is_instance_of::<PyTypeError>(py) {
                true => PyTypeError::new_err(message),
                false => PyValueError::new_err(message),
            }
        })
    }

    pub fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.take(name)?.unwrap_or(false))
    }

    /// The values of an option that can be repeated: one, or a list.
    pub fn list<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Vec<T>> {
        if let Some(one) = self.0.get_item(name)?.filter(|value| value.extract::<T>().is_ok()) {
            self.0.set_item(name, [one])?;
        }
        Ok(self.take(name)?.unwrap_or_default())
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        let Some(given) = self.take::<String>(name)? else { return Ok(None) };
        let known = choices.iter().find(|(word, _)| *word == given).ok_or_else(|| {
            let words: Vec<_> = choices.iter().map(|(word, _)| *word).collect();
            PyValueError::new_err(format!("{name} is '{given}'; give one of {}", words.join(", ")))
        })?;
        Ok(Some(known.1))
    }

    /// Refuses more than one of these keywords, which have not been taken yet.
    pub fn exclude_each_other(&self, names: &[&str]) -> PyResult<()> {
        let is_given = |name: &&&str| matches!(self.0.get_item(name), Ok(Some(value)) if value.is_truthy().unwrap_or(true));
        match names.iter().filter(is_given).collect::<Vec<_>>()[..] {
            [first, second, ..] => {
                Err(PyValueError::new_err(format!("{first} and {second} can't be combined")))
            }
            _ => Ok(()),
        }
    }

    pub fn finish(self) -> PyResult<()> {
        match self.0.keys().iter().next() {
            Some(name) => Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'"))),
            None => Ok(()),
        }
    }
}

/// Gives a builder a value, if there is one.
pub trait WithOptional: Sized {
    fn with<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<B> WithOptional for B {}
