//! Telling bare sequence from other text of letters and numbers, such as a list of k-mers.
//!
//! Sequence that was copied from GenBank or EMBL has numbers, but those count its bases.

/// Follows the lines of a file with no header.
#[derive(Default)]
pub struct BareLines {
    /// The bases so far, and those of the current line.
    bases: u64,
    in_line: u64,
    lines: u64,
    /// The number that is being read.
    number: Option<u64>,
    /// What the first number added to the bases before it: an excerpt need not start at 1.
    offset: Option<i128>,
    in_comment: bool,
    after_cr: bool,
    /// Whether the text so far ends with a line end.
    ends_line: bool,
    /// The bases of the first line that has any, and whether a line with fewer has been seen.
    width: Option<u64>,
    had_shorter: bool,
    /// The first line, from 0, that shows the lines to be of ragged length.
    pub ragged_from: Option<u64>,
}

pub const NOT_SEQUENCE: &str = "these numbers don't count bases, so this is not a sequence; \
    give a list of motifs or k-mers with -f, and each matrix file with a --matrix of its own";

impl BareLines {
    /// Takes the next text. It fails with the line, from 0 in this text, of a number that is no position.
    pub fn take(&mut self, text: &[u8], is_last: bool) -> Result<(), i64> {
        let first_line = self.lines;
        let mut rest = text;
        while let Some(&byte) = rest.first() {
            let letters = count_letters(rest);
            self.take_word(byte, letters).map_err(|()| (self.lines - first_line) as i64)?;
            rest = &rest[letters.max(1)..];
        }
        self.ends_line = text.last().map_or(self.ends_line, |last| matches!(last, b'\n' | b'\r'));
        if is_last {
            let line = (self.lines - first_line) as i64 - i64::from(self.ends_line);
            if self.take_word(b'\n', 0).is_err() || (self.bases == 0 && self.offset.is_some()) {
                return Err(line);
            }
        }
        Ok(())
    }

    /// Takes some letters, or if there are none the byte.
    fn take_word(&mut self, byte: u8, letters: usize) -> Result<(), ()> {
        let is_second_half_of_crlf = std::mem::replace(&mut self.after_cr, byte == b'\r') && byte == b'\n';
        if byte.is_ascii_digit() && !self.in_comment {
            self.number =
                Some(self.number.unwrap_or(0).saturating_mul(10).saturating_add(u64::from(byte - b'0')));
            return Ok(());
        } else if let Some(number) = self.number.take() {
            // A number before a line's bases is the first one's position, and one after them the last one's.
            let offset = i128::from(number) - i128::from(self.bases) - i128::from(self.in_line == 0);
            if *self.offset.get_or_insert(offset) != offset {
                return Err(());
            }
        }
        match byte {
            b'\n' | b'\r' if !is_second_half_of_crlf => self.end_line(),
            b';' | b'#' => self.in_comment = true,
            _ if !self.in_comment => {
                self.bases += letters as u64;
                self.in_line += letters as u64;
            }
            _ => {}
        }
        Ok(())
    }

    fn end_line(&mut self) {
        let length = std::mem::take(&mut self.in_line);
        if length > 0 {
            let width = *self.width.get_or_insert(length);
            // Numbers that count on from line to line show that the lines belong together.
            if (self.had_shorter || length > width) && self.offset.is_none() {
                self.ragged_from.get_or_insert(self.lines);
            }
            self.had_shorter |= length < width;
        }
        self.lines += 1;
        self.in_comment = false;
    }
}

/// The letters and gap signs that a text starts with.
fn count_letters(text: &[u8]) -> usize {
    let is_letter =
        |byte: &u8| byte.is_ascii_alphabetic() | (*byte == b'-') | (*byte == b'.') | (*byte == b'*');
    // A test of a whole group, with no early exit, is vectorised.
    let whole = 32
        * text
            .as_chunks::<32>()
            .0
            .iter()
            .take_while(|group| group.iter().fold(true, |all, byte| all & is_letter(byte)))
            .count();
    whole + text[whole..].iter().take_while(|byte| is_letter(byte)).count()
}
