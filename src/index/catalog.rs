//! What an index knows besides bases: its inputs, its records, and its runs of ambiguous letters.
//!
//! Records lie end to end in one text, with one unused position after each.

use std::ops::Range;

use crate::Monitor;
use crate::dna::alphabet::{N, is_plain};
use crate::dna::{Circles, RecordInfo};

/// Where the record's unused position ends in the text, where its id ends, and its input.
pub type RecordEntry = [u64; 3];
/// Added to the input of a record that its file calls circular.
pub const CIRCULAR: u64 = 1 << 32;
/// A run's start, and its length shifted left by four bits over its code.
pub type RunEntry = [u64; 2];

#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    pub records: &'a [RecordEntry],
    pub ids: &'a [u8],
    pub runs: &'a [RunEntry],
}

/// One byte of flags, then each input's name with a zero byte after it.
pub fn write_settings<'a>(inputs: impl Iterator<Item = &'a str>, skips_lowercase: bool) -> Vec<u8> {
    let names = inputs.flat_map(|name| name.bytes().filter(|&byte| byte != 0).chain([0]));
    [skips_lowercase.into()].into_iter().chain(names).collect()
}

pub fn read_settings(bytes: &[u8]) -> Option<(Vec<String>, bool)> {
    let (&flags, names) = bytes.split_first()?;
    Some((str::from_utf8(names).ok()?.split_terminator('\0').map(str::to_owned).collect(), flags & 1 != 0))
}

pub fn run_entry(run: Range<usize>, code: u8) -> RunEntry {
    [run.start as u64, (run.len() as u64) << 4 | u64::from(code)]
}

pub fn run_of(&[start, rest]: &RunEntry) -> (Range<usize>, u8) {
    (start as usize..start.saturating_add(rest >> 4) as usize, rest as u8 & N)
}

impl<'a> Catalog<'a> {
    /// The text's length, if everything is in order and in bounds. The other methods rely on that.
    pub fn check(&self, inputs: usize) -> Option<usize> {
        let ids = str::from_utf8(self.ids).ok()?;
        self.records.iter().try_fold([0; 3], |last, &[end, id_end, input]| {
            let input = input & !CIRCULAR;
            let rises = end > last[0] && id_end >= last[1] && (last[2]..inputs as u64).contains(&input);
            (rises && end < 1 << 48 && ids.is_char_boundary(id_end as usize)).then_some([end, id_end, input])
        })?;
        let last_run = self.runs().try_fold(0, |last, (run, code)| {
            (run.start >= last && !run.is_empty() && !is_plain(code)).then_some(run.end)
        })?;
        (last_run <= self.end()).then_some(self.end())
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn has_circles(&self) -> bool {
        self.records.iter().any(|[_, _, input]| input & CIRCULAR != 0)
    }

    pub fn end(&self) -> usize {
        self.records.last().map_or(0, |last| last[0] as usize)
    }

    fn before(&self, number: usize) -> RecordEntry {
        number.checked_sub(1).map_or([0; 3], |previous| self.records[previous])
    }

    /// Where a record's bases lie in the text.
    pub fn bases(&self, number: usize) -> Range<usize> {
        self.before(number)[0] as usize..self.records[number][0] as usize - 1
    }

    pub fn record(&self, number: usize) -> RecordInfo<'a> {
        let [_, id_end, input] = self.records[number];
        let id =
            str::from_utf8(&self.ids[self.before(number)[1] as usize..id_end as usize]).unwrap_or_default();
        RecordInfo {
            id,
            number: number as u64,
            input: input as u32,
            length: self.bases(number).len() as u64,
            continues: false,
            circular: input & CIRCULAR != 0,
        }
    }

    /// The record that a position belongs to. Past the end, that is `len()`.
    pub fn number_at(&self, at: usize) -> usize {
        self.records.partition_point(|record| record[0] as usize <= at)
    }

    /// The record of a position in the text, and the position in that record.
    pub fn place(&self, at: usize) -> (RecordInfo<'a>, u64) {
        let number = self.number_at(at);
        (self.record(number), (at - self.bases(number).start) as u64)
    }

    pub fn runs(&self) -> impl Iterator<Item = (Range<usize>, u8)> + use<'a> {
        self.runs.iter().map(run_of)
    }

    pub fn warn_of_unknown_circles(&self, circles: &Circles, monitor: &Monitor) {
        for id in circles.ids.iter().filter(|&id| (0..self.len()).all(|number| self.record(number).id != id))
        {
            monitor.warn(Circles::unknown(id));
        }
    }

    /// The stretches of A, C, G and T, in order.
    pub fn plain_stretches(self) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let (mut runs, mut number, mut start) = (self.runs().map(|(run, _)| run).peekable(), 0, 0);
        let stretches = std::iter::from_fn(move || {
            let end = self.records.get(number)?[0] as usize - 1;
            let stop = runs.next_if(|run| run.start < end).unwrap_or_else(|| {
                number += 1;
                end..end + 1
            });
            Some(std::mem::replace(&mut start, stop.end)..stop.start)
        });
        stretches.filter(|stretch| !stretch.is_empty())
    }

    /// Writes the ambiguous letters over `codes`, which start at `start` of the text.
    pub fn restore(&self, start: usize, codes: &mut [u8]) {
        let end = start + codes.len();
        let first = self.runs.partition_point(|entry| run_of(entry).0.end <= start);
        for (run, code) in self.runs[first..].iter().map(run_of).take_while(|(run, _)| run.start < end) {
            codes[run.start.max(start) - start..run.end.min(end) - start].fill(code);
        }
    }
}
