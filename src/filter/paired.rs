//! Filtering two files of mates in step. Each is searched by half of the threads.

use std::borrow::Cow;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{self, Scope};

use super::{copy_record, mark, run_of};
use crate::destination::Destination;
use crate::dna::{Block, Totals, text};
use crate::error::excerpt;
use crate::input::{self, Stream};
use crate::output::Run;
use crate::pipeline::{Flow, MORE};
use crate::{Error, Result, Scanner};

/// The records of a block.
#[derive(Default)]
struct Batch {
    text: Vec<u8>,
    /// Where each record ends in the text, and whether it holds a motif.
    records: Vec<(usize, bool)>,
    read: Totals,
}

/// One file's records, as its search delivers them.
struct Mates<'a> {
    name: &'a str,
    batches: Receiver<Result<Batch>>,
    batch: Batch,
    next: usize,
    read: Totals,
}

impl<'a> Mates<'a> {
    fn start(scope: &'a Scope<'a, '_>, scanner: &'a Scanner, stream: &'a Stream) -> Result<Self> {
        let threads = rayon::current_num_threads().div_ceil(2);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| Error::io("cannot start threads", &std::io::Error::other(error)))?;
        let (sender, batches) = sync_channel(8);
        let gather = |block: &Block, holds_motif: &[bool]| {
            let mut text = Vec::with_capacity(block.text.len() + 1);
            let record = |(index, &holds): (usize, &bool)| {
                copy_record(block, index, &mut text);
                (text.len(), holds)
            };
            let records = holds_motif.iter().enumerate().map(record).collect();
            Batch { text, records, read: block.totals() }
        };
        scope.spawn(move || {
            // A send fails when the other side has given up, with an error of its own.
            let sink = |batch| sender.send(Ok(batch)).map_or(Ok(Flow::Break(())), |()| MORE);
            if let Err(error) = pool.install(|| mark(scanner, stream, gather, sink)) {
                let _ = sender.send(Err(error));
            }
        });
        Ok(Self {
            name: stream.inputs[0].name(),
            batches,
            batch: Batch::default(),
            next: 0,
            read: Totals::default(),
        })
    }

    /// The next record's text, and whether it holds a motif.
    fn next(&mut self) -> Result<Option<(&[u8], bool)>> {
        while self.next == self.batch.records.len() {
            let Ok(batch) = self.batches.recv() else { return Ok(None) };
            (self.batch, self.next) = (batch?, 0);
            self.read += self.batch.read;
        }
        let start = self.next.checked_sub(1).map_or(0, |previous| self.batch.records[previous].0);
        let (end, holds_motif) = self.batch.records[self.next];
        self.next += 1;
        Ok(Some((&self.batch.text[start..end], holds_motif)))
    }
}

fn id_of(record: &[u8]) -> Cow<'_, str> {
    text::id(&record[input::line_at(record, 1).0])
}

/// Whether two ids are the same, but for a final `/1` and `/2` or the like.
fn are_mates(first: &str, second: &str) -> bool {
    match (first.as_bytes(), second.as_bytes()) {
        ([stem @ .., b'/' | b'.' | b'_' | b':' | b'-', b'1'], [other @ .., _, b'2']) => stem == other,
        _ => first == second,
    }
}

/// Writes the pairs of which either mate holds a motif, or with `invert` the others.
pub fn write_pairs(
    scanner: &Scanner,
    stream: &Stream,
    invert: bool,
    outs: [&mut Destination; 2],
) -> Result<Run> {
    let streams = stream.halves();
    thread::scope(|scope| {
        let (mut firsts, mut seconds) =
            (Mates::start(scope, scanner, &streams[0])?, Mates::start(scope, scanner, &streams[1])?);
        let (names, mut kept) = ([firsts.name, seconds.name], 0);
        for number in 1_u64.. {
            let cause = match (firsts.next()?, seconds.next()?) {
                (None, None) => break,
                (Some((first, in_first)), Some((second, in_second)))
                    if are_mates(&id_of(first), &id_of(second)) =>
                {
                    if (in_first || in_second) != invert {
                        outs[0].write(first)?;
                        outs[1].write(second)?;
                        kept += 2;
                    }
                    continue;
                }
                (Some((first, _)), Some((second, _))) => {
                    let [first, second] = [first, second].map(|record| excerpt(&id_of(record)));
                    format!("'{first}' and '{second}' are not mates")
                }
                (first, _) => format!("{} has ended", names[usize::from(first.is_some())]),
            };
            let place = format!("{} and {}, record {number}", names[0], names[1]);
            return Err(Error::input(
                place,
                format!("the files are out of step: {cause}; pair them again, as `seqkit pair` does"),
            ));
        }
        firsts.read += seconds.read;
        Ok(run_of(firsts.read, kept))
    })
}
