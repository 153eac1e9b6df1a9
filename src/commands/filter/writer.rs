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
    /// For each output, the input of its last record.
    last_inputs: Vec<Option<u32>>,
    pub kept: u64,
}

impl<'a, 'b> RecordWriter<'a, 'b> {
    pub fn new(stream: &'a Stream, invert: bool, outputs: &'a mut [Destination<'b>], files: usize) -> Self {
        Self { stream, invert, last_inputs: vec![None; outputs.len()], outputs, files, kept: 0 }
    }

    /// Writes a record, or mates, each with its input. They stay together.
    pub fn write(&mut self, records: &[(u32, MarkedRecord)]) -> Result<()> {
        let is_kept = records.iter().any(|(_, record)| record.holds_motif) != self.invert;
        self.kept += if is_kept { records.len() as u64 } else { 0 };
        for (mate, &(input, record)) in records.iter().enumerate() {
            let output = mate % self.files + if is_kept { 0 } else { self.files };
            if output < self.outputs.len() {
                if self.last_inputs[output] != Some(input) {
                    self.admit(output, input)?;
                    self.warn_of_misleading_name(output, input);
                }
                self.outputs[output].write(record.text)?;
                if !matches!(record.text.last(), Some(b'\n' | b'\r'))
                    && !self.stream.format_of(input).is_binary
                {
                    self.outputs[output].write(b"\n")?;
                }
            }
        }
        Ok(())
    }

    /// Gives the number of records that were kept. An output with none still gets its header.
    pub fn finish(mut self) -> Result<u64> {
        for output in 0..self.outputs.len() {
            if self.last_inputs[output].is_none() && !self.stream.inputs.is_empty() {
                self.admit(output, (output % self.files) as u32)?;
            }
        }
        Ok(self.kept)
    }

    /// An output has one format and one header: those of its first input.
    fn admit(&mut self, output: usize, input: u32) -> Result<()> {
        let own = self.stream.format_of(input);
        let cause = match self.last_inputs[output].replace(input).map(|last| self.stream.format_of(last)) {
            None => {
                if own.is_binary {
                    self.outputs[output].compress();
                }
                return self.outputs[output].write(&own.header);
            }
            Some(last) if last.name != own.name => {
                format!(
                    "one output can't hold both {} and {}; filter this file on its own",
                    last.name, own.name
                )
            }
            Some(last) if last.header != own.header => "its header differs from that of an earlier file; \
                filter it on its own, or pipe the files in with `samtools merge -u -`"
                .to_owned(),
            Some(_) => return Ok(()),
        };
        Err(Error::input(self.stream.inputs[input as usize].name(), cause))
    }

    /// Other programs go by a file's name, and can't read BAM that is called `.fq.gz`.
    fn warn_of_misleading_name(&self, output: usize, input: u32) {
        let (name, format) = (self.outputs[output].name(), self.stream.format_of(input).name);
        let named = match name.trim_end_matches(".gz").rsplit_once('.') {
            Some((_, "fa" | "fasta" | "fna" | "fq" | "fastq")) => &["FASTA", "FASTQ"][..],
            Some((_, "bam")) => &["BAM"],
            Some((_, "sam")) => &["SAM"],
            Some((_, "2bit")) => &[],
            _ => return,
        };
        if !named.contains(&format) {
            let input = self.stream.inputs[input as usize].name();
            self.stream
                .monitor
                .warn(format_args!("{name} gets the records of {input} as {format}, whatever its name says"));
        }
    }
}
