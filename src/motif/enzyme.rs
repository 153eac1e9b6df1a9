//! Restriction enzymes: a site, and where it is cut.

use std::str::FromStr;

use super::parsed::{Motif, split_name};
use crate::error::excerpt;
use crate::{Error, Result};

const BUILT_IN: &str = include_str!("../../data/rebase.csv");
/// The furthest that a cut may be from its site.
const MAX_OFFSET: i64 = 1000;

/// A restriction enzyme. Methylation is not considered.
///
/// ```
/// use dnasift::Enzyme;
///
/// assert_eq!(Enzyme::built_in("bsai")?, "BsaI=GGTCTC(1/5)".parse()?);
/// assert_eq!(Enzyme::built_in("EcoRI")?.notation(), "G^AATTC");
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enzyme {
    site: Motif,
    notation: String,
    pub(crate) cuts: Vec<StrandCuts>,
}

/// Where one cut goes through the site's own strand and through the other, in bases from the site's start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StrandCuts {
    pub own: i64,
    pub other: i64,
}

impl Enzyme {
    /// An enzyme in REBASE's notation: `G^AATTC`, `GGTCTC(1/5)` or `(10/12)CGANNNNNNTGC(12/10)`.
    /// With an empty name, it is named by that.
    pub fn new(name: &str, notation: &str) -> Result<Self> {
        let notation = notation.trim().to_uppercase();
        let refuse = |cause: &str| Error::request(format_args!("the site {} {cause}", excerpt(&notation)));
        let (before, marked, after) = split_offsets(&notation);
        let name = if name.trim().is_empty() { &notation } else { name };
        let site = Motif::named(name, &marked.replace('_', ""))?;
        let len = site.body.classes.len() as i64;
        let mut cuts = Vec::new();
        cuts.extend(before.map(|(own, other)| StrandCuts { own: -own, other: -other }));
        cuts.extend(after.map(|(own, other)| StrandCuts { own: len + own, other: len + other }));
        let (own, other) = (letters_before(marked, &['^', '/'])?, letters_before(marked, &['_'])?);
        match (&own[..], &other[..]) {
            ([], []) => {}
            (&[own], []) => cuts.push(StrandCuts { own, other: len - own }),
            (&[own], &[other]) => cuts.push(StrandCuts { own, other }),
            _ => {
                return Err(refuse(
                    "has too many cut marks; write two cuts as in (10/12)CGANNNNNNTGC(12/10)",
                ));
            }
        }
        if cuts.is_empty() {
            Err(refuse("has no cut mark; write it as G^AATTC or GGTCTC(1/5), or name it with --enzyme"))
        } else if !site.body.spacers.is_empty() {
            Err(refuse("has a variable spacer, so its cut has no fixed place"))
        } else if before.into_iter().chain(after).any(|(own, other)| own.abs().max(other.abs()) > MAX_OFFSET)
        {
            Err(refuse("is cut further away than the limit of 1,000 bases"))
        } else {
            Ok(Self { site, notation, cuts })
        }
    }

    /// The built-in enzyme of this name, in any letter case.
    pub fn built_in(name: &str) -> Result<Self> {
        let name = name.trim();
        match built_in_sites().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((name, notation)) => Self::new(name, notation),
            None => Err(Error::request(format_args!(
                "there is no enzyme '{}'; the nearest are {}, and `dnasift enzymes` lists all",
                excerpt(name),
                nearest_names(name).join(", ")
            ))),
        }
    }

    /// Every built-in enzyme: the type II enzymes of REBASE that can be bought.
    pub fn all() -> impl Iterator<Item = Self> {
        built_in_sites()
            .map(|(name, notation)| Self::new(name, notation).expect("the built-in sites are valid"))
    }

    /// Its site, under its name.
    pub fn site(&self) -> &Motif {
        &self.site
    }

    /// Its site with the cut marks.
    pub fn notation(&self) -> &str {
        &self.notation
    }
}

/// Parses `SITE` or `NAME=SITE`.
impl FromStr for Enzyme {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, notation) = split_name(text);
        Self::new(name, notation).map_err(|error| enzyme_hint(text).map_or(error, Error::request))
    }
}

/// What to say if a text that is no motif is an enzyme's name.
pub fn enzyme_hint(text: &str) -> Option<String> {
    let (name, _) = built_in_sites().find(|(known, _)| known.eq_ignore_ascii_case(text.trim()))?;
    Some(format!("{name} is an enzyme's name, not a motif; give it as --enzyme {name}"))
}

fn built_in_sites() -> impl Iterator<Item = (&'static str, &'static str)> {
    BUILT_IN.lines().skip(1).filter_map(|line| line.split_once(','))
}

fn nearest_names(name: &str) -> Vec<&'static str> {
    // People write EcoR1 and Hind3, and vendors add to a name, as in BsaI-HFv2.
    let stem = name.split('-').next().unwrap_or(name).to_lowercase();
    let spellings = [stem.replace('1', "i").replace('2', "ii").replace('3', "iii").replace('5', "v"), stem];
    let distance = |known: &str| {
        spellings.iter().map(|spelling| strsim::damerau_levenshtein(spelling, &known.to_lowercase())).min()
    };
    let mut names: Vec<_> = built_in_sites().map(|(known, _)| known).collect();
    names.sort_by_cached_key(|known| distance(known));
    names.truncate(3);
    names
}

type Offsets = Option<(i64, i64)>;

/// The offsets before a site, the site, and the offsets after it.
fn split_offsets(notation: &str) -> (Offsets, &str, Offsets) {
    let offsets = |text: &str| {
        let number = |text: &str| Some(i64::from(text.trim().replace('−', "-").parse::<i32>().ok()?));
        let (own, other) = text.split_once('/')?;
        number(own).zip(number(other))
    };
    let leading = notation.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let (before, rest) =
        leading.and_then(|(text, rest)| Some((Some(offsets(text)?), rest))).unwrap_or((None, notation));
    let trailing = rest.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let (site, after) =
        trailing.and_then(|(site, text)| Some((site, Some(offsets(text)?)))).unwrap_or((rest, None));
    (before, site, after)
}

/// For each of some marks in a site, the letters before it.
fn letters_before(site: &str, marks: &[char]) -> Result<Vec<i64>> {
    let count = |(at, _)| {
        // The added letter makes a motif of an empty start too.
        let start = site[..at].replace('_', "") + "A";
        Ok(Motif::new(&start)?.body.classes.len() as i64 - 1)
    };
    site.match_indices(marks).map(count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notations_give_their_cuts_or_say_what_is_wrong() {
        let cuts = |text: &str| {
            text.parse::<Enzyme>().unwrap().cuts.iter().map(|cut| (cut.own, cut.other)).collect::<Vec<_>>()
        };
        assert_eq!([cuts("^GATC"), cuts("5'-g/aattc-3'"), cuts("CC^TCA_GC")], [[(0, 4)], [(1, 5)], [(2, 5)]]);
        assert_eq!([cuts("CCTCAGC(-5/-2)"), cuts("CCAN{4}^NTGG")], [[(2, 5)], [(7, 4)]]);
        assert_eq!(cuts("(10/12)CGANNNNNNTGC(12/10)"), [(-10, -12), (24, 22)]);
        for (text, says) in [
            ("GAATTC", "no cut mark"),
            ("G^AA^TTC", "too many"),
            ("G^AN{1,2}C", "spacer"),
            ("NotI", "--enzyme"),
        ] {
            assert!(text.parse::<Enzyme>().unwrap_err().to_string().contains(says), "{text}");
        }
        assert!(Enzyme::built_in("Hind3").unwrap_err().to_string().contains("nearest are HindIII"));
        assert_eq!(Enzyme::all().count(), 623);
    }
}
