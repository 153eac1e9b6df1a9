//! The options of a digest.

use std::ops::RangeInclusive;

use super::batch::CutBatch;
use super::fragments::FragmentWriter;
use crate::commands::run::{Run, run_options};
use crate::commands::sequences::Sequences;
use crate::dna::{Block, Circles, Totals, circle_options};
use crate::output::table::{Feature, Schema};
use crate::pipeline::{MORE, Outbox};
use crate::search::{BlockSearcher, CutSearch, Finder, search_blocks};
use crate::{Enzyme, Error, Result, Summary, Table};

/// Lists the fragments that restriction enzymes cut sequences into.
///
/// ```
/// use dnasift::{Digest, Enzyme, Input, Output, Table};
///
/// let (enzymes, inputs) = ([Enzyme::built_in("EcoRI")?], [Input::path("data/plasmid.fa")]);
/// let summary = Digest::new(&enzymes, &inputs).circular(true).write(Table::new(Output::stdout()))?;
/// assert_eq!(summary.total("fragments"), Some(3));
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Digest<'a> {
    enzymes: &'a [Enzyme],
    circles: Circles,
    lengths: RangeInclusive<u64>,
    run: Run<'a>,
}

impl<'a> Digest<'a> {
    /// A complete digest with all the enzymes at once, of inputs or of an index.
    pub fn new(enzymes: &'a [Enzyme], sequences: impl Into<Sequences<'a>>) -> Self {
        Self {
            enzymes,
            circles: Circles::default(),
            lengths: 0..=u64::MAX,
            run: Run::new("digest", sequences.into()),
        }
    }

    run_options!();
    circle_options!(circles);

    /// Selects the fragments of these lengths.
    pub fn lengths(mut self, bases: RangeInclusive<u64>) -> Self {
        self.lengths = bases;
        self
    }

    /// Writes `seq_id,start,end,length,left_enzyme,right_enzyme`, or FASTA.
    pub fn write(mut self, mut table: Table<'a>) -> Result<Summary> {
        if self.lengths.is_empty() {
            return Err(Error::request("the longest fragment is shorter than the shortest"));
        }
        let (search, is_fasta) = (CutSearch::new(self.enzymes, &self.circles)?, table.allow_fasta());
        let feature = Feature { kind: "restriction_fragment", name: "left_enzyme", score: "length" };
        let schema = Schema::of_features(feature).integer("length").text("left_enzyme").text("right_enzyme");
        self.run.write_table(table, schema, |run, formatter, writer| {
            search.scanner.explain(&run.monitor);
            let mut fragments = FragmentWriter::new(self.enzymes, &self.lengths, is_fasta, formatter, writer);
            let mut read = Totals::default();
            let work =
                |searcher: &mut BlockSearcher, (): &mut (), block: &Block, outbox: &Outbox<CutBatch>| {
                    let batch = CutBatch::of(block, searcher, is_fasta)?;
                    let bytes = batch.bytes();
                    outbox.send_sized(batch, bytes)
                };
            search_blocks(&search, &*run.sequences.source(&run.monitor)?, search.shape(), work, |batch| {
                read += batch.read;
                batch.spans().try_for_each(|span| fragments.take(span)).and(MORE)
            })?;
            Ok(fragments.summary(read))
        })
    }
}
