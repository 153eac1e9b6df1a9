//! What is wrong with a chunk, before its place in the file is known.

use std::ops::Range;

/// The longest header or comment line.
pub const MAX_HEADER: usize = 1 << 20;

#[derive(Clone, Debug)]
pub struct Fault {
    /// Lines before the faulty one, in the chunk. An empty last chunk blames the line before it, as −1.
    /// A binary format has none.
    pub line: Option<i64>,
    /// The header of the record at fault, if it is in this chunk. It is empty between records.
    pub header: Option<Range<usize>>,
    pub cause: String,
}

pub fn long_header() -> String {
    "the header line is longer than the limit of 1 MiB; the file may have lost its line ends".into()
}

/// Why the byte at the start of `rest` can't be in a sequence.
pub fn bad_letter(rest: &[u8]) -> String {
    let character = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    match character {
        Some('>') => {
            "a '>' inside a sequence line; files may have been joined without a newline between them".into()
        }
        _ if rest.starts_with(b"LOCUS") => {
            "a GenBank record among other text, or with no plain space after LOCUS; save it as a file of its own".into()
        }
        Some(letter) if letter.is_ascii_alphabetic() => {
            format!(
                "'{letter}' is not a DNA letter; the file may be protein, and dnasift reads only DNA and RNA"
            )
        }
        Some(other) if other.is_ascii_graphic() => format!("'{other}' is not a DNA letter; remove it"),
        Some(other) if !other.is_control() => {
            format!("'{other}' (U+{:04X}) is not a DNA letter; remove it", u32::from(other))
        }
        _ => format!("byte 0x{:02X} is not a DNA letter; the file may be binary or damaged", rest[0]),
    }
}

pub const TEXT_ABOVE_HEADER: &str =
    "there is text above the first '>' header; remove it, or start its lines with ';'";
