//! What a command searches: files, bytes in memory, or an index.

use std::path::PathBuf;
use std::sync::Arc;

use dnasift::{Index, Input, Sequences};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::raise;
use crate::keywords::Keywords;

#[pyclass(frozen)]
pub struct OpenIndex(Arc<Index>);

/// Runs `work` on a pool of its own. The global one would not survive a `fork`.
fn on_own_pool<T: Send>(py: Python, work: impl FnOnce() -> dnasift::Result<T> + Send) -> PyResult<T> {
    let pool =
        rayon::ThreadPoolBuilder::new().build().map_err(|error| PyOSError::new_err(error.to_string()))?;
    py.detach(|| pool.install(work)).map_err(raise)
}

#[pymethods]
impl OpenIndex {
    #[new]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        Ok(Self(Arc::new(on_own_pool(py, || Index::open(path))?)))
    }

    fn records(&self) -> Vec<(&str, u64)> {
        self.0.records().collect()
    }

    fn verify(&self, py: Python) -> PyResult<()> {
        on_own_pool(py, || self.0.verify())
    }
}

#[derive(FromPyObject)]
enum SequenceFile {
    Memory(String, PyBackedBytes),
    Path(PathBuf),
}

pub enum Searched {
    Inputs(Vec<Input>),
    Index(Arc<Index>),
}

impl Searched {
    pub fn take(keywords: &Keywords) -> PyResult<Self> {
        let skips_lowercase = keywords.flag("skip_lowercase")?;
        let files: Vec<SequenceFile> = keywords.take("files")?.unwrap_or_default();
        let index = match (keywords.take::<Py<OpenIndex>>("index")?, &files[..]) {
            (Some(index), _) => Some(index.get().0.clone()),
            (None, [SequenceFile::Path(path)]) if Index::recognizes(path) => {
                Some(OpenIndex::open(keywords.0.py(), path.clone())?.0)
            }
            (None, _) => None,
        };
        let input = |file| match file {
            SequenceFile::Memory(name, content) => Input::bytes(&name, content),
            SequenceFile::Path(path) => Input::path(path),
        };
        match index {
            Some(_) if skips_lowercase => Err(PyValueError::new_err(
                "an index is searched as it was built; give skip_lowercase to Index.build",
            )),
            Some(index) => Ok(Self::Index(index)),
            None => Ok(Self::Inputs(
                files.into_iter().map(|file| input(file).skip_lowercase(skips_lowercase)).collect(),
            )),
        }
    }

    pub fn sequences(&self) -> Sequences<'_> {
        match self {
            Self::Inputs(inputs) => inputs.into(),
            Self::Index(index) => index.as_ref().into(),
        }
    }

    /// For a command that can't read an index.
    pub fn into_inputs(self) -> PyResult<Vec<Input>> {
        match self {
            Self::Inputs(inputs) => Ok(inputs),
            Self::Index(_) => Err(PyValueError::new_err("this takes sequence files, not an index")),
        }
    }
}
