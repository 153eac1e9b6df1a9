//! Bringing the mates of two files together.

use std::borrow::Cow;

use super::marked::{MarkedRecord, MarkedRecords};
use crate::dna::text;
use crate::error::excerpt;
use crate::input::{self, Input};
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
        let [first, second] = mates.map(|mate| id_of(mate.text));
        if !are_mates(&first, &second) {
            return Err(self.out_of_step(&format!(
                "'{}' and '{}' are not mates",
                excerpt(&first),
                excerpt(&second)
            )));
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

fn id_of(record: &[u8]) -> Cow<'_, str> {
    text::id(&record[input::line_at(record, 1).0])
}

/// Mates have the same id, or ids like `r7/1` and `r7/2`.
fn are_mates(first: &str, second: &str) -> bool {
    match (first.as_bytes(), second.as_bytes()) {
        ([stem @ .., b'/' | b'.' | b'_' | b':' | b'-', b'1'], [other @ .., _, b'2']) => stem == other,
        _ => first == second,
    }
}
