//! Taking formatted rows in order.

use super::format::Format;
use super::landmarks::Landmarks;
use super::row::RowFormatter;
use crate::Result;
use crate::output::destination::Destination;

pub struct TableWriter<'a, 'b> {
    out: &'a mut Destination<'b>,
    landmarks: Option<Landmarks>,
}

impl<'a, 'b> TableWriter<'a, 'b> {
    pub fn start(formatter: &RowFormatter, out: &'a mut Destination<'b>) -> Result<Self> {
        out.write(formatter.header().as_bytes())?;
        Ok(Self { out, landmarks: (formatter.format() == Format::Gff3).then(Landmarks::default) })
    }

    /// Writes whole rows.
    pub fn write(&mut self, rows: &[u8]) -> Result<()> {
        match &mut self.landmarks {
            Some(landmarks) => landmarks.write(rows, self.out),
            None => self.out.write(rows),
        }
    }

    /// Writes the rows in a buffer, and empties it.
    pub fn drain(&mut self, rows: &mut Vec<u8>) -> Result<()> {
        self.write(rows.drain(..).as_slice())
    }

    pub fn finish(self) -> Result<()> {
        self.landmarks.map_or(Ok(()), |mut landmarks| landmarks.release(self.out))
    }
}
