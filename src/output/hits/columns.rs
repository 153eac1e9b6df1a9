//! The columns of a motif's hit and of a matrix's.

use crate::dna::{Block, Strand};
use crate::output::table::{Cell, Context, Feature, Schema, Table};
use crate::search::Match;
use crate::{MatrixScanner, Scanner};

/// What every row of a hit table starts from.
pub struct Row<'a> {
    pub(super) table: &'a Table,
    pub(super) id: &'a [u8],
    /// The hit's start in its record, from 0.
    pub(super) position: u64,
    pub(super) name: &'a [u8],
    pub(super) context: Context,
}

impl Row<'_> {
    /// The cells that both tables have: the first five, and the last.
    #[inline(always)]
    fn cells<'a>(&'a self, block: &'a Block, found: &Match) -> [Cell<'a>; 6] {
        let (strand, codes) = (found.label.strand(), &block.codes[found.range()]);
        let (start, end) = (Cell::Int(self.position + 1), Cell::Int(self.position + codes.len() as u64));
        [
            Cell::Ready(self.id),
            start,
            end,
            Cell::Strand(strand),
            Cell::Ready(self.name),
            Cell::Bases(codes, strand == Strand::Reverse),
        ]
    }
}

const FEATURE: Option<Feature> =
    Some(Feature { kind: "nucleotide_motif", strand: Some(3), name: 4, score: 5 });

/// What turns matches into a table.
pub trait Columns: Sync {
    const SCHEMA: Schema;
    /// The title of the report's chart of grades, and what a grade is.
    const GRADES: (&'static str, &'static str);

    fn row(&self, block: &Block, found: &Match, row: Row, out: &mut Vec<u8>);
    fn grade(&self, block: &Block, found: &Match) -> u32;
}

impl Columns for Scanner {
    const SCHEMA: Schema = Schema {
        columns: &["seq_id", "start", "end", "strand", "motif", "distance", "matched"],
        feature: FEATURE,
    };
    const GRADES: (&'static str, &'static str) = ("Distance from the motif", "mismatches or edits");

    #[inline]
    fn row(&self, block: &Block, found: &Match, row: Row, out: &mut Vec<u8>) {
        let [id, start, end, strand, name, matched] = row.cells(block, found);
        row.table.row(
            [id, start, end, strand, name, Cell::Int(found.distance.into()), matched],
            row.context,
            out,
        );
    }

    fn grade(&self, _: &Block, found: &Match) -> u32 {
        found.distance
    }
}

impl Columns for MatrixScanner {
    const SCHEMA: Schema = Schema {
        columns: &["seq_id", "start", "end", "strand", "motif", "score", "p_value", "matched"],
        feature: FEATURE,
    };
    const GRADES: (&'static str, &'static str) =
        ("Strength of the hits", "−log10 of the p-value, rounded down");

    fn row(&self, block: &Block, found: &Match, row: Row, out: &mut Vec<u8>) {
        let [id, start, end, strand, name, matched] = row.cells(block, found);
        let (score, p_value) = self.assess(block, found);
        let context = Context { bed_score: (-100.0 * p_value.log10()).round() as u64, ..row.context };
        let (score, p_value) = (three_decimals(score), scientific(p_value));
        row.table.row(
            [id, start, end, strand, name, Cell::Number(&score), Cell::Number(&p_value), matched],
            context,
            out,
        );
    }

    fn grade(&self, block: &Block, found: &Match) -> u32 {
        -self.assess(block, found).1.log10().max(-999.0) as u32
    }
}

/// Integer formatting is several times faster than that of floats, and has no `-0.000`.
fn three_decimals(number: f64) -> String {
    let thousandths = (number * 1000.0).round() as i64;
    let sign = if thousandths < 0 { "-" } else { "" };
    format!("{sign}{}.{:03}", thousandths.abs() / 1000, thousandths.abs() % 1000)
}

/// Four digits, so that rounding stays far below the 1% that a p-value is good to.
fn scientific(number: f64) -> String {
    let mut text = format!("{number:.3e}");
    // Two digits of exponent, as C and R write them.
    match text.as_bytes() {
        [.., b'-', _] => text.insert(text.len() - 1, '0'),
        [.., b'e', _] => text.insert_str(text.len() - 1, "+0"),
        _ => {}
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelled_as_c_spells_them() {
        assert_eq!([12.3456, -0.0004, -1.05].map(three_decimals), ["12.346", "0.000", "-1.050"]);
        assert_eq!([9.99996e-6, 1.0, 1.5e-12].map(scientific), ["1.000e-05", "1.000e+00", "1.500e-12"]);
    }
}
