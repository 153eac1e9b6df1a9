//! Files that are read whole, as text: motifs, matrices and regions.

use std::io::Read;

use super::decode::{Content, Decoding, SpareBuffers};
use super::origin::Input;
use crate::dna::text;
use crate::{Error, Monitor, Result};

const MAX_SIZE: usize = 2 << 30;
/// The bytes that are read at a time, and so the longest line that is sure to be accepted.
const STEP: usize = 4 << 20;

/// The whole content, without byte-order marks.
pub fn read_text(input: &Input, monitor: &Monitor) -> Result<String> {
    input.probe()?;
    let open = |raw| Content::open(raw, input.name(), monitor, Decoding::Inline, &SpareBuffers::default());
    let mut content = input.open().and_then(open).map_err(|error| input.failure(error))?;
    let mut bytes = Vec::new();
    loop {
        let read = content.by_ref().take(STEP as u64).read_to_end(&mut bytes);
        let count = read.map_err(|error| input.failure(error))?;
        let fresh = &bytes[bytes.len() - count..];
        let cause = if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            "this is a zip archive or a spreadsheet workbook; save the sheet as CSV"
        } else if memchr::memchr(0, fresh).is_some() {
            "this is not a text file"
        } else if count == STEP && memchr::memchr2(b'\n', b'\r', fresh).is_none() {
            "a line is longer than the limit of 4 MiB"
        } else if bytes.len() > MAX_SIZE {
            "the file is larger than the limit of 2 GiB"
        } else if count == STEP {
            continue;
        } else {
            content.check_unchanged(input.name())?;
            return Ok(decode(bytes, input.name(), monitor));
        };
        return Err(Error::input(input.name(), cause));
    }
}

fn decode(bytes: Vec<u8>, name: &str, monitor: &Monitor) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        // Western languages have a few accents; other code pages have whole words of high bytes.
        let is_mostly_high = |word: &[u8]| word.iter().filter(|byte| !byte.is_ascii()).count() >= 3;
        if error.as_bytes().windows(4).any(is_mostly_high) {
            monitor.warn(format_args!(
                "{name} is not UTF-8 and is read as Latin-1; if names look wrong, save it as UTF-8"
            ));
        }
        text::decode(error.as_bytes()).into()
    });
    if text.contains('\u{feff}') { text.replace('\u{feff}', "") } else { text }
}
