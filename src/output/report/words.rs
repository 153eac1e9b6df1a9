//! Text and numbers for the page.

/// At most `most` characters of users' text, safe in HTML.
pub fn escape(text: &str, most: usize) -> String {
    let mut escaped = String::new();
    for (index, c) in text.chars().enumerate() {
        match c {
            _ if index == most => return escaped + "…",
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(c)),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A round position, in the unit that suits a sequence of `length`.
pub fn position(at: u64, length: u64) -> String {
    match length {
        ..5_000 => format!("{} bp", grouped(at)),
        5_000..5_000_000 => format!("{} kb", grouped(at / 1000)),
        _ => format!("{} Mb", at / 1_000_000),
    }
}
