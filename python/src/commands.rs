//! Each command's keywords, turned into a call of the library.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use dnasift::{
    CountBy, Digest, Enzyme, Index, IndexBuilder, Input, Interspersed, InterspersedFinder, KmerCounter,
    Kmers, Maximal, MaximalFinder, Monitor, Output, Pcr, ProductFinder, Regions, Reports, Scan, Strands,
    Table, Tandem, TandemFinder,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::cli::options::values::{REPEAT_STRANDS, size};
use crate::finders::{self, Circles, Patterns, with_circles};
use crate::job::{Job, JobPlan};
use crate::keywords::{Keywords, WithOptional};
use crate::searched::Searched;

type Work = Box<dyn FnOnce(Table<'static>) -> dnasift::Result<()> + Send>;

/// What every command is given besides its own keywords.
struct Common {
    searched: Searched,
    monitor: Monitor,
    reports: Reports<'static>,
}

/// Starts a command on threads of its own.
#[pyfunction]
pub fn start(command: &str, keywords: Bound<PyDict>) -> PyResult<Job> {
    let keywords = Keywords(keywords);
    let plan = JobPlan::take(&keywords)?;
    let title = format!("dnasift.{command}");
    let reports = Reports::new()
        .with(keywords.take::<PathBuf>("summary")?.map(Output::path), Reports::summary)
        .with(keywords.take::<PathBuf>("report")?, |reports, path| reports.page(Output::path(path), &title))
        .with(keywords.take::<String>("sample")?.as_deref(), Reports::sample);
    let file_column = keywords.flag("no_file")?.then_some(false).or(keywords.take("with_file")?);
    let prepare = match command {
        "scan" => scan,
        "pwm" => pwm,
        "pcr" => pcr,
        "digest" => digest,
        "enzymes" => enzymes,
        "index" => index,
        "kmers" => kmers,
        "maximal" => maximal,
        "tandem" => tandem,
        "interspersed" => interspersed,
        _ => return Err(PyValueError::new_err(format!("there is no command '{command}'"))),
    };
    let work = prepare(
        &keywords,
        Common { searched: Searched::take(&keywords)?, monitor: plan.monitor.clone(), reports },
    )?;
    keywords.finish()?;
    plan.start(move |table| work(table.with(file_column, Table::file_column)))
}

/// The keywords that `scan` and `pwm` share.
struct HitKeywords {
    regions: Option<PathBuf>,
    within: Option<[i64; 2]>,
    flank: Option<usize>,
    max_hits: Option<NonZeroU64>,
    count_by: Option<CountBy>,
}

impl HitKeywords {
    fn take(keywords: &Keywords) -> PyResult<Self> {
        keywords.exclude_each_other(&["count", "count_per_record", "count_by_distance", "flank"])?;
        let mut count_by = None;
        for (name, by) in [
            ("count", CountBy::Motif),
            ("count_per_record", CountBy::Record),
            ("count_by_distance", CountBy::Distance),
        ] {
            count_by = count_by.or(keywords.flag(name)?.then_some(by));
        }
        Ok(Self {
            regions: keywords.take("regions")?,
            within: keywords.take("within")?,
            flank: keywords.take("flank")?,
            max_hits: keywords.take("max_hits")?,
            count_by,
        })
    }

    fn write(self, scan: Scan, monitor: &Monitor, table: Table<'static>) -> dnasift::Result<()> {
        let regions = self.regions.map(|path| Regions::read(&Input::path(path), monitor)).transpose()?;
        let scan = scan
            .monitor(monitor)
            .with(regions.as_ref(), Scan::regions)
            .with(self.within, |scan, [first, last]| scan.within(first, last))
            .with(self.flank, Scan::flank)
            .with(self.max_hits.map(u64::from), Scan::max_hits);
        match self.count_by {
            Some(by) => scan.write_counts(by, table).map(drop),
            None => scan.write(table).map(drop),
        }
    }
}

fn scan(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    let (build, hits, best) =
        (finders::scanner(keywords, &monitor)?, HitKeywords::take(keywords)?, keywords.flag("best")?);
    Ok(Box::new(move |table| {
        let (scanner, _) = build()?;
        hits.write(Scan::new(&scanner, searched.sequences()).best(best).reports(reports), &monitor, table)
    }))
}

fn pwm(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    let (build, hits) = (finders::matrix_scanner(keywords, &monitor)?, HitKeywords::take(keywords)?);
    let (best, with_name, q_value) =
        (keywords.flag("best_site")?, keywords.flag("with_name")?, keywords.take("q_value")?);
    Ok(Box::new(move |table| {
        let scanner = build()?;
        let scan = Scan::matrices(&scanner, searched.sequences())
            .best(best)
            .with_name(with_name)
            .with(q_value, Scan::q_value);
        hits.write(scan.reports(reports), &monitor, table)
    }))
}

fn pcr(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    let (patterns, circles, ambiguity) =
        (Patterns::take(keywords, &monitor)?, Circles::take(keywords)?, finders::ambiguity(keywords)?);
    let lengths = keywords.take("min_length")?.unwrap_or(0)..=keywords.take("max_length")?.unwrap_or(2000);
    let (mismatches, exact_3prime) = (keywords.take("mismatches")?, keywords.take("exact_3prime")?);
    let (cross, trim_primers, count) =
        (keywords.flag("cross")?, keywords.flag("trim_primers")?, keywords.flag("count")?);
    Ok(Box::new(move |table| {
        let pairs = patterns.pairs()?;
        let finder = with_circles!(ProductFinder::new(&pairs), circles)
            .with(mismatches, ProductFinder::mismatches)
            .with(exact_3prime, ProductFinder::exact_3prime)
            .ambiguity(ambiguity)
            .lengths(lengths)
            .cross(cross);
        let pcr = Pcr::new(&finder, searched.sequences())
            .trim_primers(trim_primers)
            .monitor(&monitor)
            .reports(reports);
        if count { pcr.write_counts(table) } else { pcr.write(table) }.map(drop)
    }))
}

fn digest(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    let (patterns, built_in) = (Patterns::take(keywords, &monitor)?, finders::built_in_enzymes(keywords)?);
    let lengths =
        keywords.take("min_length")?.unwrap_or(0)..=keywords.take("max_length")?.unwrap_or(u64::MAX);
    let circles = Circles::take(keywords)?;
    Ok(Box::new(move |table| {
        let enzymes = [patterns.enzymes()?, built_in].concat();
        let digest = with_circles!(Digest::new(&enzymes, searched.sequences()), circles).lengths(lengths);
        digest.monitor(&monitor).reports(reports).write(table).map(drop)
    }))
}

fn enzymes(_: &Keywords, _: Common) -> PyResult<Work> {
    Ok(Box::new(Enzyme::write_all))
}

fn max_memory(keywords: &Keywords) -> PyResult<Option<u64>> {
    let Some(limit) = keywords.take::<Bound<PyAny>>("max_memory")? else { return Ok(None) };
    size(&limit.to_string()).map(Some).map_err(|cause| PyValueError::new_err(format!("max_memory: {cause}")))
}

fn both_strands(keywords: &Keywords) -> PyResult<bool> {
    Ok(keywords.choice("strand", REPEAT_STRANDS)? != Some(Strands::Forward))
}

fn index(keywords: &Keywords, Common { searched, monitor, .. }: Common) -> PyResult<Work> {
    let builder = Index::builder().with(max_memory(keywords)?, IndexBuilder::max_memory);
    let (inputs, path) = (searched.into_inputs()?, keywords.take::<PathBuf>("path")?.unwrap_or_default());
    Ok(Box::new(move |_| builder.write(&inputs, Output::path(path), &monitor)))
}

fn kmers(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    keywords.exclude_each_other(&["histogram", "positions"])?;
    keywords.exclude_each_other(&["histogram", "top"])?;
    let counter = KmerCounter::new(keywords.take("k")?.unwrap_or(21))
        .canonical(both_strands(keywords)?)
        .with(keywords.take::<NonZeroU64>("min_count")?.map(u64::from), KmerCounter::min_count)
        .with(keywords.take::<NonZeroU64>("max_count")?.map(u64::from), KmerCounter::max_count)
        .with(keywords.take::<NonZeroUsize>("top")?.map(usize::from), KmerCounter::top)
        .with(max_memory(keywords)?, KmerCounter::max_memory);
    let (inputs, positions, histogram) =
        (searched.into_inputs()?, keywords.flag("positions")?, keywords.flag("histogram")?);
    Ok(Box::new(move |table| {
        let kmers = Kmers::new(&counter, &inputs).monitor(&monitor).reports(reports);
        match (positions, histogram) {
            (true, _) => kmers.write_positions(table).map(drop),
            (_, true) => kmers.write_histogram(table).map(drop),
            _ => kmers.write(table).map(drop),
        }
    }))
}

fn maximal(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    let finder = MaximalFinder::new()
        .inverted(both_strands(keywords)?)
        .with(keywords.take::<NonZeroUsize>("min_length")?.map(usize::from), MaximalFinder::min_length)
        .with(keywords.take::<NonZeroUsize>("top")?.map(usize::from), MaximalFinder::top)
        .with(max_memory(keywords)?, MaximalFinder::max_memory);
    Ok(Box::new(move |table| {
        Maximal::new(&finder, searched.sequences()).monitor(&monitor).reports(reports).write(table).map(drop)
    }))
}

fn tandem(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    let copies: Vec<u64> = keywords.list("min_copies")?;
    let finder = TandemFinder::new()
        .imperfect(keywords.flag("imperfect")?)
        .with(keywords.take("min_period")?, TandemFinder::min_period)
        .with(keywords.take("max_period")?, TandemFinder::max_period)
        .with(keywords.take("min_length")?, TandemFinder::min_length)
        .with(keywords.take("min_score")?, TandemFinder::min_score)
        .with((!copies.is_empty()).then_some(&copies[..]), TandemFinder::min_copies_by_period);
    Ok(Box::new(move |table| {
        Tandem::new(&finder, searched.sequences()).monitor(&monitor).reports(reports).write(table).map(drop)
    }))
}

fn interspersed(keywords: &Keywords, Common { searched, monitor, reports }: Common) -> PyResult<Work> {
    let finder = InterspersedFinder::new().with(max_memory(keywords)?, InterspersedFinder::max_memory);
    Ok(Box::new(move |table| {
        Interspersed::new(&finder, searched.sequences())
            .monitor(&monitor)
            .reports(reports)
            .write(table)
            .map(drop)
    }))
}
