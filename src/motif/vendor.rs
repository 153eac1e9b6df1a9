//! What oligo vendors write into a sequence: labels, bonds and modified bases.
//!
//! A label or a bond is left out. A code that stands for a base becomes that base. A code that may
//! stand for a base or a gap is an error, since dropping it would shift the rest.

use std::ops::Range;

use super::mistake::{Mistake, mistake};
use crate::dna::alphabet::{self, N};

/// How the names of dyes, quenchers, linkers and blockers start, in lower case.
const LABELS: [&str; 58] = [
    "aby",
    "acryd",
    "alex",
    "amc",
    "amino",
    "amm",
    "atto",
    "azide",
    "bbq",
    "bhq",
    "bio",
    "btn",
    "cal",
    "chol",
    "cy3",
    "cy5",
    "cy7",
    "cyanine",
    "dab",
    "dbco",
    "dig",
    "eclipse",
    "fam",
    "fitc",
    "flc",
    "fluorescein",
    "hex",
    "iab",
    "ibfq",
    "ibrq",
    "iowa",
    "ird",
    "joe",
    "jun",
    "lcred",
    "max",
    "mgb",
    "ned",
    "nfq",
    "pcbio",
    "pet",
    "phos",
    "po4",
    "qsy",
    "quasar",
    "rapp",
    "rox",
    "sp18",
    "sp9",
    "spc3",
    "sun",
    "tam",
    "tet",
    "tex",
    "thio",
    "tye",
    "vic",
    "yak",
];
/// Quenchers that sit between two neighbouring bases.
const INNER_LABELS: [&str; 3] = ["zen", "tao", "nova"];
/// How the codes of modified bases end, in lower case.
const BASES: [(&str, u8); 12] = [
    ("da", b'A'),
    ("dc", b'C'),
    ("dg", b'G'),
    ("dt", b'T'),
    ("du", b'T'),
    ("deoxyu", b'T'),
    ("fluort", b'T'),
    ("c6t", b'T'),
    ("2fa", b'A'),
    ("2fc", b'C'),
    ("2fg", b'G'),
    ("2fu", b'T'),
];
/// Longer than this, a code is a sequence.
const LONGEST_CODE: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Label,
    InnerLabel,
    Base(u8),
    Unknown,
}

/// The pattern with spaces over its vendor notation, so that every byte keeps its place.
pub fn translate(pattern: &str) -> Result<String, Mistake> {
    let mut codes = enclosed_codes(pattern);
    let mut text = pattern.as_bytes().to_vec();
    codes.iter().for_each(|(bytes, _)| text[bytes.clone()].fill(b' '));
    for (bytes, meaning) in dashed_labels(&String::from_utf8_lossy(&text)) {
        text[bytes.clone()].fill(b' ');
        codes.push((bytes, meaning));
    }
    for (bytes, meaning) in &codes {
        if let Meaning::Base(letter) = *meaning {
            text[bytes.start] = letter;
        }
    }
    for (bytes, meaning) in &codes {
        let is_inner = text[..bytes.start].iter().any(is_letter) && text[bytes.end..].iter().any(is_letter);
        if *meaning == Meaning::Unknown || (*meaning == Meaning::Label && is_inner) {
            let code = pattern[bytes.clone()].trim_matches('-');
            let advice = "write the base that it pairs as, N for inosine or a gap, or leave it out";
            return mistake(
                bytes.start,
                format!("the modification {code} may stand for a base or a gap; {advice}"),
            );
        }
    }
    blank_bonds(&mut text);
    Ok(String::from_utf8(text).expect("only whole characters are replaced"))
}

fn is_letter(byte: &u8) -> bool {
    byte.is_ascii_alphabetic() && (1..=N).contains(&alphabet::code(*byte))
}

fn meaning(code: &str) -> Meaning {
    let name: String =
        code.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    // IDT starts a code with where it stands: 5, 3 or i. Dyes have their isomer's number, as in 6-FAM.
    let stem = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_one_of = |names: &[&str]| {
        names.iter().any(|known| stem.starts_with(known) || stem.strip_prefix('i') == Some(known))
    };
    match BASES.iter().find(|(ending, _)| name.ends_with(ending)) {
        // An iso-base pairs with no natural one.
        _ if name.contains("iso") => Meaning::Unknown,
        Some(&(_, letter)) => Meaning::Base(letter),
        None if is_one_of(&INNER_LABELS) => Meaning::InnerLabel,
        None if is_one_of(&LABELS) => Meaning::Label,
        None => Meaning::Unknown,
    }
}

/// The codes like `/5Phos/`, `[Btn]` and `(FAM)`. The same marks also make cuts, classes and groups,
/// so what could be one of those is a code only if it is a label's whole name.
fn enclosed_codes(pattern: &str) -> Vec<(Range<usize>, Meaning)> {
    const ALSO_IUPAC: [&str; 6] = ["btn", "btndt", "dab", "mgb", "tam", "tamra"];
    let (mut codes, mut from) = (Vec::new(), 0);
    while let Some(open) = pattern[from..].find(['/', '[', '(']).map(|offset| from + offset) {
        from = open + 1;
        let close = match pattern.as_bytes()[open] {
            b'[' => ']',
            b'(' => ')',
            _ => '/',
        };
        let Some(code) = pattern[from..].split_once(close).map(|(code, _)| code) else { continue };
        let is_name = code.len() <= LONGEST_CODE
            && code.contains(|c: char| c.is_ascii_alphabetic())
            && code.chars().all(|c| c.is_ascii_alphanumeric() || " -_.".contains(c));
        let is_iupac = code.bytes().all(|byte| is_letter(&byte) || byte == b' ');
        let is_code = match (is_iupac, meaning(code)) {
            (true, _) => ALSO_IUPAC.contains(&&code.replace(' ', "").to_lowercase()[..]),
            // A typo in a class or a group is better reported as that.
            (false, Meaning::Unknown) => close == '/',
            (false, _) => true,
        };
        if is_name && is_code {
            from += code.len() + 1;
            codes.push((open..from, meaning(code)));
        }
    }
    codes
}

/// The labels like `6-FAM-` and `-BHQ1`, with their dashes and any `5'` and `3'` among them.
fn dashed_labels(pattern: &str) -> Vec<(Range<usize>, Meaning)> {
    let is_sequence = |word: &str| {
        word.bytes().filter(is_letter).count() > 5
            && word.bytes().all(|byte| is_letter(&byte) || !byte.is_ascii_alphabetic())
    };
    let is_label = |word: &str| {
        !is_sequence(word)
            && word.len() <= LONGEST_CODE
            && matches!(meaning(word), Meaning::Label | Meaning::InnerLabel)
    };
    let words: Vec<&str> = pattern.split('-').collect();
    let has_letters = |word: &str| word.contains(char::is_alphabetic) && !word.contains(['ʹ', 'ʼ']);
    if !words.iter().any(|word| is_label(word))
        || words.iter().all(|word| is_label(word) || !has_letters(word))
    {
        return Vec::new();
    }
    let (mut labels, mut start) = (Vec::new(), 0_usize);
    for word in words {
        let with_dashes = start.saturating_sub(1)..(start + word.len() + 1).min(pattern.len());
        if is_label(word) {
            labels.push((with_dashes, meaning(word)));
        } else if !has_letters(word) {
            labels.push((with_dashes, Meaning::Label));
        }
        start += word.len() + 1;
    }
    labels
}

/// `*` between two bases is a phosphorothioate bond, and `+` before one marks a locked base.
fn blank_bonds(text: &mut [u8]) {
    let next = |bytes: &mut dyn Iterator<Item = &u8>| bytes.copied().find(|&byte| byte != b' ');
    for at in 0..text.len() {
        let (before, after) = (|| next(&mut text[..at].iter().rev()), || next(&mut text[at + 1..].iter()));
        let is_mark = match text[at] {
            b'*' => {
                before().is_some_and(|byte| is_letter(&byte))
                    && after().is_some_and(|byte| is_letter(&byte) || byte == b'+')
            }
            b'+' => text.get(at + 1).is_some_and(is_letter) && before() != Some(b'.'),
            _ => false,
        };
        if is_mark {
            text[at] = b' ';
        }
    }
}
