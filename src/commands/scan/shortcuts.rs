//! Scans that give owned hits, and tell of no warnings.

use std::ops::ControlFlow;

use super::command::Scan;
use crate::{Hit, HitRef, Index, Input, MatrixHit, MatrixScanner, Result, Scanner};

fn visit_all(scan: Scan, mut visit: impl FnMut(HitRef) + Send) -> Result<()> {
    scan.try_for_each(|hit| {
        visit(hit);
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(())
}

impl Scanner {
    /// Streams files on the threads of the current rayon pool, and calls `visit` with each hit, by
    /// input and record and then as [`Scanner::find`] orders them. [`Scan`] also tells of warnings,
    /// such as that a file may be truncated.
    ///
    /// ```
    /// use dnasift::{Input, Motif, Scanner};
    ///
    /// let scanner = Scanner::builder().merge_palindromes(true).build(&[Motif::new("GAATTC")?])?;
    /// let mut starts = Vec::new();
    /// scanner.scan(&[Input::path("data/lambda.fa")], |hit| starts.push(hit.range().start + 1))?;
    /// assert_eq!(starts, [21226, 26104, 31747, 39168, 44972]);
    /// # Ok::<(), dnasift::Error>(())
    /// ```
    pub fn scan(&self, inputs: &[Input], mut visit: impl FnMut(Hit) + Send) -> Result<()> {
        visit_all(Scan::new(self, inputs), |hit| visit(hit.to_hit()))
    }
}

impl MatrixScanner {
    /// Streams files on the threads of the current rayon pool, and calls `visit` with each hit in
    /// order. [`Scan::matrices`] also tells of warnings.
    pub fn scan(&self, inputs: &[Input], mut visit: impl FnMut(MatrixHit) + Send) -> Result<()> {
        visit_all(Scan::matrices(self, inputs), |hit| MatrixHit::of(&hit).into_iter().for_each(&mut visit))
    }
}

impl Index {
    /// Calls `visit` with the hits that [`Scanner::scan`] finds in the indexed inputs, in the same order.
    pub fn query(&self, scanner: &Scanner, mut visit: impl FnMut(Hit) + Send) -> Result<()> {
        visit_all(Scan::new(scanner, self), |hit| visit(hit.to_hit()))
    }
}
