//! Motif search by definition: on letters, with every spacer spelled out and a full dynamic
//! programme at every start. It shares no code with the scanner.

use std::collections::BTreeMap;

use super::request::{HitRow, Parts, Request};
use super::reverse_complement;
use crate::{Ambiguity, Strand, Strands};

/// A stretch's start, end and distance.
pub type Stretch = (i64, i64, usize);

fn bases(letter: u8) -> &'static [u8] {
    let table = "A:A C:C G:G T:T R:AG Y:CT S:CG W:AT K:GT M:AC B:CGT D:AGT H:ACT V:ACG N:ACGT X:";
    &table.split(' ').find(|entry| entry.as_bytes()[0] == letter).unwrap().as_bytes()[2..]
}

/// One motif on one strand of one record.
pub struct NaiveSearch<'a> {
    request: &'a Request,
    record: &'a [u8],
    circular: bool,
    parts: Parts,
    exact: (usize, usize),
    accepts: Vec<[bool; 26]>,
}

impl<'a> NaiveSearch<'a> {
    pub fn new(
        request: &'a Request,
        records: &'a [Vec<u8>],
        record: usize,
        motif: usize,
        reverse: bool,
    ) -> Self {
        let mut accepts = vec![[false; 26]; 26];
        for (class, letter) in
            b"ACGTRYSWKMBDHVN".iter().flat_map(|&class| b"ACGTRYSWKMBDHVN".map(|letter| (class, letter)))
        {
            let mut allowed = bases(letter).iter().map(|base| bases(class).contains(base));
            accepts[usize::from(class - b'A')][usize::from(letter - b'A')] = match request.ambiguity {
                Ambiguity::Possible => allowed.any(|allowed| allowed),
                Ambiguity::Never if bases(letter).len() > 1 => false,
                _ => allowed.all(|allowed| allowed),
            };
        }
        let (parts, (five, three)) = (&request.motifs[motif], request.exact);
        let (parts, exact) =
            if reverse { (reversed(parts), (three, five)) } else { (parts.clone(), (five, three)) };
        Self {
            request,
            record: &records[record],
            circular: request.circles.contains(&record),
            parts,
            exact,
            accepts,
        }
    }

    fn matches(&self, class: u8, at: i64) -> bool {
        let letter = self.record[at.rem_euclid(self.record.len() as i64) as usize];
        self.accepts[usize::from(class - b'A')][usize::from(letter - b'A')]
    }

    fn fits(&self, start: i64, len: usize) -> bool {
        len <= self.record.len() && (self.circular || start as usize + len <= self.record.len())
    }

    fn ends_match(&self, word: &[u8], start: i64, end: i64) -> bool {
        let first = (0..self.exact.0).all(|i| self.matches(word[i], start + i as i64));
        first && (1..=self.exact.1).all(|i| self.matches(word[word.len() - i], end - i as i64))
    }

    fn hamming(&self, word: &[u8], start: i64) -> usize {
        (start..).zip(word).filter(|&(at, &class)| !self.matches(class, at)).count()
    }

    fn allows_edits(&self) -> bool {
        self.request.edits > 0 && self.exact.0 + self.exact.1 < self.parts[0].0.len()
    }

    /// Every stretch that starts in the record and is within the allowed distance.
    pub fn stretches(&self) -> Vec<Stretch> {
        let words = self.parts.iter().fold(vec![Vec::new()], |words: Vec<Vec<u8>>, (letters, min, max)| {
            words
                .iter()
                .flat_map(|word| {
                    (*min..=*max)
                        .map(move |gap| [word, letters, &vec![b'N'; gap]].map(Vec::as_slice).concat())
                })
                .collect()
        });
        let mut found = Vec::new();
        for (start, word) in
            (0..self.record.len() as i64).flat_map(|start| words.iter().map(move |word| (start, word)))
        {
            let (distances, most) = match self.allows_edits() {
                true => (self.edit_distances(word, start), self.request.edits),
                false => (vec![(word.len(), self.hamming(word, start))], self.request.mismatches),
            };
            for (len, distance) in distances {
                let holds_ends = !self.allows_edits() || len >= self.exact.0 + self.exact.1;
                if distance <= most
                    && self.fits(start, len)
                    && holds_ends
                    && self.ends_match(word, start, start + len as i64)
                {
                    found.push((start, start + len as i64, distance));
                }
            }
        }
        found
    }

    fn edit_distances(&self, word: &[u8], start: i64) -> Vec<(usize, usize)> {
        let mut column: Vec<usize> = (0..=word.len()).collect();
        let next = |len: usize| {
            let mut diagonal = std::mem::replace(&mut column[0], len);
            for (i, &class) in word.iter().enumerate() {
                let substituted = diagonal + usize::from(!self.matches(class, start + len as i64 - 1));
                diagonal = column[i + 1];
                column[i + 1] = substituted.min(diagonal + 1).min(column[i] + 1);
            }
            (len, column[word.len()])
        };
        (1..=word.len() + self.request.edits).map(next).collect()
    }

    /// The copies of `b`, one on a line and one a turn on a circle, that overlap `a`.
    pub fn overlapping(&self, a: Stretch, b: Stretch) -> impl Iterator<Item = Stretch> {
        let turns = if self.circular { -1..=1 } else { 0..=0 };
        let len = self.record.len() as i64;
        turns
            .map(move |turn| (b.0 + turn * len, b.1 + turn * len, b.2))
            .filter(move |b| a.0 < b.1 && b.0 < a.1)
    }

    /// The stretches that become rows, by the rule in `docs/motifs.md`.
    fn rows(&self) -> Vec<Stretch> {
        let all = self.stretches();
        if !self.allows_edits() {
            return all;
        }
        let word = &self.parts[0].0;
        let rank = |&(start, end, distance): &Stretch| {
            (distance, (end - start) as usize != word.len() || self.hamming(word, start) != distance)
        };
        let any = |a: Stretch, others: &[Stretch], test: &dyn Fn(Stretch) -> bool| {
            others.iter().any(|&b| self.overlapping(a, b).any(test))
        };
        let mut rows: Vec<Stretch> = all.iter().copied().filter(|stretch| stretch.2 == 0).collect();
        for level in (1..=self.request.edits).flat_map(|distance| [(distance, false), (distance, true)]) {
            let free: Vec<_> =
                all.iter().copied().filter(|a| rank(a) == level && !any(*a, &rows, &|_| true)).collect();
            let least: Vec<_> = free
                .iter()
                .copied()
                .filter(|&a| !any(a, &free, &|b| b != a && a.0 <= b.0 && b.1 <= a.1))
                .collect();
            let first: Vec<_> = least.iter().copied().filter(|&a| !any(a, &least, &|b| b.0 < a.0)).collect();
            rows.extend(least.iter().filter(|&&a| !any(a, &first, &|b| b != a)));
        }
        rows
    }
}

fn reversed(parts: &Parts) -> Parts {
    let gap_before =
        |index: usize| index.checked_sub(1).map_or((0, 0), |before| (parts[before].1, parts[before].2));
    (0..parts.len())
        .rev()
        .map(|index| (reverse_complement(&parts[index].0), gap_before(index).0, gap_before(index).1))
        .collect()
}

pub fn rows(request: &Request, records: &[Vec<u8>]) -> Vec<HitRow> {
    let mut found = BTreeMap::new();
    for (record, motif) in
        (0..records.len()).flat_map(|record| (0..request.motifs.len()).map(move |motif| (record, motif)))
    {
        let merged = request.merge && reversed(&request.motifs[motif]) == request.motifs[motif];
        for (strand, skipped_by) in [(Strand::Forward, Strands::Reverse), (Strand::Reverse, Strands::Forward)]
        {
            if request.strands != skipped_by {
                for (start, end, distance) in
                    NaiveSearch::new(request, records, record, motif, strand == Strand::Reverse).rows()
                {
                    let key = (
                        record,
                        start as usize,
                        end as usize,
                        motif,
                        if merged { Strand::Both } else { strand },
                    );
                    found.entry(key).and_modify(|least| *least = distance.min(*least)).or_insert(distance);
                }
            }
        }
    }
    let row =
        |((record, start, end, motif, strand), distance): ((usize, usize, usize, usize, Strand), usize)| {
            let letters: Vec<u8> =
                records[record].iter().cycle().skip(start).take(end - start).copied().collect();
            let letters = if strand == Strand::Reverse { reverse_complement(&letters) } else { letters };
            (
                record as u64,
                start as u64,
                end as u64,
                motif,
                strand,
                distance,
                String::from_utf8(letters).unwrap(),
            )
        };
    found.into_iter().map(row).collect()
}
