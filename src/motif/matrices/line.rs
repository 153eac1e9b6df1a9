//! The words and numbers on a line of a matrix file.

use super::draft::Remark;
use crate::error::excerpt;

/// A line that is not blank, trimmed.
#[derive(Clone, Copy)]
pub struct MatrixLine<'a> {
    pub number: u64,
    pub text: &'a str,
}

/// Where A, C, G and T stand in each row.
#[derive(Clone, Copy)]
pub struct BaseOrder {
    places: [usize; 4],
    pub is_rna: bool,
}

impl BaseOrder {
    pub const USUAL: Self = Self { places: [0, 1, 2, 3], is_rna: false };

    /// The order that four words give, if they are the four bases.
    pub fn of(letters: &[&str]) -> Option<Self> {
        let place = |wanted| letters.iter().position(|letter| base(letter) == Some(wanted));
        let is_rna = letters.iter().any(|letter| letter.eq_ignore_ascii_case("U"));
        (letters.len() == 4).then_some(Self { places: [place(0)?, place(1)?, place(2)?, place(3)?], is_rna })
    }

    pub fn position(self, line: u64, numbers: &[f64]) -> Result<[f64; 4], Remark> {
        if numbers.len() != 4 {
            return Err((line, format!("{} numbers, where A, C, G and T need four", numbers.len())));
        }
        Ok(self.places.map(|place| numbers[place]))
    }
}

/// The place of a base's letter in a position.
pub fn base(letter: &str) -> Option<usize> {
    ["A", "C", "G", "T", "U"]
        .iter()
        .position(|base| letter.eq_ignore_ascii_case(base))
        .map(|place| place.min(3))
}

pub fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

impl<'a> MatrixLine<'a> {
    /// The first word, and the rest.
    pub fn key(self) -> (&'a str, &'a str) {
        split_word(self.text)
    }

    /// The words, without brackets, bars and quotes. A comma only separates them where no space does,
    /// so that a decimal comma is an error.
    pub fn words(self) -> Vec<&'a str> {
        let has_commas =
            !self.text.replace(", ", ",").contains(char::is_whitespace) && !self.text.contains(';');
        let is_separator = |c: char| c.is_whitespace() || "[]:|;\"".contains(c) || (c == ',' && has_commas);
        self.text.split(is_separator).filter(|word| !word.is_empty()).collect()
    }

    /// Whether this is a row of numbers, or is meant as one.
    pub fn is_row(self) -> bool {
        let words = self.words();
        let (label, rest) = words.split_first().map_or(("", &[][..]), |(label, rest)| (*label, rest));
        let numbers = rest.iter().filter(|word| is_number(word)).count();
        let is_background = words.len() == 8 && words.iter().step_by(2).all(|word| base(word).is_some());
        if self.text.starts_with(['>', '#']) || is_background {
            false
        } else if is_number(label) || label.starts_with(|c: char| c.is_ascii_digit()) && label.contains(',') {
            2 * (numbers + 1) > words.len() || !self.text.contains(char::is_alphabetic)
        } else if base(label).is_some() {
            2 * numbers > rest.len()
                || self.text.contains('[')
                || (!rest.is_empty() && !rest.concat().contains(char::is_alphabetic))
        } else {
            false
        }
    }

    pub fn numbers(self, words: &[&str]) -> Result<Vec<f64>, Remark> {
        let number = |word: &&str| match word.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(number),
            Ok(_) => Err((self.number, format!("{word} is not a finite number"))),
            Err(_) => Err((self.number, format!("'{}' is not a number", excerpt(word)))),
        };
        words.iter().map(number).collect()
    }
}

pub fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// Drops the consensus letter that may end a position's row.
pub fn without_consensus(mut words: Vec<&str>) -> Vec<&str> {
    words.pop_if(|word| word.len() == 1 && word.starts_with(char::is_alphabetic));
    words
}

/// Checks the number that starts a position's row. The first may be 0 or 1.
pub fn check_row_number(line: MatrixLine, number: f64, first: f64, rows_before: usize) -> Result<(), Remark> {
    if number == first.min(1.0) + rows_before as f64 {
        return Ok(());
    }
    Err((line.number, format!("row {} is out of order; a row may be missing", line.key().0)))
}
