//! Following a run from block to block, and holding back the runs that must come after it.

use super::detect::Findings;
use super::repeat::TandemRepeat;
use crate::spool::Spool;
use crate::{Error, Result};

#[derive(Default)]
pub struct Joiner {
    open: Option<OpenRun>,
}

struct OpenRun {
    run: TandemRepeat,
    /// The runs that start inside it: each its start, end and period, then its unit.
    held: Spool,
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
                Some(open) => open.hold(&run)?,
                None if is_open => self.open = Some(OpenRun { run, held: Spool::default(), count: 0 }),
                None => visit(run)?,
            }
        }
        Ok(())
    }
}

impl OpenRun {
    fn hold(&mut self, run: &TandemRepeat) -> Result<()> {
        self.count += 1;
        self.held.push(bytemuck::bytes_of(&[run.range.start, run.range.end, run.period() as u64]))?;
        self.held.push(run.unit.as_bytes())
    }

    fn release(mut self, visit: &mut impl FnMut(TandemRepeat) -> Result<()>) -> Result<()> {
        visit(self.run.clone())?;
        self.held.read(|held| {
            for _ in 0..self.count {
                let mut numbers = [0_u64; 3];
                held.read_exact(bytemuck::bytes_of_mut(&mut numbers)).map_err(Error::scratch)?;
                let [start, end, period] = numbers;
                let unit = std::io::read_to_string(std::io::Read::take(&mut *held, period))
                    .map_err(Error::scratch)?;
                visit(TandemRepeat { range: start..end, unit, ..self.run.clone() })?;
            }
            Ok(())
        })
    }
}
