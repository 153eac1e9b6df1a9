//! Bringing mates together: those of two files, or of one that is interleaved.

use super::marked::{MarkedRecord, MarkedRecords};
use crate::error::excerpt;
use crate::input::Input;
use crate::pipeline::Flow;
use crate::{Error, ErrorKind, Result};

pub struct MateMatcher<'a> {
    files: [&'a str; 2],
    /// The block of the file that is ahead, and its first record that has no mate yet.
    waiting: Option<(MarkedRecords, usize)>,
    /// The file whose block should come next.
    wanted: usize,
    pairs: u64,
}

impl<'a> MateMatcher<'a> {
    pub fn new(first: &'a Input, second: &'a Input) -> Self {
        Self { files: [first.name(), second.name()], waiting: None, wanted: 0, pairs: 0 }
    }

    /// Visits the pairs that a block completes, and tells which file's block is needed next.
    pub fn take(
        &mut self,
        block: MarkedRecords,
        mut visit: impl FnMut([MarkedRecord; 2]) -> Result<()>,
    ) -> Result<Flow> {
        let side = block.input as usize;
        if side != self.wanted {
            return Err(self.one_has_ended());
        }
        self.waiting = match self.waiting.take() {
            None => Some((block, 0)),
            Some((other, first)) => {
                let count = block.len().min(other.len() - first);
                for index in 0..count {
                    let mut mates = [block.get(index), other.get(first + index)];
                    mates.rotate_left(side);
                    self.check(mates)?;
                    visit(mates)?;
                }
                [(block, count), (other, first + count)].into_iter().find(|(block, used)| *used < block.len())
            }
        };
        self.wanted = self.waiting.as_ref().map_or(0, |(ahead, _)| 1 - ahead.input as usize);
        Ok(Flow::SwitchTo(self.wanted))
    }

    pub fn finish(self) -> Result<()> {
        if self.waiting.is_some() { Err(self.one_has_ended()) } else { Ok(()) }
    }

    fn check(&mut self, mates: [MarkedRecord; 2]) -> Result<()> {
        let [first, second] = mates.map(|mate| mate.id);
        if !are_mates(first, second) {
            return Err(self.out_of_step(&not_mates(first, second)));
        }
        self.pairs += 1;
        Ok(())
    }

    fn one_has_ended(&self) -> Error {
        self.out_of_step(&format!("{} has ended", self.files[self.wanted]))
    }

    fn out_of_step(&self, cause: &str) -> Error {
        let ([first, second], number) = (self.files, self.pairs + 1);
        let message = format!("{first} and {second}, record {number}: the files are out of step: {cause}");
        Error::new(ErrorKind::Input, message)
            .with_place(first, None)
            .with_advice("pair them again, as `seqkit pair` does")
    }
}

/// Pairs the records of one stream, in which mates follow each other.
#[derive(Default)]
pub struct Interleaving {
    /// The block whose last record has no mate yet.
    waiting: Option<MarkedRecords>,
    pairs: u64,
}

impl Interleaving {
    pub fn take(
        &mut self,
        block: MarkedRecords,
        inputs: &[Input],
        mut visit: impl FnMut([MarkedRecord; 2]) -> Result<()>,
    ) -> Result<()> {
        if self.waiting.as_ref().is_some_and(|waiting| waiting.input != block.input) {
            self.finish(inputs)?;
        }
        let waiting = self.waiting.take();
        let mut first = waiting.as_ref().map(|waiting| waiting.get(waiting.len() - 1));
        for record in block.iter() {
            let Some(mate) = first.replace(record) else { continue };
            if !are_mates(mate.id, record.id) {
                return Err(self.error(&inputs[block.input as usize], &not_mates(mate.id, record.id)));
            }
            (first, self.pairs) = (None, self.pairs + 1);
            visit([mate, record])?;
        }
        self.waiting = first.is_some().then_some(block);
        Ok(())
    }

    pub fn finish(&self, inputs: &[Input]) -> Result<()> {
        self.waiting.as_ref().map_or(Ok(()), |block| {
            Err(self.error(&inputs[block.input as usize], "the last record has no mate"))
        })
    }

    fn error(&self, input: &Input, cause: &str) -> Error {
        Error::input(
            input.name(),
            format_args!("pair {}: {cause}, so the file is not interleaved", self.pairs + 1),
        )
    }
}

fn not_mates(first: &str, second: &str) -> String {
    format!("'{}' and '{}' are not mates", excerpt(first), excerpt(second))
}

/// Mates have the same id, or ids like `r7/1` and `r7/2`.
fn are_mates(first: &str, second: &str) -> bool {
    match (first.as_bytes(), second.as_bytes()) {
        ([stem @ .., b'/' | b'.' | b'_' | b':' | b'-', b'1'], [other @ .., _, b'2']) => stem == other,
        _ => first == second,
    }
}
