//! `dnasift pwm`.

use std::path::PathBuf;

use anyhow::Result;
use dnasift::internal::{Observer, hits, read_matrices};
use dnasift::{Matrix, MatrixScanner, Strands};

use super::options::{HitOptions, SequenceOptions, strands};
use super::{Invocation, files};

/// Find position weight matrices
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift pwm --matrix MA0139.2.jaspar promoters.fa
  dnasift pwm --matrix motifs.meme --p-value 1e-5 --background 0.3,0.2,0.2,0.3 genome.fa -o sites.bed")]
pub struct Args {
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
    /// A file of matrices: JASPAR, bare PFM, MEME or TRANSFAC; repeatable
    #[arg(long = "matrix", value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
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
    fn build(&self, invocation: &Invocation) -> Result<(Vec<Matrix>, MatrixScanner)> {
        let mut matrices = Vec::new();
        for path in &self.paths {
            matrices.extend(read_matrices(&files::input(path), &(invocation.console.clone() as _))?);
        }
        let builder = MatrixScanner::builder().strands(self.strand);
        let builder = self.p_value.into_iter().fold(builder, |builder, most| builder.p_value(most));
        let builder = self.min_score.into_iter().fold(builder, |builder, least| builder.min_score(least));
        let builder = self.pseudocount.into_iter().fold(builder, |builder, count| builder.pseudocount(count));
        let scanner = self
            .background
            .into_iter()
            .fold(builder, |builder, shares| builder.background(shares))
            .build(&matrices)?;
        for matrix in scanner.unreachable().map(|index| &matrices[index]) {
            let (id, columns) = (matrix.id(), matrix.consensus().len());
            let advice = if self.min_score.is_some() { "lower --min-score" } else { "raise --p-value" };
            invocation.console.warn(&format!("matrix {id} ({columns} columns) is too short to reach the threshold, so it has no hits; {advice}"));
        }
        Ok((matrices, scanner))
    }
}

impl Args {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let (inputs, read) = self.sequences.inputs(&self.matrices.paths, invocation)?;
        let stream = files::stream(&inputs, invocation)?;
        let (matrices, scanner) = self.matrices.build(invocation)?;
        let consensus: Vec<String> = matrices.iter().map(Matrix::consensus).collect();
        let names: Vec<_> = matrices
            .iter()
            .zip(&consensus)
            .map(|(matrix, consensus)| (matrix.id(), consensus.as_str()))
            .collect();
        self.hits.write(&names, (files::names(&inputs), &read), invocation, |request, out| {
            hits::write(&scanner, &scanner, &stream, request, out)
        })
    }
}
