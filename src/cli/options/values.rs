//! Parsers of option values.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use dnasift::{Algorithm, Ambiguity, Strands};

use crate::cli::invocation::Invocation;

/// A parser of one of some names.
pub fn choice<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let value = |given: String| {
        choices.iter().find(|&&(name, _)| name == given).map(|&(_, value)| value).ok_or("no such choice")
    };
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(value)
}

pub fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    let value = |given: String| {
        Algorithm::ALL.iter().copied().find(|known| known.name() == given).ok_or("no such choice")
    };
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name())).try_map(value)
}

pub const AMBIGUITIES: &[(&str, Ambiguity)] =
    &[("certain", Ambiguity::Certain), ("possible", Ambiguity::Possible), ("never", Ambiguity::Never)];

pub const STRANDS: &[(&str, Strands)] =
    &[("both", Strands::Both), ("forward", Strands::Forward), ("reverse", Strands::Reverse)];

/// Repeats of the reverse strand alone would be those of the forward one, so that is no choice.
pub const REPEAT_STRANDS: &[(&str, Strands)] = &[("both", Strands::Both), ("forward", Strands::Forward)];

#[derive(clap::Args)]
pub struct MemoryOption {
    /// The most memory to use, such as 500M or 8G [default: 3/4 of what the machine or the job has]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
}

impl MemoryOption {
    /// Gives the limit, if there is one, to a builder.
    pub fn apply<B>(&self, builder: B, set: fn(B, u64) -> B, invocation: &Invocation) -> B {
        let Some(bytes) = self.max_memory else { return builder };
        if bytes < 16 << 20 {
            invocation.monitor.warn("--max-memory is below 16M: the data keeps to it, but the program itself takes up to 12M more");
        }
        set(builder, bytes)
    }
}

/// The two positions of `--within`.
pub fn positions(text: &str) -> Result<(i64, i64), &'static str> {
    let both = text
        .split_once(':')
        .and_then(|(first, last)| first.trim().parse().ok().zip(last.trim().parse().ok()));
    both.ok_or("write a first and a last position, as in 1:20, or from the end -30:-1")
}

/// Bytes, with K, M, G or T for the powers of 1024.
pub fn size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_uppercase();
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&name| ["", "B", "IB"].iter().any(|ending| unit == format!("{name}{ending}")));
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) => {
            let bytes = (number * 1024_f64.powi(power as i32)) as u64;
            if bytes >= 1024 {
                Ok(bytes.min(1 << 50))
            } else {
                Err("that is under 1K; give a unit, as in 500M or 8G".into())
            }
        }
        _ => Err("write a size such as 500M or 8G".into()),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_take_units_in_any_spelling() {
        assert_eq!(["2048", "2k", "1.5 MiB", "8GB"].map(super::size), [2048, 2048, 3 << 19, 8 << 30].map(Ok));
        assert!(["8", "-1G", "G", "3X", "nan"].iter().all(|text| super::size(text).is_err()));
    }
}
