//! The table with a row for each hit.

use super::sink::HitSink;
use super::sought::Sought;
use crate::Result;
use crate::dna::RecordInfo;
use crate::output::table::{Escaped, Feature, RowContext, RowFormatter, Schema, TableWriter};
use crate::pipeline::{Flow, MORE};
use crate::search::FoundHit;

/// The columns that options add.
#[derive(Clone, Copy)]
pub struct HitColumns<'a> {
    pub sought: Sought<'a>,
    pub q_value: bool,
    pub name: bool,
    pub flanks: bool,
}

/// Formats hits. [`HitRows::schema`] and [`HitRows::push`] list the same columns.
pub struct HitRows<'a> {
    pub formatter: &'a RowFormatter,
    columns: HitColumns<'a>,
    names: Escaped,
}

impl<'a> HitRows<'a> {
    pub fn schema(columns: HitColumns) -> Schema {
        let start = |score| {
            let feature = Feature { kind: "nucleotide_motif", name: "motif", score };
            Schema::of_features(feature).text("strand").text("motif")
        };
        let mut schema = match columns.sought {
            Sought::Motifs(_) => start("distance").integer("distance").text("matched"),
            Sought::Matrices(_) => start("score").real("score").real("p_value").text("matched"),
        };
        if columns.q_value {
            schema = schema.real("q_value");
        }
        if columns.name {
            schema = schema.text("name");
        }
        if columns.flanks { schema.text("upstream").text("downstream") } else { schema }
    }

    pub fn new(columns: HitColumns<'a>, formatter: &'a RowFormatter) -> Self {
        Self { formatter, columns, names: formatter.escape_all(columns.sought.names().names()) }
    }

    /// `id` is the record's, escaped.
    #[inline(always)]
    pub fn push(&self, id: &[u8], record: &RecordInfo, hit: &FoundHit, out: &mut Vec<u8>) {
        let (strand, mut context) = (hit.label.strand(), RowContext::of_record(record));
        let row = self.formatter.row(out).escaped(id).interval(hit.range()).strand(strand);
        let row = row.escaped(self.names.get(hit.label.motif()));
        let row = match self.columns.sought {
            Sought::Motifs(_) => row.integer(hit.distance.into()),
            Sought::Matrices(scanner) => {
                let (score, p_value) = scanner.assess(hit);
                context.bed_score = (-100.0 * p_value.log10()).round() as u64;
                row.fixed(score, 3).scientific(p_value)
            }
        };
        let mut row = row.bases(hit.codes, strand);
        if let Some(q_value) = hit.q_value {
            row = row.scientific(q_value);
        }
        if let (Sought::Matrices(scanner), true) = (self.columns.sought, self.columns.name) {
            row = row.optional_text(&scanner.matrices[hit.label.motif()].name);
        }
        if self.columns.flanks {
            let [upstream, downstream] = hit.flanks_as_read();
            row = row.bases(upstream, strand).bases(downstream, strand);
        }
        row.finish(context);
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
