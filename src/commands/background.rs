//! The background of a matrix search, from a file.

use crate::dna::alphabet::{code, is_plain, two_bit};
use crate::dna::{Block, BlockShape};
use crate::input::{self, Stream};
use crate::pipeline::{self, MORE, Outbox};
use crate::{Error, Input, MatrixScannerBuilder, Monitor, Result};

/// No background file is larger.
const MAX_MODEL_BYTES: u64 = 16 << 20;

impl MatrixScannerBuilder {
    /// Takes the background from a MEME background file, of which only single bases count, or from
    /// the two strands of some sequences.
    pub fn background_from(self, input: &Input, monitor: &Monitor) -> Result<Self> {
        let input = match input.probe()? {
            None => &input.clone().in_memory()?,
            Some(_) => input,
        };
        let is_small = input.probe()?.is_some_and(|bytes| bytes <= MAX_MODEL_BYTES);
        // What is not text may still be sequences.
        let text =
            is_small.then(|| input::read_text(input, &Monitor::new()).ok()).flatten().unwrap_or_default();
        let frequencies =
            meme_frequencies(&text, input.name()).unwrap_or_else(|| composition(input, monitor))?;
        if frequencies.iter().any(|&frequency| frequency <= 0.0) {
            return Err(Error::input(input.name(), "a background needs some of each of A, C, G and T"));
        }
        Ok(self.background(frequencies))
    }
}

/// `None` unless the text starts with a base and a fraction.
fn meme_frequencies(text: &str, file: &str) -> Option<Result<[f64; 4]>> {
    let entry = |line: &str| {
        let (word, number) = line.split('#').next()?.split_once(char::is_whitespace)?;
        Some((word.bytes().map(code).collect::<Vec<u8>>(), number.trim().parse::<f64>().ok()?))
    };
    let mut lines = input::lines(text).filter(|(_, line)| !line.starts_with('#')).peekable();
    entry(lines.peek()?.1).filter(|(word, frequency)| word.len() == 1 && *frequency < 1.0)?;
    let mut frequencies = [0.0; 4];
    let read = lines.try_for_each(|(number, line)| match entry(line) {
        Some((word, frequency)) if word.iter().all(|&code| code < 16 && is_plain(code)) => {
            if let [base] = word[..] {
                frequencies[usize::from(two_bit(base))] = frequency;
            }
            Ok(())
        }
        _ => Err(Error::at_line(
            file,
            number,
            "a line of a background is a word of A, C, G and T, and its frequency",
        )),
    });
    Some(read.map(|()| frequencies))
}

fn composition(input: &Input, monitor: &Monitor) -> Result<[f64; 4]> {
    let count = |(): &mut (), block: &Block, outbox: &Outbox<[usize; 2]>| {
        let among = |letters: [u8; 2]| {
            let [one, other] = letters.map(code);
            block
                .spans
                .iter()
                .flat_map(|span| &block.codes[span.own.clone()])
                .filter(|&&code| code == one || code == other)
                .count()
        };
        outbox.send([among(*b"AT"), among(*b"CG")])
    };
    let (stream, mut weak, mut strong) = (Stream::new(std::slice::from_ref(input), monitor)?, 0.0, 0.0);
    pipeline::process_blocks(
        &stream,
        &BlockShape::with_context(0, 0),
        &mut pipeline::workers(),
        count,
        |[at, cg]| {
            (weak, strong) = (weak + at as f64, strong + cg as f64);
            MORE
        },
    )?;
    Ok([weak, strong, strong, weak])
}
