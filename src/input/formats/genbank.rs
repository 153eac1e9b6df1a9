//! GenBank. Of the annotation only the id, the length and the topology are read.

use super::flat_file::{self, Annotation, Dialect, StatedLength, stated_word};
use super::format::{ReadSettings, SequenceFormat};
use crate::input::lines::line_at;

const GENBANK: Dialect = Dialect { name: "GenBank", first_line: locus_line, next_line, starts_title };

pub fn detect(start: &[u8], settings: &ReadSettings) -> Option<Box<dyn SequenceFormat>> {
    let line = &start[line_at(start, 0).0];
    (field(line, "LOCUS").is_some() || starts_title(line)).then(|| flat_file::open(&GENBANK, settings))
}

/// The files of a GenBank release start with a title.
fn starts_title(line: &[u8]) -> bool {
    line.trim_ascii_end().ends_with(b"Genetic Sequence Data Bank")
}

/// What follows a keyword that starts the line.
fn field<'a>(line: &'a [u8], keyword: &str) -> Option<&'a [u8]> {
    line.strip_prefix(keyword.as_bytes()).filter(|rest| rest.first().is_none_or(u8::is_ascii_whitespace))
}

/// Programs keep to no columns here, so the line is read by words, around the unit `bp`.
fn locus_line(line: &str) -> Option<Annotation> {
    field(line.as_bytes(), "LOCUS")?;
    let words: Vec<&str> = line.split_whitespace().skip(1).collect();
    let Some((number_at, number, is_protein)) = (0..words.len()).rev().find_map(|at| stated_size(&words, at))
    else {
        let locus = words.first().copied().unwrap_or_default().to_owned();
        return Some(Annotation {
            locus,
            is_circular: says_circular(words.get(1..).unwrap_or_default()),
            ..Annotation::default()
        });
    };
    let (locus, length) = match number.parse() {
        Ok(bases) => (words[..number_at].join("_"), StatedLength::Bases(bases)),
        Err(_) => ([&words[..number_at], &[number]].concat().join("_"), StatedLength::EndOfLocus),
    };
    Some(Annotation {
        locus,
        length,
        is_protein,
        is_circular: says_circular(&words[number_at + 1..]),
        ..Annotation::default()
    })
}

/// If the word at `at` is a unit, or a number with one: where the number is, its text, and whether
/// it counts amino acids.
fn stated_size<'a>(words: &[&'a str], at: usize) -> Option<(usize, &'a str, bool)> {
    let (joined, unit) = words[at].split_at_checked(words[at].len().checked_sub(2)?)?;
    let is_protein = unit.eq_ignore_ascii_case("aa");
    let (number_at, number) = match joined {
        _ if !is_protein && !unit.eq_ignore_ascii_case("bp") => return None,
        "" => (at.checked_sub(1)?, words[at - 1]),
        // The first word is a name, such as `insert_500bp`.
        _ if at > 0 && joined.parse::<u64>().is_ok() => (at, joined),
        _ => return None,
    };
    number.ends_with(|last: char| last.is_ascii_digit()).then_some((number_at, number, is_protein))
}

fn says_circular(words: &[&str]) -> bool {
    words.iter().any(|word| word.to_ascii_lowercase().contains("circular"))
}

fn next_line(record: &mut Annotation, line: &[u8]) -> bool {
    // Some programs don't indent the later lines of a note, and one may start with this word.
    if field(line, "ORIGIN").is_some_and(|rest| !record.in_quotes || rest.trim_ascii().is_empty()) {
        return true;
    }
    if record.in_features {
        let was_open = record.in_quotes && !line.trim_ascii_start().starts_with(b"/");
        record.in_quotes = was_open != (memchr::memchr_iter(b'"', line).count() % 2 == 1);
    } else if let Some(accession) = field(line, "ACCESSION") {
        record.accession = stated_word(accession);
    } else if let Some(version) = field(line, "VERSION") {
        record.version = stated_word(version);
    } else {
        record.in_features = field(line, "FEATURES").is_some();
    }
    false
}
