//! The tables of `repeats`.

use std::collections::HashMap;

use super::profile::Histogram;
use super::table::{Cell, Context, Feature, Schema, Table};
use super::{Chart, Run, Style};
use crate::destination::Destination;
use crate::dna::Strand;
use crate::input::Stream;
use crate::pipeline::{self, MORE, Outbox};
use crate::repeats::kmers::Site;
use crate::{Index, KmerCounter, MaximalFinder, Result, TandemFinder};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KmerTable {
    Counts,
    Positions,
    Histogram,
}

fn start(
    columns: &'static [&'static str],
    feature: Option<Feature>,
    style: &Style,
    out: &mut Destination,
) -> Result<Table> {
    let table = Table::new(Schema { columns, feature }, style)?;
    out.write(&table.header())?;
    Ok(table)
}

pub fn kmers(
    counter: &KmerCounter,
    stream: &Stream,
    kind: KmerTable,
    style: &Style,
    out: &mut Destination,
) -> Result<Run> {
    const PLACES: Feature = Feature { kind: "repeat_region", strand: Some(3), name: 4, score: 5 };
    let table = match kind {
        KmerTable::Counts => start(&["kmer", "count"], None, style, out),
        KmerTable::Positions => {
            start(&["seq_id", "start", "end", "strand", "kmer", "count"], Some(PLACES), style, out)
        }
        KmerTable::Histogram => start(&["count", "kmers"], None, style, out),
    }?;
    let (counts, k) = (counter.tally(stream, kind == KmerTable::Positions)?, counter.k);
    let (read, mut listed) = (counts.read, Histogram::default());
    let rows = |kmers: &[(u128, u64)]| {
        let mut rows = Vec::with_capacity(kmers.len() * (k + 4));
        for &(kmer, count) in kmers {
            table.row([Cell::Kmer(kmer, k), Cell::Int(count)], Context::default(), &mut rows);
        }
        rows
    };
    let places = |sites: &[Site]| {
        let (mut rows, mut id) = (Vec::new(), Vec::new());
        for sites in sites.chunk_by(|a, b| a.record == b.record) {
            table.id(sites[0].id, &mut id);
            for site in sites {
                let (start, end) = (Cell::Int(site.position + 1), Cell::Int(site.position + k as u64));
                let cells = [
                    Cell::Ready(&id),
                    start,
                    end,
                    Cell::Strand(site.strand),
                    Cell::Kmer(site.kmer, k),
                    Cell::Int(site.count),
                ];
                table.row(cells, Context { input: site.input, ..Context::default() }, &mut rows);
            }
        }
        rows
    };
    let spectrum = match kind {
        KmerTable::Counts => counts.list(rows, |rows| out.write(&rows)),
        KmerTable::Positions => counts.locate(places, |rows| out.write(&rows)),
        KmerTable::Histogram => counts.list(|_| (), Ok),
    }?;
    let all = Histogram(spectrum);
    listed.0.extend(all.0.range(counter.min_count..));
    if kind == KmerTable::Histogram {
        let mut rows = Vec::new();
        listed.0.iter().for_each(|(&count, &kmers)| {
            table.row([Cell::Int(count), Cell::Int(kmers)], Context::default(), &mut rows)
        });
        out.write(&rows)?;
    }
    let figures = vec![
        ("kmers", all.0.iter().map(|(count, kmers)| count * kmers).sum()),
        ("distinct_kmers", all.0.values().sum()),
        ("kmers_at_min_count", listed.0.values().sum()),
    ];
    Ok(Run {
        read,
        figures,
        charts: vec![all.chart("K-mer spectrum", ("occurrences", "distinct k-mers"))],
        ..Run::default()
    })
}

/// The index is only asked for once the table is known to be possible.
pub fn maximal(
    finder: &MaximalFinder,
    index: impl FnOnce() -> Result<Index>,
    style: &Style,
    out: &mut Destination,
) -> Result<Run> {
    const COLUMNS: &[&str] =
        &["seq_id", "start", "end", "strand", "mate_id", "mate_start", "mate_end", "length"];
    let table = start(
        COLUMNS,
        Some(Feature { kind: "repeat_region", strand: Some(3), name: 4, score: 7 }),
        style,
        out,
    )?;
    let index = index()?;
    let pairs = finder.pairs(&index)?;
    let catalog = index.catalog();
    let rows = |(): &mut (), chunk: &[crate::repeats::maximal::Pair], outbox: &Outbox<Vec<u8>>| {
        let (mut rows, mut id) = (Vec::new(), Vec::new());
        for pair in chunk {
            let ((record, start), (mate, mate_start)) = (catalog.place(pair.start), catalog.place(pair.mate));
            let length = u64::from(pair.length);
            table.id(record.id, &mut id);
            let [start, end, mate_start, mate_end, length] =
                [start + 1, start + length, mate_start + 1, mate_start + length, length].map(Cell::Int);
            let cells = [
                Cell::Ready(&id),
                start,
                end,
                Cell::Strand(pair.strand),
                Cell::Text(mate.id),
                mate_start,
                mate_end,
                length,
            ];
            table.row(cells, Context { input: record.input, ..Context::default() }, &mut rows);
        }
        outbox.send(rows)
    };
    let mut chunks = pairs.chunks(4096);
    pipeline::ordered(&mut pipeline::workers(), |_| chunks.next(), rows, |rows| out.write(&rows).and(MORE))?;
    let mut lengths = Histogram::default();
    pairs.iter().for_each(|pair| lengths.add(pair.length.into(), 1));
    let inverted = pairs.iter().filter(|pair| pair.strand == Strand::Reverse).count() as u64;
    let longest = lengths.0.last_key_value().map_or(0, |(&length, _)| length);
    Ok(Run {
        read: index.totals(),
        figures: vec![
            ("direct_pairs", pairs.len() as u64 - inverted),
            ("inverted_pairs", inverted),
            ("longest", longest),
        ],
        charts: vec![lengths.chart("Lengths of the repeats", ("length in bases", "pairs"))],
        ..Run::default()
    })
}

pub fn tandem(finder: &TandemFinder, stream: &Stream, style: &Style, out: &mut Destination) -> Result<Run> {
    const COLUMNS: &[&str] = &["seq_id", "start", "end", "unit", "period", "copies", "canonical_unit"];
    /// Units are tallied up to this period, which bounds their number.
    const TALLIED: usize = 8;
    let table =
        start(COLUMNS, Some(Feature { kind: "tandem_repeat", strand: None, name: 3, score: 5 }), style, out)?;
    let (mut row, mut id) = (Vec::new(), Vec::new());
    let (mut periods, mut lengths, mut units) = (Histogram::default(), Histogram::default(), HashMap::new());
    let read = finder.runs(stream, |run| {
        let (range, canonical) = (run.range(), run.canonical_unit());
        let [start, end, period, copies] =
            [range.start + 1, range.end, run.period() as u64, run.copies()].map(Cell::Int);
        table.id(run.seq_id(), &mut id);
        let cells =
            [Cell::Ready(&id), start, end, Cell::Text(run.unit()), period, copies, Cell::Text(&canonical)];
        table.row(cells, Context { input: run.input, ..Context::default() }, &mut row);
        periods.add(run.period() as u64, 1);
        lengths.add(range.end - range.start, 1);
        if run.period() <= TALLIED {
            *units.entry(canonical).or_insert(0) += 1;
        }
        out.write(row.drain(..).as_slice())
    })?;
    let mut bars: Vec<(String, u64)> = units.into_iter().collect();
    bars.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    bars.truncate(25);
    let longest = lengths.0.last_key_value().map_or(0, |(&length, _)| length);
    let charts = vec![
        Chart {
            title: "The most frequent repeat units",
            axes: ("canonical unit, of up to 8 bases", "runs"),
            bars,
        },
        periods.chart("Periods", ("period in bases", "runs")),
        lengths.chart("Lengths of the runs", ("length in bases", "runs")),
    ];
    Ok(Run {
        read,
        figures: vec![("runs", periods.0.values().sum()), ("longest", longest)],
        charts,
        ..Run::default()
    })
}
