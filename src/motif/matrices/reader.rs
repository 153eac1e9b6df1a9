//! Reading matrices, with warnings.

use std::path::Path;

use super::draft::{DraftMatrix, MatrixFile, MatrixLayout, Remark, sums_to_one};
use super::{grid, meme_xml, text};
use crate::input;
use crate::motif::matrix::Matrix;
use crate::{Error, Input, Monitor, Result};

/// The sites that probabilities stand for where a file does not say, as in MEME's format.
const DEFAULT_SITES: f64 = 20.0;

/// Reads matrix files in any of the usual formats, which are detected from their content.
#[derive(Clone, Debug)]
#[must_use]
pub struct MatrixReader {
    monitor: Monitor,
    layout: Option<MatrixLayout>,
    log_odds: bool,
}

impl MatrixReader {
    /// A reader that gives its warnings to `monitor`.
    pub fn new(monitor: &Monitor) -> Self {
        Self { monitor: monitor.clone(), layout: None, log_odds: false }
    }

    /// The layout of a matrix of four positions, where its file can't tell.
    pub fn layout(mut self, layout: MatrixLayout) -> Self {
        self.layout = Some(layout);
        self
    }

    /// Whether the numbers are scores, to be used as they are, and not counts or probabilities.
    pub fn log_odds(mut self, log_odds: bool) -> Self {
        self.log_odds = log_odds;
        self
    }

    /// The matrices of a file.
    pub fn read(&self, input: &Input) -> Result<Vec<Matrix>> {
        let text = input::read_text(input, &self.monitor)?;
        let (matrices, doubts) = self
            .parse(&text, &input.stem())
            .map_err(|(line, cause)| Error::at_line(input.name(), line, cause))?;
        if matrices.is_empty() {
            return Err(Error::input(input.name(), "the file holds no matrices"));
        }
        self.warn_once_each(doubts, input.name());
        Ok(matrices)
    }

    fn parse(&self, text: &str, stem: &str) -> Result<(Vec<Matrix>, Vec<Remark>), Remark> {
        let mut file = if text.trim_start().starts_with('<') {
            MatrixFile { matrices: meme_xml::read(text, self.log_odds)?, doubts: Vec::new() }
        } else {
            text::read(text, self.log_odds)?
        };
        self.decide_layouts(&mut file);
        let are_several = file.matrices.len() > 1;
        let finish = |mut draft: DraftMatrix| {
            if draft.id.is_empty() {
                draft.id = if are_several && !draft.comment.is_empty() {
                    draft.comment.clone()
                } else {
                    stem.to_owned()
                };
            }
            let line = draft.line;
            self.finish(draft).map_err(|error| (line, error.to_string()))
        };
        Ok((file.matrices.into_iter().map(finish).collect::<Result<_, _>>()?, file.doubts))
    }

    /// Four rows of four numbers follow the option, or else the file's other matrices.
    fn decide_layouts(&self, file: &mut MatrixFile) {
        let mut shown: Vec<MatrixLayout> = file.matrices.iter().filter_map(|matrix| matrix.layout).collect();
        shown.dedup();
        let layout = self.layout.or((shown.len() == 1).then(|| shown[0]));
        for matrix in file
            .matrices
            .iter_mut()
            .filter(|matrix| matrix.is_undecided && layout != Some(MatrixLayout::Rows))
        {
            let by_column = grid::transposed(&matrix.positions);
            if layout.is_none() && by_column != matrix.positions {
                let cause = "a position of the matrix could be a row or a column, and is read as a column; say which with --matrix-layout";
                file.doubts.push((matrix.line, cause.into()));
            }
            matrix.positions = by_column;
        }
    }

    fn finish(&self, mut draft: DraftMatrix) -> Result<Matrix> {
        if !self.log_odds && draft.positions.iter().all(|position| sums_to_one(position)) {
            let sites = draft.sites.filter(|&sites| sites > 0.0).unwrap_or(DEFAULT_SITES);
            draft.positions.as_flattened_mut().iter_mut().for_each(|probability| *probability *= sites);
        }
        let mut matrix = Matrix::checked(&draft.id, draft.positions, self.log_odds)?;
        (matrix.name, matrix.is_rna) = (draft.name, draft.is_rna);
        Ok(matrix)
    }

    /// What many matrices share is one warning.
    fn warn_once_each(&self, mut doubts: Vec<Remark>, file: &str) {
        doubts.sort_by(|(line, cause), (other_line, other)| (cause, line).cmp(&(other, other_line)));
        for same in doubts.chunk_by(|(_, cause), (_, other)| cause == other) {
            let (line, cause) = &same[0];
            let others = if same.len() > 1 { format!(" and {} more", same.len() - 1) } else { String::new() };
            self.monitor.warn(format_args!("{file}, line {line}{others}: {cause}"));
        }
    }
}

impl Matrix {
    /// Reads the matrices of a file, whose format is detected from its content. [`MatrixReader`]
    /// also tells of warnings.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        MatrixReader::new(&Monitor::new()).read(&Input::path(path))
    }
}
