//! What a scan looks for.

use crate::search::{Finder, MotifNames};
use crate::{Error, MatrixScanner, Result, Scanner};

#[derive(Clone, Copy, Debug)]
pub enum Sought<'a> {
    Motifs(&'a Scanner),
    Matrices(&'a MatrixScanner),
}

impl<'a> Sought<'a> {
    pub fn finder(self) -> &'a dyn Finder {
        match self {
            Self::Motifs(scanner) => scanner,
            Self::Matrices(scanner) => scanner,
        }
    }

    /// How many distances a hit may have, from 0.
    pub fn distances(self) -> Result<usize> {
        match self {
            Self::Motifs(scanner) => Ok(scanner.patterns.most_errors + 1),
            Self::Matrices(_) => {
                Err(Error::request("the hits of matrices have no distance to count them by"))
            }
        }
    }

    pub fn names(self) -> &'a MotifNames {
        match self {
            Self::Motifs(scanner) => &scanner.names,
            Self::Matrices(scanner) => &scanner.names,
        }
    }
}
