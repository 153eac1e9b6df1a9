//! A table that goes to the caller's code, as values and not as text.

use super::rearrange::CELL_END;
use super::schema::{Column, ColumnKind};
use crate::Result;

/// Takes the rows of a [`Table`](crate::Table), in order. An error ends the run.
///
/// ```
/// use dnasift::{Digest, Enzyme, Input, Table, TableVisitor, Value};
///
/// struct Lengths<'a>(&'a mut Vec<u64>);
///
/// impl TableVisitor for Lengths<'_> {
///     fn row(&mut self, cells: &[Value]) -> dnasift::Result<()> {
///         if let [_, _, _, Value::Integer(length), ..] = cells {
///             self.0.push(*length);
///         }
///         Ok(())
///     }
/// }
///
/// let mut lengths = Vec::new();
/// let (enzymes, inputs) = ([Enzyme::built_in("EcoRI")?], [Input::path("data/lambda.fa")]);
/// Digest::new(&enzymes, &inputs).write(Table::visited_by(Lengths(&mut lengths)))?;
/// assert_eq!(lengths, [21226, 4878, 5643, 7421, 5804, 3530]);
/// # Ok::<(), dnasift::Error>(())
/// ```
pub trait TableVisitor: Send {
    /// Called once before any row, also if there is none.
    fn start(&mut self, columns: &[Column]) -> Result<()> {
        let _ = columns;
        Ok(())
    }

    /// Called with a value for each column.
    fn row(&mut self, cells: &[Value]) -> Result<()>;
}

/// One cell. It has the value that CSV would show, so positions count from 1 and scores are rounded.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Of a [`ColumnKind::Text`].
    Text(&'a str),
    /// Of a [`ColumnKind::Integer`].
    Integer(u64),
    /// Of a [`ColumnKind::Real`].
    Real(f64),
}

/// Visits whole rows, whose cells workers have written with a [`CELL_END`] after each.
pub fn visit_rows(rows: &[u8], columns: &[Column], visitor: &mut dyn TableVisitor) -> Result<()> {
    // Checking the cells' UTF-8 all at once is much faster than one by one.
    let text: Vec<u8> = rows.iter().map(|&byte| if byte == CELL_END { b',' } else { byte }).collect();
    let text = str::from_utf8(&text).expect("cells are UTF-8");
    let (mut cells, mut start) = (Vec::with_capacity(columns.len()), 0);
    // Cells are too short for memchr to pay.
    while let Some(length) = rows[start..].iter().position(|&byte| byte == CELL_END) {
        let end = start + length;
        let cell = &text[start..end];
        cells.push(match columns[cells.len()].kind {
            ColumnKind::Text => Value::Text(cell),
            ColumnKind::Integer => {
                Value::Integer(cell.parse().expect("the cell was written from an integer"))
            }
            ColumnKind::Real => Value::Real(cell.parse().expect("the cell was written from a number")),
        });
        if cells.len() == columns.len() {
            visitor.row(&cells)?;
            cells.clear();
        }
        start = end + 1;
    }
    Ok(())
}
