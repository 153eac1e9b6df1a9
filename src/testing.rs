//! Seeded random input for the property tests, and the oracle that they compare with.

pub mod formats;
pub mod oracle;
pub mod request;

use fastrand::Rng;

use crate::input::Stream;
use crate::{Input, Monitor};

/// Runs a property on each seed, and names the seed that fails. `DNASIFT_TEST_SCALE=50` tries
/// fifty times as many, and `0.1` a tenth.
pub fn for_seeds(count: u64, property: impl Fn(&mut Rng) + Sync) {
    struct Named(u64);
    impl Drop for Named {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the seed was {}", self.0);
            }
        }
    }
    let pools =
        [1, 3, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for seed in 0..scaled(count) {
        let named = Named(seed);
        pools[seed as usize % 3].install(|| property(&mut Rng::with_seed(named.0)));
    }
}

/// The seeds that are run of a property's `count`.
pub fn scaled(count: u64) -> u64 {
    let scale: f64 = std::env::var("DNASIFT_TEST_SCALE").map_or(1.0, |scale| scale.parse().unwrap());
    (count as f64 * scale).ceil() as u64
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn word(rng: &mut Rng, alphabet: &[u8], len: usize) -> Vec<u8> {
    (0..len).map(|_| pick(rng, alphabet)).collect()
}

pub fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    bio::alphabets::dna::revcomp(letters)
}

/// Upper-case records with what real ones have: gaps, ambiguous letters, tandem arrays, direct and
/// inverted copies, and none of these.
pub fn records(rng: &mut Rng, most: usize) -> Vec<Vec<u8>> {
    let alphabet = pick(rng, &[&b"ACGT"[..], b"ACGT", b"ACGT", b"AT", b"AAAAC"]);
    let ambiguous = rng.bool();
    let mut all: Vec<u8> = Vec::new();
    let mut record = |rng: &mut Rng| {
        let len = if rng.u8(..5) == 0 { rng.usize(..8) } else { rng.usize(..most) };
        let start = all.len();
        while all.len() < start + len {
            let (size, period, from) = (rng.usize(1..80), rng.usize(1..9), rng.usize(..=all.len()));
            let earlier = all[from..all.len().min(from + size)].to_vec();
            all.extend(match rng.u8(..12) {
                0 if ambiguous => vec![pick(rng, b"NNXR"); size],
                1 | 2 if ambiguous => word(rng, b"RYSWKMBDHVNX", 1),
                3 => word(rng, alphabet, period).into_iter().cycle().take(2 * size).collect(),
                4 | 5 => earlier,
                6 => reverse_complement(&earlier),
                _ => word(rng, alphabet, size),
            });
        }
        all.truncate(start + len);
        all[start..].to_vec()
    };
    (0..rng.usize(1..5)).map(|_| record(rng)).collect()
}

/// The records as FASTA, with the ids `r0`, `r1` and so on.
pub fn fasta(rng: &mut Rng, records: &[Vec<u8>]) -> Input {
    let (mut text, width) = (Vec::new(), pick(rng, &[7, 60, 64, 10_000]));
    for (number, record) in records.iter().enumerate() {
        text.extend(format!(">r{number} about\n").bytes());
        record.chunks(width).for_each(|line| text.extend([line, b"\n"].concat()));
    }
    Input::bytes("random.fa", text)
}

/// A block size, most often so small that every boundary is crossed.
pub fn block_size(rng: &mut Rng) -> usize {
    pick(rng, &[1, 13, 64, 100, 333, 1 << 17])
}

pub fn stream(inputs: &[Input]) -> Stream {
    Stream::new(inputs, &Monitor::new()).unwrap()
}
