//! Primer pairs.

use std::str::FromStr;

use super::parsed::{Motif, split_name};
use crate::error::excerpt;
use crate::{Error, Result};

/// The longest primer.
const MAX_BASES: usize = 10_000;

/// A forward and a reverse primer, each written from 5′ to 3′ as it is ordered. A side may have
/// alternatives, as in ARTIC's schemes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrimerPair {
    name: String,
    /// The forward primers, and the reverse ones.
    pub(crate) sides: [Vec<Motif>; 2],
}

impl PrimerPair {
    /// A pair of one primer a side. With an empty name, it is named `FORWARD_REVERSE`.
    pub fn new(name: &str, forward: &str, reverse: &str) -> Result<Self> {
        Self::of_sides(name, [vec![Motif::new(forward)?], vec![Motif::new(reverse)?]])
    }

    /// Neither side is empty.
    pub(super) fn of_sides(name: &str, sides: [Vec<Motif>; 2]) -> Result<Self> {
        let name = match name.trim() {
            "" => format!("{}_{}", sides[0][0].pattern(), sides[1][0].pattern()),
            name => name.to_owned(),
        };
        if sides
            .iter()
            .flatten()
            .any(|primer| !primer.body.spacers.is_empty() || primer.body.classes.len() > MAX_BASES)
        {
            let cause = "a primer must have a fixed length, of at most 10,000 bases";
            return Err(Error::request(format_args!("pair {}: {cause}", excerpt(&name))));
        }
        Ok(Self { name, sides })
    }

    /// The name that products are reported under.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// Parses `FORWARD,REVERSE` or `NAME=FORWARD,REVERSE`.
impl FromStr for PrimerPair {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, primers) = split_name(text);
        match primers.split(',').collect::<Vec<_>>()[..] {
            [forward, reverse] => Self::new(name, forward, reverse),
            _ => Err(Error::request(format_args!(
                "'{}' is not a primer pair; write FORWARD,REVERSE or NAME=FORWARD,REVERSE, or give a file with -f",
                excerpt(text)
            ))),
        }
    }
}
