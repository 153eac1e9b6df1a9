//! The options of a filter, and writing what it keeps.

use super::marked::{MarkedRecords, mark_records};
use super::paired::MateMatcher;
use crate::commands::run::{Run, run_options};
use crate::dna::Totals;
use crate::input::Stream;
use crate::pipeline::MORE;
use crate::{Error, Input, Output, Result, Scanner, Summary};

/// Keeps the records that hold a motif, and writes them as they were read.
///
/// ```
/// use dnasift::{Filter, Input, Motif, Output, Scanner};
///
/// let scanner = Scanner::new(&[Motif::new("GATTACA")?])?;
/// let inputs = [Input::bytes("reads", ">a\nCCCC\n>b\nTGTAATC\n")];
/// let mut kept = Vec::new();
/// Filter::new(&scanner, &inputs).write(Output::writer("kept", &mut kept))?;
/// assert_eq!(kept, b">b\nTGTAATC\n");
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Filter<'a> {
    scanner: &'a Scanner,
    invert: bool,
    run: Run<'a>,
}

impl<'a> Filter<'a> {
    /// A filter that keeps the records in which the scanner finds a hit.
    pub fn new(scanner: &'a Scanner, inputs: &'a [Input]) -> Self {
        Self { scanner, invert: false, run: Run::new("filter", inputs.into()) }
    }

    run_options!();

    /// Keeps the other records instead.
    pub fn invert(mut self, invert: bool) -> Self {
        self.invert = invert;
        self
    }

    /// Writes the records that are kept.
    pub fn write(mut self, output: Output<'a>) -> Result<Summary> {
        self.run.write(vec![output], |run, outputs| {
            self.scanner.explain(&run.monitor);
            let stream = Stream::new(run.sequences.files(), &run.monitor)?;
            let (mut read, mut kept, mut format) = (Totals::default(), 0, None);
            let write = |block: MarkedRecords| {
                read += block.read;
                if block.len() > 0 {
                    let own = stream.format_of(block.input).name;
                    let first = *format.get_or_insert(own);
                    if own != first {
                        let cause = format!(
                            "one output can't hold both {first} and {own}; filter this file on its own"
                        );
                        return Err(Error::input(stream.inputs[block.input as usize].name(), cause));
                    }
                }
                kept += block.len() as u64;
                outputs[0].write(block.text()).and(MORE)
            };
            mark_records(self.scanner, &stream, |holds_motif| holds_motif != self.invert, write)?;
            Ok(Summary::new(read, &[("records_kept", kept)]))
        })
    }

    /// Takes the two inputs for files of mates, and keeps a pair when either mate holds a motif.
    pub fn write_pairs(mut self, first: Output<'a>, second: Output<'a>) -> Result<Summary> {
        let inputs = self.run.sequences.files();
        let mut matcher = match inputs {
            [first, second] if first.name() != second.name() => MateMatcher::new(first, second),
            _ => {
                return Err(Error::request(
                    "--paired takes exactly two different files, as in --paired R1.fq R2.fq",
                ));
            }
        };
        self.run.write(vec![first, second], |run, outputs| {
            self.scanner.explain(&run.monitor);
            let (mut read, mut kept) = (Totals::default(), 0);
            let write = |block: MarkedRecords| {
                read += block.read;
                matcher.take(block, |mates| {
                    if mates.iter().any(|mate| mate.holds_motif) != self.invert {
                        outputs.iter_mut().zip(mates).try_for_each(|(out, mate)| out.write(mate.text))?;
                        kept += 2;
                    }
                    Ok(())
                })
            };
            mark_records(self.scanner, &Stream::in_step(inputs, &run.monitor)?, |_| true, write)?;
            matcher.finish()?;
            Ok(Summary::new(read, &[("records_kept", kept)]))
        })
    }
}
