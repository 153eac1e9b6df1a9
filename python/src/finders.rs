//! What to look for, from keywords. Files are read later, in a job.

use std::path::PathBuf;

use dnasift::{
    Algorithm, Ambiguity, Enzyme, Input, MatrixLayout, MatrixReader, MatrixScanner, MatrixScannerBuilder,
    Monitor, Motif, MotifReader, PrimerPair, Scanner, ScannerBuilder, Strands,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::cli::options::{AMBIGUITIES, STRANDS};
use crate::errors::raise;
use crate::keywords::{Keywords, WithOptional};

/// Gives the keywords for circles to a builder of any kind.
macro_rules! with_circles {
    ($builder:expr, $circles:expr) => {{
        let crate::finders::Circles { all, linear, ids } = $circles;
        ids.iter().fold($builder.circular(all).linear(linear), |builder, id| builder.circular_id(id))
    }};
}
pub(crate) use with_circles;

pub struct Circles {
    pub all: bool,
    pub linear: bool,
    pub ids: Vec<String>,
}

impl Circles {
    pub fn take(keywords: &Keywords) -> PyResult<Self> {
        keywords.exclude_each_other(&["circular", "linear"])?;
        Ok(Self {
            all: keywords.flag("circular")?,
            linear: keywords.flag("linear")?,
            ids: keywords.list("circular_id")?,
        })
    }
}

pub fn ambiguity(keywords: &Keywords) -> PyResult<Ambiguity> {
    Ok(keywords.choice("ambiguous", AMBIGUITIES)?.unwrap_or_default())
}

fn strands(keywords: &Keywords) -> PyResult<Strands> {
    Ok(keywords.choice("strand", STRANDS)?.unwrap_or(Strands::Both))
}

/// What `-p`, `-f` and `--enzyme` give.
#[derive(FromPyObject)]
enum Pattern {
    Text(String),
    Named(String, String),
    File(PathBuf),
}

pub struct Patterns {
    patterns: Vec<Pattern>,
    reader: MotifReader,
}

impl Patterns {
    pub fn take(keywords: &Keywords, monitor: &Monitor) -> PyResult<Self> {
        let columns: Vec<String> = keywords.list("pattern_column")?;
        let reader =
            columns.iter().fold(MotifReader::new(monitor), |reader, column| reader.pattern_column(column));
        let reader =
            reader.with(keywords.take::<String>("name_column")?.as_deref(), MotifReader::name_column);
        Ok(Self { patterns: keywords.take("patterns")?.unwrap_or_default(), reader })
    }

    fn read<T>(
        &self,
        parse: impl Fn(Option<&str>, &str) -> dnasift::Result<T>,
        read_file: fn(&MotifReader, &Input) -> dnasift::Result<Vec<T>>,
    ) -> dnasift::Result<Vec<T>> {
        let mut all = Vec::with_capacity(self.patterns.len());
        for pattern in &self.patterns {
            match pattern {
                Pattern::Text(text) => all.push(parse(None, text)?),
                Pattern::Named(name, text) => all.push(parse(Some(name), text)?),
                Pattern::File(path) => all.extend(read_file(&self.reader, &Input::path(path))?),
            }
        }
        Ok(all)
    }

    fn motifs(&self) -> dnasift::Result<Vec<Motif>> {
        let parse = |name: Option<&str>, text: &str| {
            let motif = self.reader.parse(text)?;
            name.map_or(Ok(motif), |name| Motif::named(name, text))
        };
        self.read(parse, MotifReader::read)
    }

    pub fn pairs(&self) -> dnasift::Result<Vec<PrimerPair>> {
        let parse = |name: Option<&str>, text: &str| match name {
            Some(name) => self.reader.parse_pair(&format!("{name}={text}")),
            None => self.reader.parse_pair(text),
        };
        self.read(parse, MotifReader::read_pairs)
    }

    /// A site with no cut mark can only be the name of a built-in enzyme.
    pub fn enzymes(&self) -> dnasift::Result<Vec<Enzyme>> {
        let parse = |name: Option<&str>, text: &str| match name {
            Some(name) => Enzyme::new(name, text),
            None if text.contains(['^', '(', '=']) => text.parse(),
            None => Enzyme::built_in(text),
        };
        self.read(parse, MotifReader::read_enzymes)
    }
}

pub fn built_in_enzymes(keywords: &Keywords) -> PyResult<Vec<Enzyme>> {
    let names: Vec<String> = keywords.list("enzyme")?;
    names
        .iter()
        .flat_map(|names| names.split(','))
        .map(|name| Enzyme::built_in(name).map_err(raise))
        .collect()
}

/// Takes the keywords of a search for motifs, and gives what builds it.
pub fn scanner(
    keywords: &Keywords,
    monitor: &Monitor,
) -> PyResult<impl FnOnce() -> dnasift::Result<(Scanner, Vec<Motif>)> + Send + use<>> {
    let pam = |name| keywords.take::<String>(name)?.map(|pam| Motif::new(&pam).map_err(raise)).transpose();
    let algorithms: Vec<_> = Algorithm::ALL.iter().map(|&algorithm| (algorithm.name(), algorithm)).collect();
    let builder = with_circles!(Scanner::builder(), Circles::take(keywords)?)
        .strands(strands(keywords)?)
        .ambiguity(ambiguity(keywords)?)
        .merge_palindromes(keywords.flag("merge_palindromes")?)
        .with(keywords.take("mismatches")?, ScannerBuilder::mismatches)
        .with(keywords.take("edits")?, ScannerBuilder::edits)
        .with(keywords.take("exact_5prime")?, ScannerBuilder::exact_5prime)
        .with(keywords.take("exact_3prime")?, ScannerBuilder::exact_3prime)
        .with(pam("pam")?.as_ref(), ScannerBuilder::pam)
        .with(pam("pam_5prime")?.as_ref(), ScannerBuilder::pam_5prime)
        .with(keywords.choice("algorithm", &algorithms)?, ScannerBuilder::algorithm);
    let (patterns, enzymes) = (Patterns::take(keywords, monitor)?, built_in_enzymes(keywords)?);
    Ok(move || {
        let mut motifs = patterns.motifs()?;
        motifs.extend(enzymes.iter().map(|enzyme| enzyme.site().clone()));
        Ok((builder.build(&motifs)?, motifs))
    })
}

#[derive(FromPyObject)]
enum Threshold {
    Bits(f64),
    Share(String),
}

#[derive(FromPyObject)]
enum Background {
    File(PathBuf),
    Frequencies([f64; 4]),
}

/// Takes the keywords of a search for matrices, and gives what builds it.
pub fn matrix_scanner(
    keywords: &Keywords,
    monitor: &Monitor,
) -> PyResult<impl FnOnce() -> dnasift::Result<MatrixScanner> + Send + use<>> {
    keywords.exclude_each_other(&["p_value", "min_score"])?;
    keywords.exclude_each_other(&["log_odds", "pseudocount"])?;
    let layouts = [("rows", MatrixLayout::Rows), ("columns", MatrixLayout::Columns)];
    let reader = MatrixReader::new(monitor)
        .log_odds(keywords.flag("log_odds")?)
        .with(keywords.choice("matrix_layout", &layouts)?, MatrixReader::layout);
    let builder = with_circles!(MatrixScanner::builder(), Circles::take(keywords)?)
        .strands(strands(keywords)?)
        .with(keywords.take("p_value")?, MatrixScannerBuilder::p_value)
        .with(keywords.take("pseudocount")?, MatrixScannerBuilder::pseudocount);
    let builder = match keywords.take("min_score")? {
        Some(Threshold::Bits(least)) => builder.min_score(least),
        Some(Threshold::Share(text)) => {
            let percent = text.strip_suffix('%').and_then(|number| number.trim().parse::<f64>().ok());
            let percent = percent
                .ok_or_else(|| PyValueError::new_err("min_score is a number, or a share such as '80%'"))?;
            builder.min_score_share(percent / 100.0)
        }
        None => builder,
    };
    let (paths, background, monitor) =
        (keywords.list::<PathBuf>("matrix")?, keywords.take("background")?, monitor.clone());
    Ok(move || {
        let files: Vec<_> =
            paths.iter().map(|path| reader.read(&Input::path(path))).collect::<Result<_, _>>()?;
        let builder = match background {
            Some(Background::File(path)) => builder.background_from(&Input::path(path), &monitor)?,
            Some(Background::Frequencies(frequencies)) => builder.background(frequencies),
            None => builder,
        };
        builder.build(&files.concat())
    })
}
