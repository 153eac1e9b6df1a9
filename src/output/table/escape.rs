//! Users' text (ids, names and paths) as each format needs it.

use std::io::Write;

use super::format::Format;

pub struct Escaper {
    format: Option<Format>,
    guards_formulas: bool,
    /// Decides, as the `csv` crate's writer does, which fields need quotes.
    csv: csv_core::Writer,
}

impl Escaper {
    pub fn new(format: Option<Format>, verbatim: bool) -> Self {
        let delimiter = if format == Some(Format::Tsv) { b'\t' } else { b',' };
        let csv = csv_core::WriterBuilder::new().delimiter(delimiter).build();
        Self { format, guards_formulas: !verbatim, csv }
    }

    /// Appends a field, or in GFF3 an attribute's value.
    #[inline]
    pub fn text(&self, text: &str, out: &mut Vec<u8>) {
        let Some(format) = self.format else { return out.extend_from_slice(text.as_bytes()) };
        match format {
            Format::Csv | Format::Tsv => self.delimited(text.as_bytes(), out),
            Format::Jsonl => {
                // The row adds the quotes.
                let start = out.len();
                serde_json::to_writer(&mut *out, text).expect("a Vec takes every write");
                out.pop();
                out.remove(start);
            }
            Format::Fasta => out.extend(text.bytes().map(|byte| if byte <= b' ' { b'_' } else { byte })),
            Format::Bed | Format::Gff3 if text.is_empty() => out.push(b'.'),
            Format::Bed => {
                out.extend(text.bytes().map(|byte| if byte.is_ascii_control() { b'_' } else { byte }))
            }
            Format::Gff3 => percent(text, out, |byte| !byte.is_ascii_control() && !b"%;=&,".contains(&byte)),
        }
    }

    /// Appends the id that starts a row.
    pub fn seq_id(&self, id: &str, out: &mut Vec<u8>) {
        match self.format {
            Some(Format::Gff3) if !id.is_empty() => {
                percent(id, out, |byte| byte.is_ascii_alphanumeric() || b".:^*$@!+_?-|".contains(&byte))
            }
            _ => self.text(id, out),
        }
    }

    #[inline]
    fn delimited(&self, text: &[u8], out: &mut Vec<u8>) {
        let quoted = self.csv.should_quote(text);
        if quoted {
            out.push(b'"');
        }
        if self.guards_formulas && matches!(text.first(), Some(b'=' | b'+' | b'-' | b'@')) {
            out.push(b'\'');
        }
        if quoted {
            let start = out.len();
            out.resize(start + 2 * text.len(), 0);
            let (_, _, written) = csv_core::quote(text, &mut out[start..], b'"', b'\\', true);
            out.truncate(start + written);
            out.push(b'"');
        } else {
            out.extend_from_slice(text);
        }
    }
}

fn percent(text: &str, out: &mut Vec<u8>, is_kept: impl Fn(u8) -> bool) {
    for byte in text.bytes() {
        if is_kept(byte) {
            out.push(byte);
        } else {
            write!(out, "%{byte:02X}").expect("a Vec takes every write");
        }
    }
}
