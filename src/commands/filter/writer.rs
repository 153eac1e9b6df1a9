//! Writing the records that are kept, and the rest.

use super::marked::MarkedRecord;
use crate::input::Stream;
use crate::output::Destination;
use crate::{Error, Result};

pub struct RecordWriter<'a, 'b> {
    stream: &'a Stream,
    invert: bool,
    /// An output for each file of mates, or just one; then as many for the rest, if that is wanted.
    outputs: &'a mut [Destination<'b>],
    files: usize,
    /// For each output, the first input that it has a record of.
    first_inputs: Vec<Option<u32>>,
    pub kept: u64,
}

impl<'a, 'b> RecordWriter<'a, 'b> {
    pub fn new(stream: &'a Stream, invert: bool, outputs: &'a mut [Destination<'b>], files: usize) -> Self {
        Self { stream, invert, first_inputs: vec![None; outputs.len()], outputs, files, kept: 0 }
    }

    /// Writes a record, or mates, each with its input. They stay together.
    pub fn write(&mut self, records: &[(u32, MarkedRecord)]) -> Result<()> {
        let is_kept = records.iter().any(|(_, record)| record.holds_motif) != self.invert;
        self.kept += if is_kept { records.len() as u64 } else { 0 };
        for (mate, &(input, record)) in records.iter().enumerate() {
            let output = mate % self.files + if is_kept { 0 } else { self.files };
            if output < self.outputs.len() {
                self.admit(output, input)?;
                self.outputs[output].write(record.text)?;
                if !matches!(record.text.last(), Some(b'\n' | b'\r')) {
                    self.outputs[output].write(b"\n")?;
                }
            }
        }
        Ok(())
    }

    /// An output has one format.
    fn admit(&mut self, output: usize, input: u32) -> Result<()> {
        let first = *self.first_inputs[output].get_or_insert(input);
        let [format, own] = [first, input].map(|input| self.stream.format_of(input).name);
        if first != input && format != own {
            let cause = format!("one output can't hold both {format} and {own}; filter this file on its own");
            return Err(Error::input(self.stream.inputs[input as usize].name(), cause));
        }
        Ok(())
    }
}
