//! `dnasift pwm`.

use std::path::PathBuf;

use anyhow::Result;
use dnasift::{MatrixLayout, MatrixReader, MatrixScanner, Scan, Strands};

use super::files;
use super::invocation::Invocation;
use super::options::{HitOptions, SequenceOptions, choice, strands};

/// Find position weight matrices
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift pwm --matrix MA0139.2.jaspar promoters.fa
  dnasift pwm --matrix motifs.meme --p-value 1e-5 --background 0.3,0.2,0.2,0.3 genome.fa -o sites.bed")]
pub struct PwmArgs {
    #[command(flatten)]
    sequences: SequenceOptions,
    #[command(flatten)]
    matrices: MatrixOptions,
    #[command(flatten)]
    hits: HitOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Matrices")]
struct MatrixOptions {
    /// A file of matrices: JASPAR, MEME, TRANSFAC, HOMER, HOCOMOCO, CIS-BP and others; repeatable
    #[arg(long = "matrix", value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// Whether a position is a row or a column, where a file can't tell
    #[arg(long, value_name = "LAYOUT", value_parser = choice(&[("rows", MatrixLayout::Rows), ("columns", MatrixLayout::Columns)]))]
    matrix_layout: Option<MatrixLayout>,
    /// The matrices hold scores, which are used as they are
    #[arg(long, conflicts_with = "pseudocount")]
    log_odds: bool,
    /// A window is a hit if its p-value is at most P [default: 1e-4]
    #[arg(long, value_name = "P")]
    p_value: Option<f64>,
    /// A window is a hit if its score, in bits, is at least S
    #[arg(long, value_name = "S", conflicts_with = "p_value", allow_negative_numbers = true)]
    min_score: Option<f64>,
    /// The count that is shared out over each column [default: 0.1]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    pseudocount: Option<f64>,
    /// The frequencies of the four bases [default: uniform]
    #[arg(long, value_name = "A,C,G,T", value_parser = frequencies)]
    background: Option<[f64; 4]>,
    /// The strands to search
    #[arg(long, default_value = "both", value_parser = strands())]
    strand: Strands,
}

fn frequencies(text: &str) -> Result<[f64; 4], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("give four numbers, as in 0.3,0.2,0.2,0.3")
}

impl MatrixOptions {
    fn build(&self, invocation: &Invocation) -> Result<MatrixScanner> {
        let (mut reader, mut matrices) =
            (MatrixReader::new(&invocation.monitor).log_odds(self.log_odds), Vec::new());
        if let Some(layout) = self.matrix_layout {
            reader = reader.layout(layout);
        }
        for path in &self.paths {
            matrices.extend(reader.read(&files::input(path))?);
        }
        let mut builder = MatrixScanner::builder().strands(self.strand);
        if let Some(most) = self.p_value {
            builder = builder.p_value(most);
        }
        if let Some(least) = self.min_score {
            builder = builder.min_score(least);
        }
        if let Some(count) = self.pseudocount {
            builder = builder.pseudocount(count);
        }
        if let Some(frequencies) = self.background {
            builder = builder.background(frequencies);
        }
        Ok(builder.build(&matrices)?)
    }
}

impl PwmArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences
            .files()
            .reads(&self.matrices.paths)
            .writes(self.hits.table.paths())
            .prepare(invocation)?;
        let scanner = self.matrices.build(invocation)?;
        self.hits.run(Scan::matrices(&scanner, self.sequences.inputs_or_index()?.sequences()), invocation)
    }
}
