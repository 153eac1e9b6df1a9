//! Following a run from block to block, and holding back the runs that must come after it.

use std::io::{self, BufReader, Read, Seek, Write};

use tempfile::SpooledTempFile;

use super::detect::Findings;
use super::repeat::TandemRepeat;
use crate::{Error, Result};

/// A long array can hold any number of shorter runs, so beyond this they wait in a temporary file.
const HELD_IN_MEMORY: usize = 4 << 20;

#[derive(Default)]
pub struct Joiner {
    open: Option<OpenRun>,
}

struct OpenRun {
    run: TandemRepeat,
    /// The runs that start inside it: each its start, end and period, then its unit.
    held: io::BufWriter<SpooledTempFile>,
    count: u64,
}

impl Joiner {
    /// Takes the next block's findings, and visits the runs that are now whole and due.
    pub fn take(
        &mut self,
        findings: Findings,
        mut visit: impl FnMut(TandemRepeat) -> Result<()>,
    ) -> Result<()> {
        let ended = self.open.take_if(|open| {
            let is_open;
            (open.run.range.end, is_open) = findings.reach[open.run.period() - 1];
            !is_open
        });
        if let Some(open) = ended {
            open.release(&mut visit)?;
        }
        for (run, is_open) in findings.runs {
            match &mut self.open {
                Some(open) => open.hold(&run).map_err(Error::scratch)?,
                None if is_open => {
                    self.open = Some(OpenRun {
                        run,
                        held: io::BufWriter::new(SpooledTempFile::new(HELD_IN_MEMORY)),
                        count: 0,
                    })
                }
                None => visit(run)?,
            }
        }
        Ok(())
    }
}

impl OpenRun {
    fn hold(&mut self, run: &TandemRepeat) -> io::Result<()> {
        self.count += 1;
        self.held.write_all(bytemuck::bytes_of(&[run.range.start, run.range.end, run.period() as u64]))?;
        self.held.write_all(run.unit.as_bytes())
    }

    fn release(self, visit: &mut impl FnMut(TandemRepeat) -> Result<()>) -> Result<()> {
        visit(self.run.clone())?;
        let mut held = self.held.into_inner().map_err(|error| Error::scratch(error.into_error()))?;
        held.rewind().map_err(Error::scratch)?;
        let mut held = BufReader::new(held);
        let mut next = || {
            let (mut numbers, mut unit) = ([0_u64; 3], String::new());
            held.read_exact(bytemuck::bytes_of_mut(&mut numbers))?;
            held.by_ref().take(numbers[2]).read_to_string(&mut unit)?;
            Ok(TandemRepeat { range: numbers[0]..numbers[1], unit, ..self.run.clone() })
        };
        (0..self.count).try_for_each(|_| visit(next().map_err(Error::scratch)?))
    }
}
