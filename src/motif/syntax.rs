//! The syntax of a motif.

use super::body::{Body, Spacer};
use super::mistake::{Mistake, mistake, not_a_letter};
use super::vendor;
use crate::dna::alphabet::{self, INVALID, N, X};

/// The most bases that a motif may cover.
const MAX_BASES: usize = 1_000_000;
const MAX_SPACER: usize = 10_000;

const TOO_LONG: &str = "the motif is longer than the limit of 1,000,000 bases";
const SPACER_AT_END: &str = "a variable spacer must stand between other letters";

/// Whether a pattern can be parsed. Tables ask this of every cell, so the usual answers are quick.
pub fn is_valid(pattern: &str) -> bool {
    if pattern.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return !pattern.is_empty() && pattern.bytes().all(|byte| (1..=N).contains(&alphabet::code(byte)));
    }
    parse(pattern.trim(), &mut String::new()).is_ok()
}

/// Parses a pattern, and appends it to `tidy` without what the syntax ignores.
pub fn parse(pattern: &str, tidy: &mut String) -> Result<Body, Mistake> {
    let first = tidy.len();
    let classes: Vec<u8> = pattern.bytes().map(alphabet::code).collect();
    let body =
        if (1..=MAX_BASES).contains(&classes.len()) && classes.iter().all(|class| (1..=N).contains(class)) {
            tidy.push_str(pattern);
            Body { classes, spacers: Vec::new() }
        } else {
            let pattern = &vendor::translate(pattern)?;
            let (start, end) = inside_primes(pattern)?;
            let kept = || pattern[..end].char_indices().filter(|&(at, c)| at >= start && !is_space(c));
            let body =
                MotifParser { pattern, rest: kept(), end, body: Body::default(), spacer_bases: 0 }.motif()?;
            tidy.extend(kept().map(|(_, c)| c).filter(|c| !matches!(c, '^' | '/')));
            body
        };
    tidy[first..].make_ascii_uppercase();
    Ok(body)
}

/// Tabs are left out: they separate the columns of a table.
fn is_space(c: char) -> bool {
    (c.is_whitespace() && c != '\t') || c == '\u{200b}'
}

/// The bytes of a pattern between `5'-` and `-3'`, as word processors spell those.
fn inside_primes(pattern: &str) -> Result<(usize, usize), Mistake> {
    let prime = ['\'', '′', '’', '‘', '´', '`', 'ʹ', 'ʼ'];
    let dash = |c: char| is_space(c) || matches!(c, '-' | '‐'..='―' | '−');
    let (whole, pattern) = (pattern.trim_end(), pattern.trim());
    let after = |digit| pattern.strip_prefix(digit)?.trim_start().strip_prefix(prime);
    if after('3').is_some() {
        return mistake(0, "write the motif from its 5' end to its 3' end");
    }
    let rest = after('5').map_or(pattern, |rest| rest.trim_start_matches(dash));
    let start = whole.len() - rest.len();
    let before = rest.strip_suffix(prime).and_then(|rest| rest.trim_end().strip_suffix('3'));
    Ok((start, start + before.map_or(rest, |rest| rest.trim_end_matches(dash)).len()))
}

struct MotifParser<'a, I> {
    pattern: &'a str,
    rest: I,
    end: usize,
    body: Body,
    /// The most bases that the spacers so far cover.
    spacer_bases: usize,
}

/// A place in the body: its classes and its spacers so far.
type Mark = (usize, usize);

impl<I: Iterator<Item = (usize, char)>> MotifParser<'_, I> {
    fn motif(mut self) -> Result<Body, Mistake> {
        // The open groups, and the start of the letter or group that a count would repeat.
        let mut groups: Vec<(usize, Mark)> = Vec::new();
        let mut last: Option<Mark> = None;
        let mut last_count = 0;
        while let Some((at, c)) = self.rest.next() {
            let here = (self.body.classes.len(), self.body.spacers.len());
            last = match c {
                '/' if !groups.is_empty() => {
                    return mistake(at, "write alternatives as a class, such as [AT]");
                }
                '^' | '/' => last,
                '(' => {
                    groups.push((at, here));
                    None
                }
                ')' => match groups.pop() {
                    Some((_, start)) if start != here => Some(start),
                    Some(_) => return mistake(at, "the group is empty"),
                    None => return mistake(at, "this ')' closes no group"),
                },
                '{' => {
                    let Some(start) = last else {
                        return mistake(at, "a count must follow a letter, a class or a group");
                    };
                    self.count(at, start)?;
                    last_count = at;
                    None
                }
                _ => {
                    let class = if c == '[' { self.class(at)? } else { self.letter(at, c)? };
                    self.body.classes.push(class);
                    Some(here)
                }
            };
            if self.body.classes.len() + self.spacer_bases > MAX_BASES {
                return mistake(at, TOO_LONG);
            }
        }
        match (groups.pop(), self.body.spacers.last()) {
            (Some((at, _)), _) => mistake(at, "this '(' is never closed"),
            (_, Some(last)) if last.before == self.body.classes.len() => mistake(last_count, SPACER_AT_END),
            _ if self.body.classes.is_empty() => mistake(self.end, "the motif is empty"),
            _ => Ok(self.finish()),
        }
    }

    /// Joins the spacers that touch.
    fn finish(mut self) -> Body {
        self.body.spacers.dedup_by(|next, kept| {
            let touch = next.before == kept.before;
            if touch {
                (kept.min, kept.max) = (kept.min + next.min, kept.max + next.max);
            }
            touch
        });
        self.body
    }

    fn class(&mut self, open: usize) -> Result<u8, Mistake> {
        let mut class = X;
        loop {
            match self.rest.next() {
                Some((at, ']')) if class == X => return mistake(at, "the class is empty"),
                Some((_, ']')) => return Ok(class),
                Some((at, '^')) => {
                    return mistake(at, "a class can't be negated; list the bases that it allows");
                }
                Some((_, '/')) => {}
                Some((at, c)) => class |= self.letter(at, c)?,
                None => return mistake(open, "this '[' is never closed"),
            }
        }
    }

    /// Reads a number, and gives the character after it.
    fn number(&mut self, open: usize) -> Result<(usize, char), Mistake> {
        let mut number: Option<usize> = None;
        loop {
            let Some((at, c)) = self.rest.next() else { return mistake(open, "this '{' is never closed") };
            match (c.to_digit(10), number) {
                (Some(digit), _) => {
                    number = Some((number.unwrap_or(0) * 10 + digit as usize).min(MAX_BASES + 1))
                }
                (None, Some(number)) if matches!(c, ',' | '}') => return Ok((number, c)),
                _ => return mistake(at, "write a count as {8}, or a spacer as N{2,6}"),
            }
        }
    }

    /// Applies the count that opens at `open` to everything since `start`.
    fn count(&mut self, open: usize, start: Mark) -> Result<(), Mistake> {
        let (min, next) = self.number(open)?;
        let (max, next) = if next == ',' { self.number(open)? } else { (min, next) };
        let Body { classes, spacers } = &mut self.body;
        if next != '}' || min > max || max == 0 {
            return mistake(open, "write a count as {8}, or a spacer as N{2,6} with the lesser number first");
        }
        if min < max {
            if classes[start.0..] != [N] || spacers.len() != start.1 {
                return mistake(open, "only N can have a variable count");
            } else if max > MAX_SPACER {
                return mistake(open, "the spacer is longer than the limit of 10,000 bases");
            } else if start.0 == 0 {
                return mistake(open, SPACER_AT_END);
            }
            classes.pop();
            spacers.push(Spacer { before: start.0, min, max });
            self.spacer_bases += max;
            return Ok(());
        }
        let (letters, inner) = (start.0..classes.len(), start.1..spacers.len());
        let spacer_bases: usize = spacers[inner.clone()].iter().map(|spacer| spacer.max).sum();
        if classes.len() + self.spacer_bases + (min - 1) * (letters.len() + spacer_bases) > MAX_BASES {
            return mistake(open, TOO_LONG);
        }
        self.spacer_bases += (min - 1) * spacer_bases;
        for copy in 1..min {
            classes.extend_from_within(letters.clone());
            for index in inner.clone() {
                let before = spacers[index].before + copy * letters.len();
                spacers.push(Spacer { before, ..spacers[index] });
            }
        }
        Ok(())
    }

    fn letter(&self, at: usize, c: char) -> Result<u8, Mistake> {
        match u8::try_from(c).map_or(INVALID, alphabet::code) {
            class @ 1..=N => Ok(class),
            _ => not_a_letter(self.pattern, at, c),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Motif;

    #[test]
    fn spellings_of_one_motif_agree() {
        for (spelling, plain) in [
            ("g^aa uu/c", "GAATTC"),
            ("5′ – GAT TAC – 3′", "GATTAC"),
            ("5'GATTAC3'", "GATTAC"),
            ("[AG]c[c/t][ACGT]", "RCYN"),
            ("A{3}(C(AG){2}){2}", "AAACAGAGCAGAG"),
            ("AN{2,2}C", "ANNC"),
            ("/5Phos/GAT*T*AC/3SpC3/", "GATTAC"),
            ("5'-/56-FAM/GAT/ZEN/T+AC/3IABkFQ/-3'", "GATTAC"),
            ("5'-6-FAM-GATTAC-BHQ-1-3'", "GATTAC"),
            ("VIC-GATTAC-MGB-NFQ", "GATTAC"),
            ("[Btn]GATTAC[TAMRA]", "GATTAC"),
            ("(Cy5)GA[BtndT]/ideoxyU/A/3ddC/", "GATTAC"),
            ("G/iMe-dC/A/iFluorT/", "GCAT"),
            ("AN{1,2}N{0, 3}C", "AN{1,5}C"),
            ("(AN{1,2}){2}C", "AN{1,2}AN{1,2}C"),
        ] {
            assert_eq!(Motif::new(spelling).unwrap().body, Motif::new(plain).unwrap().body, "{spelling}");
        }
    }

    #[test]
    fn notation_that_may_mean_something_else_is_doubted_and_ordinary_notation_is_not() {
        use crate::motif::doubts::doubt;
        for (pattern, says) in [
            ("GACCTrGrGrG", "RNA"),
            ("mA*mC*GT", "RNA"),
            ("GAC[dU]GA", "RNA"),
            ("AGAGTTTGATCA/CTGGCTCAG", "[AC]"),
            ("^GACCTGAA", "--within"),
            ("TTGACA*TATAAT", "spacer"),
        ] {
            assert!(Motif::new(pattern).is_ok() && doubt(pattern).unwrap().contains(says), "{pattern}");
        }
        for pattern in [
            "^CCWGG",
            "GC/GGCCGC",
            "GTGyCAGCmGCC",
            "GGG CGG",
            "GATTACAGAT[A/C]T",
            "GATTACAG*A",
            "/56-FAM/GATTACAGG/ZEN/A",
        ] {
            assert_eq!(doubt(pattern), None, "{pattern}");
        }
    }

    #[test]
    fn a_wrong_motif_is_pointed_at() {
        for (pattern, character, cause) in [
            ("GAZTC", 3, "'Z' is not"),
            ("5′-GAIC", 6, "inosine"),
            ("", 1, "empty"),
            ("GAT/iSp18/TAC", 4, "a base or a gap"),
            ("GAT/ideoxyI/TAC", 4, "a base or a gap"),
            ("/5Foo7/GATTAC", 1, "a base or a gap"),
            ("GAT/i6-TAMN/TAC", 4, "a base or a gap"),
            ("FAM-GATTAC-GATTAC", 11, "'-' is not"),
            ("GATT...ACA", 5, "N{0,100}"),
            ("GATT.*ACA", 5, "N{0,100}"),
            ("GATTACA*", 8, "N{0,100}"),
            ("GATTACA$", 8, "--within"),
            ("A[^C]", 3, "negated"),
            ("GG(A/T)CC", 5, "[AT]"),
            ("A[CG", 2, "never closed"),
            ("A(CG", 2, "never closed"),
            ("AC)", 3, "closes no group"),
            ("A{2}{2}", 5, "must follow"),
            ("CA{2,3}C", 3, "only N"),
            ("AN{3,2}C", 3, "lesser"),
            ("N{1,2}AC", 2, "between"),
            ("ACN{1,2}", 4, "between"),
            ("AN{1,10001}C", 3, "10,000"),
            ("AN(3)C", 4, "count"),
            ("3'-ACG-5'", 1, "5' end"),
            ("((A{1000}){1000}){1000}", 18, "1,000,000"),
            ("A{99999999999999999999999}", 2, "1,000,000"),
        ] {
            let message = Motif::new(pattern).unwrap_err().to_string();
            assert!(
                message.contains(&format!("character {character}:")) && message.contains(cause),
                "{message}"
            );
        }
        assert!(Motif::new("GAZTC").unwrap_err().to_string().ends_with("\n    GAZTC\n      ^"));
        assert_eq!(Motif::new("(A{1000}){1000}").unwrap().body.longest(), 1_000_000);
    }
}
