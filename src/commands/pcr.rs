//! `pcr`.

use std::collections::BTreeMap;

use super::places::{Places, Restriction};
use super::run::{Run, run_options};
use super::scan::{BatchContent, HitSink, search};
use super::sequences::Sequences;
use crate::dna::RecordInfo;
use crate::output::Gel;
use crate::output::table::{Feature, RowContext, RowFormatter, Schema, TableWriter};
use crate::pipeline::{Flow, MORE};
use crate::search::{Finder, FoundHit, PrimerDistances, ProductSearch};
use crate::{ProductFinder, Result, Summary, Table};

/// Lists what primer pairs amplify.
///
/// ```
/// use dnasift::{Input, Output, Pcr, PrimerPair, ProductFinder, Table};
///
/// let finder = ProductFinder::new(&[PrimerPair::new("V4", "GTGYCAGCMGCCGCGGTAA", "GGACTACNVGGGTWTCTAAT")?]);
/// let summary = Pcr::new(&finder, &[Input::path("data/rrnB.fa")]).write(Table::new(Output::stdout()))?;
/// assert_eq!(summary.total("products"), Some(1));
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Pcr<'a> {
    finder: &'a ProductFinder,
    trims_primers: bool,
    run: Run<'a>,
}

impl<'a> Pcr<'a> {
    /// A PCR on inputs or on an index.
    pub fn new(finder: &'a ProductFinder, sequences: impl Into<Sequences<'a>>) -> Self {
        Self { finder, trims_primers: false, run: Run::new("pcr", sequences.into()) }
    }

    run_options!();

    /// Leaves the primers out of the column `product`.
    pub fn trim_primers(mut self, trim: bool) -> Self {
        self.trims_primers = trim;
        self
    }

    /// Writes `seq_id,start,end,strand,pair,length,forward_distance,reverse_distance,product`, or FASTA.
    pub fn write(mut self, mut table: Table<'a>) -> Result<Summary> {
        table.allow_fasta();
        let feature = Feature { kind: "PCR_product", name: "pair", score: "length" };
        let schema = Schema::of_features(feature).text("strand").text("pair").integer("length");
        let schema = schema.integer("forward_distance").integer("reverse_distance").text("product");
        let (search, trims_primers) = (self.finder.prepare()?, self.trims_primers);
        self.run.write_table(table, schema, |run, formatter, writer| {
            let rows = ProductRows {
                search: &search,
                trims_primers,
                formatter,
                writer,
                id: Vec::new(),
                text: Vec::new(),
            };
            Ok(amplify(self.finder, &search, run, Some(rows))?.0)
        })
    }

    /// Writes `pair,products`: every pair, and then the cross products that there are.
    pub fn write_counts(mut self, table: Table<'a>) -> Result<Summary> {
        let search = self.finder.prepare()?;
        self.run.write_table(
            table,
            Schema::default().text("pair").integer("products"),
            |run, formatter, writer| {
                let (summary, counts) = amplify(self.finder, &search, run, None)?;
                let inputs = if formatter.has_file_column() { run.sequences.names().len() as u32 } else { 1 };
                let pairs = (0..inputs)
                    .flat_map(|input| (0..self.finder.pairs.len()).map(move |pair| ((input, pair), 0)));
                let mut rows: ProductCounts = pairs.collect();
                counts.into_iter().for_each(|((input, pair), count)| {
                    *rows.entry((input.min(inputs - 1), pair)).or_default() += count
                });
                let mut text = Vec::new();
                for ((input, pair), count) in rows {
                    formatter
                        .row(&mut text)
                        .text(&search.name(pair))
                        .integer(count)
                        .finish(RowContext::of_input(input));
                    writer.drain(&mut text)?;
                }
                Ok(summary)
            },
        )
    }
}

/// For each input and pair.
type ProductCounts = BTreeMap<(u32, usize), u64>;

fn amplify(
    finder: &ProductFinder,
    products: &ProductSearch,
    run: &Run,
    rows: Option<ProductRows>,
) -> Result<(Summary, ProductCounts)> {
    products.scanner.explain(&run.monitor);
    let mut tally = ProductTally {
        rows,
        counts: ProductCounts::new(),
        pairs: finder.pairs.len(),
        gel: Gel::default(),
        cross_lane: None,
    };
    for pair in &finder.pairs {
        tally.gel.add_lane(pair.name());
    }
    let content = BatchContent { lists_hits: true, lists_bases: true, ..BatchContent::default() };
    let searched = search(
        products,
        &*run.sequences.source(&run.monitor)?,
        &Restriction::new(Places::default(), products.shape())?,
        content,
        None,
        &mut tally,
    )?;
    let mut amplified: Vec<usize> =
        tally.counts.keys().map(|&(_, pair)| pair).filter(|&pair| pair < tally.pairs).collect();
    amplified.sort_unstable();
    amplified.dedup();
    let figures = [("products", searched.hits), ("pairs_with_products", amplified.len() as u64)];
    Ok((Summary { gel: tally.gel, ..Summary::new(searched.read, &figures) }, tally.counts))
}

struct ProductTally<'a, 'b, 'c> {
    rows: Option<ProductRows<'a, 'b, 'c>>,
    counts: ProductCounts,
    pairs: usize,
    gel: Gel,
    /// All cross products share a lane, once there is one.
    cross_lane: Option<Option<usize>>,
}

impl HitSink for ProductTally<'_, '_, '_> {
    fn hit(&mut self, record: &RecordInfo, product: &FoundHit) -> Result<Flow> {
        let pair = product.label.motif();
        *self.counts.entry((record.input, pair)).or_default() += 1;
        let lane = if pair < self.pairs {
            Some(pair)
        } else {
            *self.cross_lane.get_or_insert_with(|| self.gel.add_lane("cross products"))
        };
        lane.into_iter().for_each(|lane| self.gel.load(lane, product.codes.len() as u64));
        self.rows.as_mut().map_or(MORE, |rows| rows.write(record, product).and(MORE))
    }
}

struct ProductRows<'a, 'b, 'c> {
    search: &'a ProductSearch<'a>,
    trims_primers: bool,
    formatter: &'a RowFormatter,
    writer: &'a mut TableWriter<'b, 'c>,
    id: Vec<u8>,
    text: Vec<u8>,
}

impl ProductRows<'_, '_, '_> {
    fn write(&mut self, record: &RecordInfo, product: &FoundHit) -> Result<()> {
        let (label, distances) = (product.label, PrimerDistances::unpack(product.distance));
        let codes = if self.trims_primers {
            self.search.between_primers(label, distances, product.codes)
        } else {
            product.codes
        };
        self.formatter.escape_id(record.id, &mut self.id);
        let row = self
            .formatter
            .row(&mut self.text)
            .escaped(&self.id)
            .interval(product.range())
            .strand(label.strand());
        let row = row.text(&self.search.name(label.motif())).integer(product.codes.len() as u64);
        row.integer(distances.0.into())
            .integer(distances.1.into())
            .bases(codes, label.strand())
            .finish(RowContext::of_record(record));
        self.writer.drain(&mut self.text)
    }
}
