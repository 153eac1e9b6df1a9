//! Rows in Arrow's columns.

use std::sync::Arc;

use arrow_array::builder::{ArrayBuilder, Float64Builder, Int64Builder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::types::{Float64Type, Int64Type};
use arrow_array::{ArrayRef, RecordBatch, RecordBatchIterator};
use dnasift::{Column, ColumnKind, Value};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyList};

/// About the bytes of a batch. That bounds the memory of a stream.
const BATCH_BYTES: usize = 4 << 20;

enum ColumnBuilder {
    Text(LargeStringBuilder),
    /// Signed, so that the difference of two positions is what people expect.
    Integer(Int64Builder),
    Real(Float64Builder),
}

pub struct BatchBuilder {
    columns: Vec<(&'static str, ColumnBuilder)>,
    bytes: usize,
}

impl BatchBuilder {
    pub fn new(columns: &[Column]) -> Self {
        let builder = |kind| match kind {
            ColumnKind::Integer => ColumnBuilder::Integer(Int64Builder::new()),
            ColumnKind::Real => ColumnBuilder::Real(Float64Builder::new()),
            _ => ColumnBuilder::Text(LargeStringBuilder::new()),
        };
        Self { columns: columns.iter().map(|column| (column.name, builder(column.kind))).collect(), bytes: 0 }
    }

    /// Gives the batch that this row fills, if it fills one.
    pub fn push(&mut self, cells: &[Value]) -> Option<RecordBatch> {
        self.bytes += 8 * cells.len();
        for ((_, column), cell) in self.columns.iter_mut().zip(cells) {
            match (column, *cell) {
                (ColumnBuilder::Text(column), Value::Text(text)) => {
                    self.bytes += text.len();
                    column.append_value(text);
                }
                (ColumnBuilder::Integer(column), Value::Integer(number)) => {
                    column.append_value(number as i64)
                }
                (ColumnBuilder::Real(column), Value::Real(number)) => column.append_value(number),
                _ => unreachable!("a cell has the kind of its column"),
            }
        }
        (self.bytes >= BATCH_BYTES).then(|| self.finish())
    }

    /// The next batch is likely to be much like this one, so each column starts with that much room.
    pub fn finish(&mut self) -> RecordBatch {
        self.bytes = 0;
        let finish = |column: &mut ColumnBuilder| -> ArrayRef {
            let room = |used: usize| used + used / 16;
            match column {
                ColumnBuilder::Text(column) => {
                    let next = LargeStringBuilder::with_capacity(
                        room(column.len()),
                        room(column.values_slice().len()),
                    );
                    Arc::new(std::mem::replace(column, next).finish())
                }
                ColumnBuilder::Integer(column) => Arc::new(
                    std::mem::replace(column, Int64Builder::with_capacity(room(column.len()))).finish(),
                ),
                ColumnBuilder::Real(column) => Arc::new(
                    std::mem::replace(column, Float64Builder::with_capacity(room(column.len()))).finish(),
                ),
            }
        };
        let columns = self.columns.iter_mut().map(|(name, column)| (*name, finish(column), false));
        RecordBatch::try_from_iter_with_nullable(columns).expect("the columns are of one length")
    }
}

/// One or more batches with the same columns.
#[pyclass]
pub struct Batches(Vec<RecordBatch>);

impl From<RecordBatch> for Batches {
    fn from(batch: RecordBatch) -> Self {
        Self(vec![batch])
    }
}

#[pymethods]
impl Batches {
    fn extend(&mut self, more: &Self) {
        self.0.extend(more.0.iter().cloned());
    }

    fn names(&self) -> Vec<String> {
        self.0[0].schema().fields().iter().map(|field| field.name().clone()).collect()
    }

    /// The rows of each batch.
    fn lengths(&self) -> Vec<usize> {
        self.0.iter().map(RecordBatch::num_rows).collect()
    }

    /// Some rows of one batch, as a list for each column.
    fn lists<'py>(
        &self,
        py: Python<'py>,
        batch: usize,
        first: usize,
        rows: usize,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        let list =
            |column: &ArrayRef| match (column.as_string_opt::<i64>(), column.as_primitive_opt::<Int64Type>())
            {
                (Some(texts), _) => PyList::new(py, texts),
                (_, Some(integers)) => PyList::new(py, integers),
                _ => PyList::new(py, column.as_primitive::<Float64Type>()),
            };
        self.0[batch].slice(first, rows).columns().iter().map(list).collect()
    }

    /// Arrow's C stream. It shares the columns' memory.
    fn capsule<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let reader = RecordBatchIterator::new(self.0.clone().into_iter().map(Ok), self.0[0].schema());
        PyCapsule::new_with_value(py, FFI_ArrowArrayStream::new(Box::new(reader)), c"arrow_array_stream")
    }
}
