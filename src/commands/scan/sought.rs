//! What a scan looks for.

use crate::search::{Finder, MotifNames};
use crate::{MatrixScanner, Scanner};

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

    pub fn names(self) -> &'a MotifNames {
        match self {
            Self::Motifs(scanner) => &scanner.names,
            Self::Matrices(scanner) => &scanner.names,
        }
    }
}
