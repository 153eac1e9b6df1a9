//! Myers' algorithm (1999) from a fixed end, leftward. It gives the distance of every stretch that
//! ends there, where a traceback would give one start of its own choosing.

use crate::dna::Ambiguity;
use crate::dna::alphabet::N;

pub struct BackwardAligner {
    len: usize,
    /// For each word of the reversed pattern and each code, the letters that accept the code.
    accepting: Vec<[u64; 16]>,
}

/// Of one word of a column of the alignment matrix, the cells that are one more than the cell
/// above, and those that are one less.
#[derive(Clone, Copy)]
pub struct ColumnWord {
    rises: u64,
    falls: u64,
}

impl BackwardAligner {
    pub fn new(classes: &[u8], ambiguity: Ambiguity) -> Self {
        let word = |classes: &[u8]| {
            std::array::from_fn(|code| {
                classes
                    .iter()
                    .fold(0, |bits, &class| bits << 1 | u64::from(ambiguity.accepts(class & N, code as u8)))
            })
        };
        Self { len: classes.len(), accepting: classes.rchunks(64).map(word).collect() }
    }

    /// The distance of the pattern from the last code, from the last two, and so on.
    pub fn distances(&self, codes: &[u8], column: &mut Vec<ColumnWord>) -> impl Iterator<Item = usize> {
        column.clear();
        column.resize(self.accepting.len(), ColumnWord { rises: u64::MAX, falls: 0 });
        let (mut distance, last_row) = (self.len, (self.len - 1) % 64);
        codes.iter().rev().map(move |&code| {
            // How each cell differs from the one in the column before. The top row rises, since the end is fixed.
            let (mut grows, mut shrinks) = (1 << 63, 0);
            for (word, accepting) in column.iter_mut().zip(&self.accepting) {
                let (grows_above, shrinks_above) = (grows >> 63, shrinks >> 63);
                let matches = accepting[usize::from(code & N)] | shrinks_above;
                let as_diagonal =
                    ((matches & word.rises).wrapping_add(word.rises) ^ word.rises) | matches | word.falls;
                (grows, shrinks) = (word.falls | !(as_diagonal | word.rises), word.rises & as_diagonal);
                let (grows, shrinks) = (grows << 1 | grows_above, shrinks << 1 | shrinks_above);
                *word = ColumnWord { rises: shrinks | !(as_diagonal | grows), falls: grows & as_diagonal };
            }
            distance = distance + (grows >> last_row & 1) as usize - (shrinks >> last_row & 1) as usize;
            distance
        })
    }
}
