//! Position weight matrices, and the files that they come in.

mod jaspar;
mod meme;
mod transfac;

use std::path::Path;

use crate::Monitor;
use crate::error::excerpt;
use crate::input;
use crate::{Error, Input, Result};

const MAX_COLUMNS: usize = 100;

/// A motif as the counts of A, C, G and T at each of its positions.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    id: String,
    pub(crate) columns: Vec<[f64; 4]>,
}

impl Matrix {
    /// A matrix of 1 to 100 columns, each the counts of A, C, G and T.
    pub fn new(id: &str, columns: &[[f64; 4]]) -> Result<Self> {
        let is_sound = |column: &[f64; 4]| {
            column.iter().all(|&count| count >= 0.0) && column.iter().sum::<f64>().is_finite()
        };
        let cause = if columns.is_empty() {
            "has no columns".to_owned()
        } else if columns.len() > MAX_COLUMNS {
            format!("has {} columns, more than the limit of {MAX_COLUMNS}", columns.len())
        } else if !columns.iter().all(is_sound) {
            "has a count that is negative or not finite".to_owned()
        } else {
            return Ok(Self { id: id.to_owned(), columns: columns.to_vec() });
        };
        Err(Error::request(format_args!("matrix {} {cause}", excerpt(id))))
    }

    /// Reads the matrices of a JASPAR, bare PFM, MEME or TRANSFAC file, told by content.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        read(&Input::path(path), &Monitor::new())
    }

    /// The id that hits are reported under.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The most frequent base of each column.
    pub fn consensus(&self) -> String {
        let best =
            |column: &[f64; 4]| (1..4).fold(0, |best, i| if column[i] > column[best] { i } else { best });
        self.columns.iter().map(|column| ['A', 'C', 'G', 'T'][best(column)]).collect()
    }
}

type Line<'a> = (u64, &'a str);
/// A result whose error is a line and a cause.
type Parsed<T> = Result<T, (u64, String)>;

pub fn read(input: &Input, monitor: &Monitor) -> Result<Vec<Matrix>> {
    let text = input::read_text(input, monitor)?;
    let lines: Vec<Line> = input::lines(&text).filter(|(_, line)| !line.starts_with('#')).collect();
    let has = |keys: &[&str]| lines.iter().any(|&(_, line)| keys.contains(&split_key(line).0));
    let matrices = if has(&["MEME", "MOTIF"]) {
        meme::parse(&lines)
    } else if has(&["P0", "PO", "//"]) {
        transfac::parse(&lines, &input.stem())
    } else {
        jaspar::parse(&lines, &input.stem())
    };
    match matrices {
        Ok(matrices) if matrices.is_empty() => Err(Error::input(input.name(), "the file holds no matrices")),
        Ok(matrices) => Ok(matrices),
        Err((line, cause)) => Err(Error::at_line(input.name(), line, cause)),
    }
}

/// A line's first word, and the rest.
fn split_key(line: &str) -> (&str, &str) {
    let (key, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (key, rest.trim_start())
}

/// The place of a base's letter in a column.
fn base(letter: &str) -> Option<usize> {
    ["A", "C", "G", "T", "U"].iter().position(|base| letter.eq_ignore_ascii_case(base)).map(|i| i.min(3))
}

fn counts<'a>(line: u64, words: impl Iterator<Item = &'a str>) -> Parsed<Vec<f64>> {
    let count = |word: &str| match word.parse::<f64>() {
        Ok(count) if count >= 0.0 && count.is_finite() => Ok(count),
        Ok(_) => {
            Err((line, format!("{word} is not a count; give counts or probabilities, not log-odds scores")))
        }
        Err(_) => Err((
            line,
            format!("'{}' is not a number; a matrix must be JASPAR, PFM, MEME or TRANSFAC", excerpt(word)),
        )),
    };
    words.map(count).collect()
}

fn column(line: u64, counts: &[f64]) -> Parsed<[f64; 4]> {
    let wrong = |_| (line, format!("{} numbers, where A, C, G and T need four", counts.len()));
    counts.try_into().map_err(wrong)
}

fn matrix(line: u64, id: &str, columns: &[[f64; 4]]) -> Parsed<Matrix> {
    Matrix::new(id, columns).map_err(|error| (line, error.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Vec<Matrix>> {
        read(&Input::bytes("dir/M1.pfm", text), &Monitor::new())
    }

    #[test]
    fn the_four_formats_give_the_same_matrix() {
        let expected = Matrix::new("M1", &[[5.0, 2.5, 2.5, 0.0], [0.0, 0.0, 0.0, 10.0]]).unwrap();
        for (text, count) in [
            (
                ">M1\tname\nA  [ 5 0 ]\nC  [2.5 0]\nG[2.5 0]\nT [ 0 10 ]\n\n>M1 again\nU: 0 10\nA| 5 0\nc 2.5 0\nG 2.5 0",
                2,
            ),
            ("5 0\n2.5 0\n2.5\t0\n0 10\n", 1),
            (
                "MEME version 4\n\nALPHABET= ACGU\nstrands: +\nBackground letter frequencies\nA 0.25 C 0.25 G 0.25 U 0.25\n\nMOTIF M1 name\nlog-odds matrix: alength= 4 w= 1\n-1 2 3 4\nletter-probability matrix: alength= 4 w= 2 nsites= 10 E= 0\n.5 .25 .25 0\n0 0 0 1\nURL x\nMOTIF M1\nletter-probability matrix: nsites=10\n.5 .25 .25 0\n0 0 0 1",
                2,
            ),
            (
                "VV version\nXX\n//\nAC M1\nXX\nID V$X\nP0 A C G T\n01 5 2.5 2.5 0 M\n02 0 0 0 10 T\nXX\n//\nID M1\nPO U G C A\n1 0 2.5 2.5 5\n2 10 0 0 0\n//\n",
                2,
            ),
        ] {
            for ending in ["\n", "\r\n", "\r"] {
                assert_eq!(
                    parse(&text.replace('\n', ending)).unwrap(),
                    vec![expected.clone(); count],
                    "{text}"
                );
            }
        }
        let unsited = parse("MOTIF M1\nletter-probability matrix:\n0.5 0.5 0 0\n").unwrap();
        assert_eq!(unsited[0].columns, [[10.0, 10.0, 0.0, 0.0]]);
    }

    #[test]
    fn a_malformed_matrix_is_an_error_with_its_line() {
        let wide = format!("{}\n", "1 ".repeat(101)).repeat(4);
        for (text, says) in [
            (">M\nA [1 2]\nC [1]\nG [1 2]\nT [1 2]\n", "line 3: 1 counts"),
            (">M\nA [1]\nC [1]\nG [1]\n>N\n", "line 1: the matrix has 3 rows"),
            (">M\nA [1]\nA [1]\nG [1]\nT [1]\n", "line 3: a second row"),
            (">M\nA [1]\nC [1]\nG [1]\nT [1\n", "line 5: the row has no ']'"),
            ("1\n-2\n3\n4\n", "line 2: -2 is not a count"),
            ("1\nNaN\n3\n4\n", "line 2: NaN is not a count"),
            (&wide, "limit of 100"),
            (">H x 5\n.7 .1 .1 .1\n.7 .1 .1 .1\n.1 .7 .1 .1\n.1 .1 .7 .1\n", "row for each position"),
            ("MEME version 4\nALPHABET= ACDEFGHIKLMNPQRSTVWY\n", "line 2: the alphabet"),
            ("MOTIF M\nletter-probability matrix: w= 2\n1 0 0 0\n", "line 2: w= 2"),
            ("MOTIF M\nletter-probability matrix:\n5 0 0 0\n", "line 3: the probabilities"),
            ("MOTIF M\nMOTIF N\nletter-probability matrix:\n1 0 0 0\n", "line 1: motif M has no"),
            ("ID M\nP0 A C G T\n01 1 2 3 4\n03 1 2 3 4\n//\n", "line 4: row 03"),
            ("ID M\nP0 A C G T\n01 1 2 3\n//\n", "line 3: 3 numbers"),
            ("ID M\nXX\n//\n", "line 1: entry M has no"),
            ("", "no matrices"),
        ] {
            let message = parse(text).unwrap_err().to_string();
            assert!(message.starts_with("dir/M1.pfm") && message.contains(says), "{text}: {message}");
        }
    }
}
