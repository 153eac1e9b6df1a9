//! EMBL. Of the annotation only the id, the length and the topology are read.

use super::flat_file::{self, Annotation, Dialect, StatedLength, stated_word};
use super::format::{ReadSettings, SequenceFormat};

const EMBL: Dialect = Dialect { name: "EMBL", first_line: id_line, next_line, starts_title: |_| false };

pub fn detect(start: &[u8], settings: &ReadSettings) -> Option<Box<dyn SequenceFormat>> {
    start.starts_with(b"ID   ").then(|| flat_file::open(&EMBL, settings))
}

/// `ID   X56734; SV 1; linear; mRNA; STD; PLN; 1859 BP.`, or an older line with fewer fields.
fn id_line(line: &str) -> Option<Annotation> {
    let fields = line.strip_prefix("ID   ")?.trim_end().trim_end_matches('.');
    let words: Vec<&str> = fields.split([' ', '\t', ';']).filter(|word| !word.is_empty()).collect();
    let mut record = Annotation {
        locus: words.first().copied().unwrap_or_default().to_owned(),
        version: words
            .windows(2)
            .find(|pair| pair[0] == "SV")
            .and_then(|pair| stated_word(pair[1].as_bytes())),
        is_circular: words.iter().skip(1).any(|word| word.eq_ignore_ascii_case("circular")),
        ..Annotation::default()
    };
    if let [.., number, unit] = words[..]
        && let Ok(bases) = number.parse()
    {
        (record.length, record.is_protein) = (StatedLength::Bases(bases), unit.eq_ignore_ascii_case("aa"));
    }
    Some(record)
}

fn next_line(record: &mut Annotation, line: &[u8]) -> bool {
    match line {
        [b'S', b'Q'] | [b'S', b'Q', b' ', ..] => return true,
        [b'A', b'C', b' ', accessions @ ..] if record.accession.is_none() => {
            record.accession = accessions.split(|&byte| byte == b';').next().and_then(stated_word);
        }
        [b'S', b'V', b' ', version @ ..] => record.version = stated_word(version),
        _ => {}
    }
    false
}
