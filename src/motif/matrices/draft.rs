//! A matrix as its file has it.

/// Whether a position of a matrix is a row or a column of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatrixLayout {
    /// A row for each position, as HOMER and MEME write.
    Rows,
    /// A column for each position, and so a row for each base, as JASPAR writes.
    Columns,
}

/// A line of the file, and what is wrong or doubtful there.
pub type Remark = (u64, String);

#[derive(Default)]
pub struct DraftMatrix {
    pub line: u64,
    /// Empty where the file gives none.
    pub id: String,
    pub name: String,
    /// The first word of the comment above it, which is its id in a file of several.
    pub comment: String,
    /// The numbers of A, C, G and T at each position.
    pub positions: Vec<[f64; 4]>,
    /// Set where `positions` are four rows of four numbers that could be either way round.
    pub is_undecided: bool,
    /// The layout that the file showed it to have.
    pub layout: Option<MatrixLayout>,
    /// How many sites its probabilities stand for.
    pub sites: Option<f64>,
    pub is_rna: bool,
}

/// What has been read of a file.
#[derive(Default)]
pub struct MatrixFile {
    pub matrices: Vec<DraftMatrix>,
    pub doubts: Vec<Remark>,
}

/// How far from 1 the rounded probabilities of a position may sum.
const ROUNDING: f64 = 0.03;

pub fn sums_to_one(numbers: &[f64]) -> bool {
    (numbers.iter().sum::<f64>() - 1.0).abs() <= ROUNDING
}

pub const CUT_SHORT: &str = "the file may be truncated";
