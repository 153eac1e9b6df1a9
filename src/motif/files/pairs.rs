//! Pairing the primers of a file: two on a row are a pair, and others pair up by name.

use std::collections::HashMap;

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
    let mut places = HashMap::new();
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
            let Some((name, side)) = pair_and_side(primer.name()).filter(|_| *has_name) else {
                let advice = "end the names in _F and _R, or give a table of name, forward and reverse";
                return Err(Error::at_line(
                    file,
                    *line,
                    format!("can't tell the mate of primer {}; {advice}", excerpt(primer.name())),
                ));
            };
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
    match names.map(pair_and_side) {
        _ if !forward.has_name => String::new(),
        [Some((name, _)), Some((other, _))] if name == other => name,
        _ => names.join("_"),
    }
}

/// `x_1_LEFT_alt2` is of the pair `x_1`, `gapdh-F2` of `gapdh-2`, and `V4R` of `V4`.
fn pair_and_side(name: &str) -> Option<(String, usize)> {
    let side_of = |word: &str| SIDES.iter().position(|words| words.contains(&&word.to_lowercase()[..]));
    let is_separator = |c: char| "_-. ".contains(c);
    let by_word = name.rmatch_indices(is_separator).find_map(|(at, _)| {
        let word = name[at + 1..].split(is_separator).next()?;
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let pair = if letters == word {
            name[..at].to_owned()
        } else {
            [&name[..=at], &word[letters.len()..]].concat()
        };
        Some((pair, side_of(letters)?))
    });
    by_word.or_else(|| Some((name.strip_suffix(['F', 'R'])?.to_owned(), usize::from(name.ends_with('R')))))
}
