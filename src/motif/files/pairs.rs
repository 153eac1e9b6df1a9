//! Pairing the primers of a file: two on a row are a pair, and others pair up by name.

use std::collections::{HashMap, HashSet};

use crate::error::excerpt;
use crate::motif::parsed::Motif;
use crate::motif::primers::PrimerPair;
use crate::{Error, Result};

/// The words of a name that tell its side.
const SIDES: [&[&str]; 2] =
    [&["f", "fw", "fwd", "for", "forward", "left"], &["r", "rv", "rev", "reverse", "right"]];

pub struct ListedPrimer {
    pub line: u64,
    pub has_name: bool,
    pub primer: Motif,
}

/// The pairs of `file`, in the order of their first primers.
pub fn pair_up(listed: Vec<ListedPrimer>, file: &str) -> Result<Vec<PrimerPair>> {
    // Each pair's first line, its name and its sides.
    let mut pairs: Vec<(u64, String, [Vec<Motif>; 2])> = Vec::new();
    let (mut places, unlike) = (HashMap::new(), stems_with_unlike_tails(&listed));
    for row in listed.chunk_by(|a, b| a.line == b.line) {
        if let [forward, reverse] = row {
            pairs.push((
                forward.line,
                name_of_row(forward, reverse),
                [forward, reverse].map(|side| vec![side.primer.clone()]),
            ));
            continue;
        }
        for ListedPrimer { line, has_name, primer } in row {
            let Some(PrimerName { stem, side, tail }) =
                PrimerName::parse(primer.name()).filter(|_| *has_name)
            else {
                let advice = "end the names in _F and _R, or give a table of name, forward and reverse";
                return Err(Error::at_line(
                    file,
                    *line,
                    format!("can't tell the mate of primer {}; {advice}", excerpt(primer.name())),
                ));
            };
            let name = if unlike.contains(&stem) { stem } else { stem + tail };
            let place = *places.entry(name.clone()).or_insert(pairs.len());
            if place == pairs.len() {
                pairs.push((*line, name, Default::default()));
            }
            pairs[place].2[side].push(primer.clone());
        }
    }
    let finish =
        |(line, name, sides): (u64, String, [Vec<Motif>; 2])| match sides.iter().position(Vec::is_empty) {
            Some(side) => Err(Error::at_line(
                file,
                line,
                format!("pair {} has no {} primer", excerpt(&name), ["forward", "reverse"][side]),
            )),
            None => PrimerPair::of_sides(&name, sides).map_err(|error| Error::at_line(file, line, error)),
        };
    pairs.into_iter().map(finish).collect()
}

fn name_of_row(forward: &ListedPrimer, reverse: &ListedPrimer) -> String {
    let names = [forward, reverse].map(|side| side.primer.name());
    match names.map(PrimerName::parse) {
        _ if !forward.has_name => String::new(),
        [Some(name), Some(other)] if name.stem == other.stem => {
            name.stem + if name.tail == other.tail { name.tail } else { "" }
        }
        _ => names.join("_"),
    }
}

/// A primer's name in its parts: `BRCA1_F_ex2` has the stem `BRCA1` and the tail `_ex2`.
struct PrimerName<'a> {
    stem: String,
    side: usize,
    /// Empty for an alternative primer, which belongs to the stem's pair.
    tail: &'a str,
}

impl<'a> PrimerName<'a> {
    /// The stem of `x_1_LEFT_alt2` is `x_1`, that of `gapdh-F2` is `gapdh-2`, and that of `V4R` is `V4`.
    fn parse(name: &'a str) -> Option<Self> {
        let side_of = |word: &str| SIDES.iter().position(|words| words.contains(&&word.to_lowercase()[..]));
        let by_word = name.rmatch_indices(is_separator).find_map(|(at, _)| {
            let word = name[at + 1..].split(is_separator).next()?;
            let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
            let stem = if letters == word {
                name[..at].to_owned()
            } else {
                [&name[..=at], &word[letters.len()..]].concat()
            };
            let tail = &name[at + 1 + word.len()..];
            let tail = if is_alternative(&stem, word, tail) { "" } else { tail };
            Some(Self { stem, side: side_of(letters)?, tail })
        });
        by_word.or_else(|| {
            let stem = name.strip_suffix(['F', 'R'])?.to_owned();
            Some(Self { stem, side: usize::from(name.ends_with('R')), tail: "" })
        })
    }
}

fn is_separator(character: char) -> bool {
    "_-. ".contains(character)
}

/// ARTIC schemes number each amplicon, and write its other primers as `x_1_LEFT_alt2` or `x_1_LEFT_2`.
/// Primer3's `PRIMER_LEFT_2` is of a pair of its own.
fn is_alternative(stem: &str, side: &str, tail: &str) -> bool {
    let is_numbered = stem.rsplit_once('_').is_some_and(|(_, last)| last.parse::<u32>().is_ok());
    tail.trim_start_matches(is_separator).to_lowercase().starts_with("alt")
        || (is_numbered && matches!(side, "LEFT" | "RIGHT"))
}

/// The stems that have one primer on each side, with different tails, as `lacZ_F_EcoRI` and `lacZ_R_BamHI` do.
fn stems_with_unlike_tails(listed: &[ListedPrimer]) -> HashSet<String> {
    let mut tails: HashMap<String, [Vec<&str>; 2]> = HashMap::new();
    for name in listed.iter().filter_map(|listed| PrimerName::parse(listed.primer.name())) {
        tails.entry(name.stem).or_default()[name.side].push(name.tail);
    }
    tails.retain(|_, [forward, reverse]| forward.len() == 1 && reverse.len() == 1 && forward != reverse);
    tails.into_keys().collect()
}
