//! The table with a row for each hit.

use super::sink::HitSink;
use super::sought::Sought;
use crate::Result;
use crate::dna::RecordInfo;
use crate::output::table::{Escaped, Feature, RowContext, RowFormatter, Schema, TableWriter};
use crate::pipeline::{Flow, MORE};
use crate::search::FoundHit;

/// Formats hits. [`HitRows::schema`] and [`HitRows::push`] list the same columns.
pub struct HitRows<'a> {
    pub formatter: &'a RowFormatter,
    sought: Sought<'a>,
    names: Escaped,
}

impl<'a> HitRows<'a> {
    pub fn schema(sought: Sought) -> Schema {
        let start = |score| {
            let feature = Feature { kind: "nucleotide_motif", name: "motif", score };
            Schema::of_features(feature).text("strand").text("motif")
        };
        match sought {
            Sought::Motifs(_) => start("distance").integer("distance").text("matched"),
            Sought::Matrices(_) => start("score").real("score").real("p_value").text("matched"),
        }
    }

    pub fn new(sought: Sought<'a>, formatter: &'a RowFormatter) -> Self {
        Self { formatter, sought, names: formatter.escape_all(sought.names().names()) }
    }

    /// `id` is the record's, escaped.
    #[inline(always)]
    pub fn push(&self, id: &[u8], record: &RecordInfo, hit: &FoundHit, out: &mut Vec<u8>) {
        let (strand, mut context) = (hit.label.strand(), RowContext::of_record(record));
        let row = self.formatter.row(out).escaped(id).interval(hit.range()).strand(strand);
        let row = row.escaped(self.names.get(hit.label.motif()));
        let row = match self.sought {
            Sought::Motifs(_) => row.integer(hit.distance.into()),
            Sought::Matrices(scanner) => {
                let (score, p_value) = scanner.assess(hit);
                context.bed_score = (-100.0 * p_value.log10()).round() as u64;
                row.fixed(score, 3).scientific(p_value)
            }
        };
        row.bases(hit.codes, strand).finish(context);
    }
}

/// Formats the hits that a selection has let through.
pub struct RowSink<'a, 'b, 'c> {
    pub rows: &'a HitRows<'a>,
    pub writer: &'a mut TableWriter<'b, 'c>,
    pub id: Vec<u8>,
    pub text: Vec<u8>,
}

impl HitSink for RowSink<'_, '_, '_> {
    fn record(&mut self, record: &RecordInfo) -> Result<()> {
        self.rows.formatter.escape_id(record.id, &mut self.id);
        Ok(())
    }

    fn hit(&mut self, record: &RecordInfo, hit: &FoundHit) -> Result<Flow> {
        self.rows.push(&self.id, record, hit, &mut self.text);
        self.writer.drain(&mut self.text).and(MORE)
    }
}
