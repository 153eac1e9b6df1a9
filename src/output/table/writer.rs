//! Taking formatted rows in order.

use super::format::Format;
use super::landmarks::Landmarks;
use super::row::RowFormatter;
use super::schema::Column;
use super::visitor::{TableVisitor, visit_rows};
use crate::Result;
use crate::output::destination::Destination;

pub enum TableWriter<'a, 'b> {
    Text(&'a mut Destination<'b>),
    Gff3(&'a mut Destination<'b>, Landmarks),
    Visitor(&'a mut dyn TableVisitor, &'a [Column]),
}

impl<'a, 'b> TableWriter<'a, 'b> {
    pub fn start(formatter: &RowFormatter, out: &'a mut Destination<'b>) -> Result<Self> {
        out.write(formatter.header().as_bytes())?;
        Ok(if formatter.format() == Some(Format::Gff3) {
            Self::Gff3(out, Landmarks::default())
        } else {
            Self::Text(out)
        })
    }

    pub fn start_visits(formatter: &'a RowFormatter, visitor: &'a mut dyn TableVisitor) -> Result<Self> {
        visitor.start(formatter.columns())?;
        Ok(Self::Visitor(visitor, formatter.columns()))
    }

    /// Writes whole rows.
    pub fn write(&mut self, rows: &[u8]) -> Result<()> {
        match self {
            Self::Text(out) => out.write(rows),
            Self::Gff3(out, landmarks) => landmarks.write(rows, out),
            Self::Visitor(visitor, columns) => visit_rows(rows, columns, *visitor),
        }
    }

    /// Writes the rows in a buffer, and empties it.
    pub fn drain(&mut self, rows: &mut Vec<u8>) -> Result<()> {
        self.write(rows.drain(..).as_slice())
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Gff3(out, mut landmarks) => landmarks.release(out),
            Self::Text(_) | Self::Visitor(..) => Ok(()),
        }
    }
}
