//! The options of a filter, and writing what it keeps.

use super::marked::{MarkedRecords, Wanted, mark_records};
use super::paired::{Interleaving, MateMatcher};
use super::writer::RecordWriter;
use crate::commands::places::{Places, Restriction};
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
    is_interleaved: bool,
    places: Places<'a>,
    rest: Vec<Output<'a>>,
    run: Run<'a>,
}

impl<'a> Filter<'a> {
    /// A filter that keeps the records in which the scanner finds a hit.
    pub fn new(scanner: &'a Scanner, inputs: &'a [Input]) -> Self {
        Self {
            scanner,
            invert: false,
            is_interleaved: false,
            places: Places::default(),
            rest: Vec::new(),
            run: Run::new("filter", inputs.into()),
        }
    }

    run_options!();

    /// Keeps the other records instead.
    pub fn invert(mut self, invert: bool) -> Self {
        self.invert = invert;
        self
    }

    /// Looks only from the first position to the last of every record, as [`Scan::within`](crate::Scan::within) does.
    pub fn within(mut self, first: i64, last: i64) -> Self {
        self.places.within = Some((first, last));
        self
    }

    /// Mates follow each other in each input, and a pair is kept when either holds a motif.
    pub fn interleaved(mut self, interleaved: bool) -> Self {
        self.is_interleaved = interleaved;
        self
    }

    /// Where the records that are not kept go. For [`Filter::write_pairs`], call it once for each file.
    pub fn rest(mut self, output: Output<'a>) -> Self {
        self.rest.push(output);
        self
    }

    /// The outputs of the kept records, then those of the rest.
    fn with_rest(&mut self, mut outputs: Vec<Output<'a>>) -> Result<Vec<Output<'a>>> {
        if !self.rest.is_empty() && self.rest.len() != outputs.len() {
            return Err(Error::request("give --rest once, or with --paired twice"));
        }
        outputs.append(&mut self.rest);
        Ok(outputs)
    }

    /// Writes the records that are kept.
    pub fn write(mut self, output: Output<'a>) -> Result<Summary> {
        let (outputs, restriction) =
            (self.with_rest(vec![output])?, Restriction::new(self.places, &self.scanner.shape)?);
        let wanted = match outputs.len() {
            _ if self.is_interleaved => Wanted::AllWithIds,
            1 => Wanted::Marked(!self.invert),
            _ => Wanted::All,
        };
        self.run.write(outputs, |run, outputs| {
            self.scanner.explain(&run.monitor);
            let stream = Stream::new(run.sequences.files(), &run.monitor)?;
            let mut writer = RecordWriter::new(&stream, self.invert, outputs, 1);
            let (mut read, mut mates) = (Totals::default(), Interleaving::default());
            mark_records(self.scanner, &stream, &restriction, wanted, |block| {
                let input = block.input;
                read += block.read;
                match self.is_interleaved {
                    true => mates
                        .take(block, &stream.inputs, |pair| writer.write(&pair.map(|mate| (input, mate)))),
                    false => block.iter().try_for_each(|record| writer.write(&[(input, record)])),
                }
                .and(MORE)
            })?;
            mates.finish(&stream.inputs)?;
            Ok(Summary::new(read, &[("records_kept", writer.finish()?)]))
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
        let (outputs, restriction) =
            (self.with_rest(vec![first, second])?, Restriction::new(self.places, &self.scanner.shape)?);
        self.run.write(outputs, |run, outputs| {
            self.scanner.explain(&run.monitor);
            let stream = Stream::in_step(inputs, &run.monitor)?;
            let (mut read, mut writer) =
                (Totals::default(), RecordWriter::new(&stream, self.invert, outputs, 2));
            mark_records(self.scanner, &stream, &restriction, Wanted::AllWithIds, |block: MarkedRecords| {
                read += block.read;
                matcher.take(block, |[first, second]| writer.write(&[(0, first), (1, second)]))
            })?;
            matcher.finish()?;
            Ok(Summary::new(read, &[("records_kept", writer.finish()?)]))
        })
    }
}
