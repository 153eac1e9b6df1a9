//! What is wrong with a motif, and the advice that fits.

/// What is wrong, and at which byte of the pattern.
#[derive(Debug)]
pub struct Mistake {
    at: usize,
    cause: String,
}

pub fn mistake<T>(at: usize, cause: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake { at, cause: cause.into() })
}

impl Mistake {
    /// The cause, and the pattern with a mark under the character.
    pub fn explain(&self, pattern: &str) -> String {
        const AROUND: usize = 35;
        let column = pattern[..self.at].chars().count();
        let printable = |c: char| if c.is_control() { '?' } else { c };
        let shown: String =
            pattern.chars().skip(column.saturating_sub(AROUND)).take(2 * AROUND).map(printable).collect();
        let indent = " ".repeat(column.min(AROUND));
        format!("bad motif at character {}: {}\n    {shown}\n    {indent}^", column + 1, self.cause)
    }
}

/// Why the character `c`, at byte `at` of a pattern, is no letter.
pub fn not_a_letter<T>(pattern: &str, at: usize, c: char) -> Result<T, Mistake> {
    let rest = &pattern[at..];
    let letters = pattern.chars().filter(|c| c.is_alphabetic());
    let is_otherwise_dna = letters.clone().count() >= 4
        && letters.into_iter().all(|c| "ACGTUNIRYSWKMBDHV".contains(c.to_ascii_uppercase()));
    let is_capitalised_name = pattern.contains(char::is_lowercase) && rest.chars().all(|c| "IV".contains(c));
    let hint = match c {
        'I' | 'i' if is_otherwise_dna && !is_capitalised_name => "; for inosine write N",
        _ if [".*", ".+", "..", "*", "…"].iter().any(|gap| rest.starts_with(gap)) => {
            "; for a gap write a spacer with its bounds, such as N{0,100}"
        }
        'X' | 'x' | '.' | '?' => "; for any one base write N",
        '$' => "; to search only the end of each record, use --within",
        '|' => "; give each alternative as a motif of its own",
        '-' => "; leave it out, or for a missing base write N",
        '0'..='9' => "; write a count as A{8} and a spacer as N{2,6}, and leave out cut offsets",
        _ => "",
    };
    mistake(at, format!("'{}' is not an IUPAC DNA letter{hint}", c.escape_debug()))
}
