//! `repeats mask`.

use super::run::{Run, run_options};
use crate::index::PackedReference;
use crate::input::Stream;
use crate::output::Coverage;
use crate::repeats::mask::{MaskWriter, RepeatMarks, fasta_of};
use crate::spool::Spool;
use crate::{Input, InterspersedFinder, Output, Result, Summary};

/// A kind of repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RepeatKind {
    /// Arrays of a unit, perfect or not.
    Tandem,
    /// Stretches that have similar copies elsewhere.
    Interspersed,
}

/// Writes FASTA with its repeats in lower case, and all else in upper case.
///
/// ```
/// use dnasift::{Input, InterspersedFinder, Mask, Output};
///
/// let inputs = [Input::bytes("contig", format!(">c one\nttgc{}TTGC\n", "CAG".repeat(12)))];
/// let mut masked = Vec::new();
/// Mask::new(&InterspersedFinder::new(), &inputs).write(Output::writer("masked", &mut masked))?;
/// assert_eq!(masked, format!(">c one\nTTGC{}TTGC\n", "cag".repeat(12)).as_bytes());
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Mask<'a> {
    finder: &'a InterspersedFinder,
    is_hard: bool,
    only: Option<RepeatKind>,
    run: Run<'a>,
}

impl<'a> Mask<'a> {
    /// A soft mask of both kinds of repeat, in all the inputs together.
    pub fn new(finder: &'a InterspersedFinder, inputs: &'a [Input]) -> Self {
        Self { finder, is_hard: false, only: None, run: Run::new("repeats mask", inputs.into()) }
    }

    run_options!();

    /// Writes N in place of each repeated base.
    pub fn hard(mut self, hard: bool) -> Self {
        self.is_hard = hard;
        self
    }

    /// Masks only one kind.
    pub fn only(mut self, kind: RepeatKind) -> Self {
        self.only = Some(kind);
        self
    }

    /// Writes the records, with the headers and the lines that they had.
    pub fn write(mut self, output: Output<'a>) -> Result<Summary> {
        if let "csv" | "tsv" | "bed" | "gff" | "gff3" | "jsonl" = &output.content_ending()[..] {
            self.run.monitor.warn(format_args!("{} gets FASTA, whatever its name says", output.name()));
        }
        self.run.write(vec![output], |run, outputs| {
            let (stream, mut held) = (Stream::new(run.sequences.files(), &run.monitor)?, Spool::default());
            let read = self.finder.read(&stream, Some(fasta_of), |text| held.push(text))?;
            let (reference, mut marks) = (read.packed(), RepeatMarks::new(read.len));
            if self.only != Some(RepeatKind::Tandem) {
                self.finder.search(reference, &run.monitor, |bases, _| {
                    marks.mark(bases);
                    Ok(())
                })?;
            }
            if self.only != Some(RepeatKind::Interspersed) {
                marks.mark_tandem(reference, &run.monitor)?;
            }
            run.monitor.stage("writing")?;
            let (mut writer, mut masked) = (MaskWriter::new(&marks, self.is_hard), Vec::new());
            held.push(b"\n")?;
            held.drain(|text| {
                writer.write(text, &mut masked);
                outputs[0].write(masked.drain(..).as_slice())
            })?;
            Ok(summary(reference, &marks))
        })
    }
}

fn summary(reference: PackedReference, marks: &RepeatMarks) -> Summary {
    let mut coverage = Coverage::default();
    for bases in marks.within(0..reference.text.limit) {
        let (record, start) = reference.catalog.place(bases.start);
        coverage.add(record.number, record.id, start..start + bases.len() as u64);
        coverage.reach(record.length);
    }
    let figures = [("repeated_bases", coverage.bases)];
    Summary { coverage: coverage.finish(), ..Summary::new(reference.totals(), &figures) }
}
