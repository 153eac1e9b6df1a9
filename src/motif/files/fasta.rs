//! Motifs as FASTA: a header's first word is the name.

use super::entry::{Entry, PatternFile};
use crate::Result;

/// The lines have no comments among them, and the first is a header.
pub fn read<'a>(lines: impl Iterator<Item = (u64, &'a str)>, file: &mut PatternFile) -> Result<()> {
    let (mut lines, mut pattern) = (lines.peekable(), String::new());
    while let Some((header_line, header)) = lines.next() {
        let mut first_line = None;
        pattern.clear();
        while let Some((number, line)) = lines.next_if(|(_, line)| !line.starts_with('>')) {
            first_line.get_or_insert(number);
            pattern.push_str(line);
        }
        let name = header[1..].split_whitespace().next().unwrap_or_default();
        (file.add)(Entry { line: first_line.unwrap_or(header_line), name, pattern: &pattern })?;
    }
    Ok(())
}
