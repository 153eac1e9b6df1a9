//! Searching sequences that are in memory.

use std::sync::{Arc, OnceLock};

use dnasift::{Motif, Scanner};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::finders;
use crate::job::{Job, JobPlan};
use crate::keywords::Keywords;

/// A shorter sequence is searched in less time than it takes to get the GIL back.
const WORTH_RELEASING: usize = 10_000;

/// The span, the strand, the motif's name, the distance and the bases.
type PythonHit<'a> = ((u64, u64), String, &'a str, usize, String);

#[pyclass(frozen)]
pub struct SequenceScanner(Arc<OnceLock<(Scanner, Vec<Motif>)>>);

impl SequenceScanner {
    fn search<'a, T: Send>(
        &'a self,
        py: Python,
        bases: usize,
        search: impl FnOnce(&'a (Scanner, Vec<Motif>)) -> T + Send,
    ) -> PyResult<T> {
        let scanner =
            self.0.get().ok_or_else(|| PyRuntimeError::new_err("the scanner has not been built"))?;
        Ok(if bases < WORTH_RELEASING { search(scanner) } else { py.detach(|| search(scanner)) })
    }
}

#[pymethods]
impl SequenceScanner {
    /// A scanner, and the job that builds it.
    #[staticmethod]
    fn start(keywords: Bound<PyDict>) -> PyResult<(Self, Job)> {
        let keywords = Keywords(keywords);
        let (plan, scanner) = (JobPlan::take(&keywords)?, Arc::new(OnceLock::new()));
        let (build, place) = (finders::scanner(&keywords, &plan.monitor)?, scanner.clone());
        keywords.finish()?;
        Ok((Self(scanner), plan.start(move |_| build().map(|built| drop(place.set(built))))?))
    }

    fn find(&self, py: Python, sequence: &[u8]) -> PyResult<Vec<PythonHit<'_>>> {
        self.search(py, sequence.len(), |(scanner, motifs)| {
            let mut hits = Vec::new();
            scanner.searcher().for_each(sequence, |hit| {
                let (range, name) = (hit.range(), motifs[hit.motif()].name());
                hits.push((
                    (range.start, range.end),
                    hit.strand().to_string(),
                    name,
                    hit.distance(),
                    hit.matched().to_owned(),
                ));
            });
            hits
        })
    }

    fn is_match(&self, py: Python, sequence: &[u8]) -> PyResult<bool> {
        self.search(py, sequence.len(), |(scanner, _)| scanner.searcher().is_match(sequence))
    }
}
