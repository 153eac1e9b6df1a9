//! The runs of one block. For each period, the bit-planes are compared with themselves shifted by
//! it: a run is then a row of ones.

use super::limits::TandemLimits;
use super::repeat::TandemRepeat;
use crate::dna::{Block, Planes, Span, Totals, alphabet};
use crate::search::kmp;
use crate::simd::{Backend, Kernel, Simd, WORDS};

/// The most ones in a row that the filter asks for.
pub const ERODED: usize = 64;

/// What a block knows of runs. A run is *open* if it reaches the end of what the block sees of a
/// record that goes on.
#[derive(Default)]
pub struct Findings {
    /// For each period from 1: where a run that was open before this block ends, and whether it
    /// is still open.
    pub reach: Vec<(u64, bool)>,
    /// The runs that start here, by start and end, and whether each is open.
    pub runs: Vec<(TandemRepeat, bool)>,
    pub read: Totals,
}

#[derive(Default)]
pub struct RunDetector {
    planes: Planes,
    /// The plain bases, and the two bits of each.
    bases: [Vec<u64>; 3],
    /// The bases that equal the one a period later, and those that start enough such in a row.
    equal: Vec<u64>,
    enough: Vec<u64>,
}

impl RunDetector {
    pub fn search(&mut self, limits: &TandemLimits, block: &Block) -> Findings {
        let mut findings = Findings { read: block.totals(), ..Findings::default() };
        let Some(first) = block.spans.first() else { return findings };
        let simd = Simd::chosen();
        self.split(&block.codes, simd);
        let end_of =
            |span: &Span, end: usize| (span.position_of(end), span.continues && end == span.codes.end);
        for period in 1..=limits.max_period {
            let needed = (limits.shortest(period) - period as u64).min(ERODED as u64) as usize;
            simd.run(CompareShifted {
                detector: self,
                words: block.codes.len().div_ceil(64),
                period,
                needed,
            });
            findings.reach.push(end_of(first, next_bit(&self.equal, first.own.start, false) + period));
            let mut start = next_bit(&self.enough, 0, true);
            while start < block.len() {
                let end = next_bit(&self.equal, start, false) + period;
                let (span, unit) = (&block.spans[block.span_at(start)], &block.codes[start..start + period]);
                let shortest = kmp::shortest_period(unit);
                if span.own.contains(&start) && (shortest == period || period % shortest != 0) {
                    let (position, (end, is_open)) = (span.position_of(start), end_of(span, end));
                    let unit =
                        unit.iter().map(|&code| char::from(alphabet::LETTERS[usize::from(code)])).collect();
                    let seq_id = block.id(span).into_owned();
                    findings.runs.push((
                        TandemRepeat {
                            seq_id,
                            record: span.record,
                            input: span.input,
                            range: position..end,
                            unit,
                        },
                        is_open,
                    ));
                }
                start = next_bit(&self.enough, end - period, true);
            }
        }
        findings.runs.sort_by_key(|(run, _)| (run.record, run.range.start, run.range.end));
        findings
    }

    fn split(&mut self, codes: &[u8], simd: Simd) {
        self.planes.fill(codes, simd);
        let [plain, low, high] = &mut self.bases;
        for plane in [&mut *plain, low, high, &mut self.equal, &mut self.enough] {
            plane.clear();
        }
        plain.extend(self.planes.iter().map(Planes::plain));
        low.extend(self.planes.iter().map(|[_, c, _, t]| c | t));
        high.extend(self.planes.iter().map(|[_, _, g, t]| g | t));
        self.equal.resize(self.planes.words(), 0);
        self.enough.resize(self.planes.words(), 0);
    }
}

/// The first place from `from` on whose bit has this value, or else the end of the plane.
fn next_bit(plane: &[u64], from: usize, value: bool) -> usize {
    let flip = if value { 0 } else { u64::MAX };
    let first = (plane[from / 64] ^ flip) >> (from % 64);
    if first != 0 {
        return from + first.trailing_zeros() as usize;
    }
    let later = plane.iter().enumerate().skip(from / 64 + 1).find(|(_, word)| **word != flip);
    later.map_or(64 * plane.len(), |(index, word)| 64 * index + (word ^ flip).trailing_zeros() as usize)
}

struct CompareShifted<'a> {
    detector: &'a mut RunDetector,
    words: usize,
    period: usize,
    needed: usize,
}

impl Kernel for CompareShifted<'_> {
    type Output = ();

    #[inline(always)]
    fn run<B: Backend>(self, b: B) {
        let RunDetector { bases: [plain, low, high], equal, enough, .. } = self.detector;
        let (skip, shift) = (self.period / 64, self.period as u32 % 64);
        for word in (0..self.words).step_by(WORDS) {
            let both_plain = b.and(b.load_words(&plain[word..]), b.load_bits(plain, word + skip, shift));
            let low = b.xor(b.load_words(&low[word..]), b.load_bits(low, word + skip, shift));
            let high = b.xor(b.load_words(&high[word..]), b.load_bits(high, word + skip, shift));
            let same = b.and(both_plain, b.xor(b.or(low, high), b.splat(0xff)));
            b.store_words(same, &mut equal[word..]);
            b.store_words(same, &mut enough[word..]);
        }
        // Each pass at most doubles the ones in a row that a set bit stands for.
        let mut have = 1;
        while have < self.needed {
            let step = have.min(self.needed - have);
            for word in (0..self.words).step_by(WORDS) {
                let longer = b.and(b.load_words(&enough[word..]), b.load_bits(enough, word, step as u32));
                b.store_words(longer, &mut enough[word..]);
            }
            have += step;
        }
    }
}
