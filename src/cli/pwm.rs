//! `dnasift pwm`.

use std::path::PathBuf;

use anyhow::Result;
use dnasift::{MatrixLayout, MatrixReader, MatrixScanner, Scan, Strands};

use super::files;
use super::invocation::Invocation;
use super::options::{CircleOptions, HitOptions, STRANDS, SequenceOptions, choice, with_circles};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift pwm --matrix MA0139.2.jaspar promoters.fa
  dnasift pwm --matrix motifs.meme --regions peaks.bed --background genome.fa --q-value 0.1 genome.fa")]
pub struct PwmArgs {
    #[command(flatten)]
    matrices: MatrixOptions,
    #[command(flatten)]
    hits: HitOptions,
    #[command(flatten)]
    circles: CircleOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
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
    /// A window is a hit if its score is at least S: in bits, or as 80% of the way from least to greatest
    #[arg(long, value_name = "S", conflicts_with = "p_value", allow_negative_numbers = true, value_parser = threshold)]
    min_score: Option<MinScore>,
    /// Add the column q_value, and keep the hits where it is at most Q
    #[arg(long, value_name = "Q")]
    q_value: Option<f64>,
    /// Keep only each matrix's best hit in each record
    #[arg(long)]
    best_site: bool,
    /// Add the column name, the factor's name
    #[arg(long)]
    with_name: bool,
    /// The count that is shared out over each column [default: 0.1]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    pseudocount: Option<f64>,
    /// The frequencies of the four bases; or a MEME background file, or sequences to count [default: uniform]
    #[arg(long, value_name = "A,C,G,T|FILE", value_parser = background)]
    background: Option<BackgroundSource>,
    /// The strands to search
    #[arg(long, default_value = "both", value_parser = choice(STRANDS))]
    strand: Strands,
}

#[derive(Clone, Copy)]
enum MinScore {
    Bits(f64),
    Share(f64),
}

#[derive(Clone)]
enum BackgroundSource {
    Frequencies([f64; 4]),
    File(PathBuf),
}

fn threshold(text: &str) -> Result<MinScore, &'static str> {
    let number = text
        .trim_end_matches('%')
        .trim()
        .parse()
        .map_err(|_| "give a score such as 12.5, or a share such as 80%")?;
    Ok(if text.ends_with('%') { MinScore::Share(number / 100.0) } else { MinScore::Bits(number) })
}

fn background(text: &str) -> Result<BackgroundSource, &'static str> {
    match text.split(',').map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>() {
        Some(numbers) => numbers
            .try_into()
            .map(BackgroundSource::Frequencies)
            .map_err(|_| "give four numbers, as in 0.3,0.2,0.2,0.3"),
        None => Ok(BackgroundSource::File(text.into())),
    }
}

impl MatrixOptions {
    fn build(&self, circles: &CircleOptions, invocation: &Invocation) -> Result<MatrixScanner> {
        let (mut reader, mut matrices) =
            (MatrixReader::new(&invocation.monitor).log_odds(self.log_odds), Vec::new());
        if let Some(layout) = self.matrix_layout {
            reader = reader.layout(layout);
        }
        for path in &self.paths {
            matrices.extend(reader.read(&files::input(path))?);
        }
        let mut builder = with_circles!(MatrixScanner::builder(), circles).strands(self.strand);
        if let Some(most) = self.p_value {
            builder = builder.p_value(most);
        }
        builder = match self.min_score {
            Some(MinScore::Bits(least)) => builder.min_score(least),
            Some(MinScore::Share(share)) => builder.min_score_share(share),
            None => builder,
        };
        if let Some(count) = self.pseudocount {
            builder = builder.pseudocount(count);
        }
        builder = match &self.background {
            Some(BackgroundSource::Frequencies(frequencies)) => builder.background(*frequencies),
            Some(BackgroundSource::File(path)) => {
                builder.background_from(&files::input(path), &invocation.monitor)?
            }
            None => builder,
        };
        Ok(builder.build(&matrices)?)
    }
}

impl PwmArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let mut files = self.sequences.files().reads(&self.matrices.paths);
        if let Some(BackgroundSource::File(path)) = &self.matrices.background {
            files = files.reads([path]);
        }
        self.hits.add_files(files).prepare(invocation)?;
        let (scanner, sequences) =
            (self.matrices.build(&self.circles, invocation)?, self.sequences.inputs_or_index()?);
        let mut scan = Scan::matrices(&scanner, sequences.sequences())
            .best(self.matrices.best_site)
            .with_name(self.matrices.with_name);
        if let Some(most) = self.matrices.q_value {
            scan = scan.q_value(most);
        }
        self.hits.run(scan, invocation)
    }
}
