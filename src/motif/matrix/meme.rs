//! MEME's minimal motif format, and the text output of MEME itself.

use super::{Line, Matrix, Parsed, column, counts, matrix, split_key};

/// What the format prescribes where `nsites` is left out.
const DEFAULT_SITES: f64 = 20.0;
/// How far from 1 the rounded probabilities of a position may sum.
const ROUNDING: f64 = 0.03;

pub fn parse(lines: &[Line]) -> Parsed<Vec<Matrix>> {
    let is_motif = |text| split_key(text).0 == "MOTIF";
    let mut matrices = Vec::new();
    for entry in lines.chunk_by(|_, &(_, next)| !is_motif(next)) {
        if is_motif(entry[0].1) {
            matrices.push(motif(entry)?);
        } else {
            entry.iter().try_for_each(|&line| check_preamble(line))?;
        }
    }
    Ok(matrices)
}

fn is_matrix(text: &str) -> bool {
    text.starts_with("letter-probability matrix")
}

fn check_preamble((line, text): Line) -> Parsed<()> {
    let is_dna = |alphabet: &str| {
        let letters = alphabet.trim_start_matches(['=', ' ', '\t']).to_ascii_uppercase();
        matches!(&letters[..], "ACGT" | "ACGU") || letters.contains("DNA") || letters.contains("RNA")
    };
    match text.strip_prefix("ALPHABET") {
        Some(alphabet) if !is_dna(alphabet) => Err((line, "the alphabet is not DNA or RNA".into())),
        _ if is_matrix(text) => Err((line, "the matrix has no MOTIF line before it".into())),
        _ => Ok(()),
    }
}

fn motif(lines: &[Line]) -> Parsed<Matrix> {
    let (first, id) = (lines[0].0, split_key(split_key(lines[0].1).1).0);
    let mut starts = (0..lines.len()).filter(|&at| is_matrix(lines[at].1));
    let start = match (starts.next(), starts.next()) {
        _ if id.is_empty() => return Err((first, "the MOTIF line has no id".into())),
        (Some(start), None) => start,
        (None, _) => return Err((first, format!("motif {id} has no letter-probability matrix"))),
        (_, Some(second)) => return Err((lines[second].0, "the matrix has no MOTIF line before it".into())),
    };
    let sites = value(lines[start], "nsites")?.filter(|&sites| sites > 0.0).unwrap_or(DEFAULT_SITES);
    let is_row = |(_, text): &&Line| {
        !text.starts_with(char::is_alphabetic) && !text.starts_with("--") && !text.starts_with('*')
    };
    let mut columns = Vec::new();
    for &(line, text) in lines[start + 1..].iter().take_while(is_row) {
        let probabilities = column(line, &counts(line, text.split_whitespace())?)?;
        let sum: f64 = probabilities.iter().sum();
        if (sum - 1.0).abs() > ROUNDING {
            return Err((line, format!("the probabilities sum to {sum:.3}, not to 1")));
        }
        columns.push(probabilities.map(|probability| probability * sites));
    }
    match value(lines[start], "w")? {
        Some(width) if width != columns.len() as f64 => {
            Err((lines[start].0, format!("w= {width}, but {} rows follow", columns.len())))
        }
        _ => matrix(first, id, &columns),
    }
}

/// The number after `key=`.
fn value((line, text): Line, key: &str) -> Parsed<Option<f64>> {
    let words =
        text.split(|c: char| c.is_whitespace() || c == '=' || c == ':').filter(|word| !word.is_empty());
    Ok(counts(line, words.skip_while(|&word| word != key).skip(1).take(1))?.pop())
}
