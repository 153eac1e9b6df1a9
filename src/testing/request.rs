//! Random motifs and options.

use fastrand::Rng;

use super::{pick, reverse_complement, word};
use crate::{Ambiguity, Hit, Motif, Scanner, ScannerBuilder, Strand, Strands};

/// Runs of letters, each with the least and the most Ns that follow it.
pub type Parts = Vec<(Vec<u8>, usize, usize)>;

/// A hit's record, start, end, motif, strand, distance and letters.
pub type HitRow = (u64, u64, u64, usize, Strand, usize, String);

pub fn row(hit: Hit) -> HitRow {
    assert_eq!(hit.seq_id(), format!("r{}", hit.record()));
    (
        hit.record(),
        hit.range().start,
        hit.range().end,
        hit.motif(),
        hit.strand(),
        hit.distance(),
        hit.matched().into(),
    )
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub motifs: Vec<Parts>,
    pub strands: Strands,
    pub merge: bool,
    pub mismatches: usize,
    pub edits: usize,
    pub exact: (usize, usize),
    pub ambiguity: Ambiguity,
    pub circles: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RequestKind {
    Words,
    Mismatches,
    Edits,
}

/// A stretch of a record, often at its edge or over its origin, with a few changes.
fn sample(rng: &mut Rng, records: &[Vec<u8>], len: usize) -> Vec<u8> {
    let record = &records[rng.usize(..records.len())];
    let (anywhere, last) = (rng.usize(..=record.len()), record.len().saturating_sub(len));
    let start = pick(rng, &[0, last, last + len / 2, anywhere, anywhere]);
    let mut letters: Vec<u8> = record.iter().cycle().skip(start).take(len).copied().collect();
    letters.resize(len, b'A');
    letters
        .iter_mut()
        .filter(|letter| !b"ACGT".contains(letter))
        .for_each(|letter| *letter = pick(rng, b"ACGT"));
    match rng.u8(..6) {
        0 => reverse_complement(&letters),
        1 if len.is_multiple_of(2) => {
            [&letters[..len / 2], &reverse_complement(&letters[..len / 2])].concat()
        }
        _ => letters,
    }
}

impl Request {
    pub fn random(rng: &mut Rng, records: &[Vec<u8>], kind: RequestKind) -> Self {
        let lengths: &[usize] = match kind {
            RequestKind::Words => &[1, 2, 3, 4, 6, 8, 12, 20, 31, 32, 33, 63, 64, 65, 150],
            RequestKind::Mismatches => &[2, 4, 6, 8, 12, 20, 31, 32, 33, 63, 64, 65],
            RequestKind::Edits => &[3, 5, 8, 8, 12, 12, 20, 31, 32, 33, 63, 64, 65],
        };
        let count = if kind == RequestKind::Edits { rng.usize(1..3) } else { pick(rng, &[1, 1, 2, 3, 12]) };
        let motifs: Vec<Parts> = (0..count).map(|_| Self::motif(rng, records, lengths, kind)).collect();
        let shortest = motifs
            .iter()
            .map(|parts| parts.iter().map(|part| part.0.len() + part.1).sum::<usize>())
            .min()
            .unwrap();
        let errors = pick(
            rng,
            if kind == RequestKind::Edits { &[1, 1, 2, 2, 3, 5] } else { &[0, 1, 1, 2, 3, 4, 6, 17] },
        )
        .min(shortest - 1);
        let room = motifs.iter().flatten().map(|part| part.0.len()).min().unwrap();
        let mut exact = || if rng.u8(..3) == 0 { rng.usize(..=room) } else { 0 };
        Self {
            exact: (exact(), exact()),
            strands: pick(rng, &[Strands::Both, Strands::Both, Strands::Forward, Strands::Reverse]),
            merge: rng.bool(),
            mismatches: if kind == RequestKind::Mismatches { errors } else { 0 },
            edits: if kind == RequestKind::Edits { errors } else { 0 },
            ambiguity: pick(rng, &[Ambiguity::Certain, Ambiguity::Possible, Ambiguity::Never]),
            circles: (0..records.len()).filter(|_| rng.u8(..3) == 0).collect(),
            motifs,
        }
    }

    fn motif(rng: &mut Rng, records: &[Vec<u8>], lengths: &[usize], kind: RequestKind) -> Parts {
        let len = pick(rng, lengths);
        let mut letters = sample(rng, records, len);
        for _ in 0..if kind == RequestKind::Words { 0 } else { rng.usize(..4) } {
            let at = rng.usize(..letters.len());
            match rng.u8(..4) {
                0 if kind == RequestKind::Edits && at > 1 => drop(letters.remove(at)),
                1 if kind == RequestKind::Edits => letters.insert(at, pick(rng, b"ACGT")),
                _ => letters[at] = word(rng, b"ACGTACGTNNRYSWKMBDHV", 1)[0],
            }
        }
        let mut parts = Vec::new();
        while kind == RequestKind::Mismatches && parts.len() < 2 && letters.len() > 3 && rng.u8(..3) == 0 {
            let kept = rng.usize(1..letters.len() - 1);
            let gap = rng.usize(..(letters.len() - kept).min(9));
            parts.push((letters[..kept].to_vec(), gap.saturating_sub(rng.usize(..3)), gap + rng.usize(1..4)));
            letters.drain(..kept + gap);
        }
        parts.push((letters, 0, 0));
        parts
    }

    pub fn motifs(&self) -> Vec<Motif> {
        let spell = |(letters, min, max): &(Vec<u8>, usize, usize)| {
            String::from_utf8_lossy(letters).into_owned()
                + &if *max > 0 { format!("N{{{min},{max}}}") } else { String::new() }
        };
        self.motifs
            .iter()
            .map(|parts| Motif::new(&parts.iter().map(spell).collect::<String>()).unwrap())
            .collect()
    }

    pub fn builder(&self) -> ScannerBuilder {
        let builder = Scanner::builder()
            .strands(self.strands)
            .merge_palindromes(self.merge)
            .mismatches(self.mismatches)
            .edits(self.edits)
            .exact_5prime(self.exact.0)
            .exact_3prime(self.exact.1)
            .ambiguity(self.ambiguity);
        self.circles.iter().fold(builder, |builder, number| builder.circular_id(&format!("r{number}")))
    }
}
