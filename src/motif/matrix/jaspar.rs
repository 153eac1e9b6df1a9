//! JASPAR and bare PFM: an optional `>id name` line, then a row of counts for each base.

use super::{Line, Matrix, Parsed, base, counts, matrix, split_key};

/// A matrix with no header gets `default_id`.
pub fn parse(lines: &[Line], default_id: &str) -> Parsed<Vec<Matrix>> {
    let entry = |lines: &[Line]| {
        let (first, text) = lines[0];
        let (id, rows) = match text.strip_prefix('>') {
            Some(header) => (split_key(header.trim_start()).0, &lines[1..]),
            None => ("", lines),
        };
        matrix(first, if id.is_empty() { default_id } else { id }, &columns(first, rows)?)
    };
    lines.chunk_by(|_, (_, next)| !next.starts_with('>')).map(entry).collect()
}

fn columns(first: u64, lines: &[Line]) -> Parsed<Vec<[f64; 4]>> {
    let rows: Vec<_> = lines.iter().map(|&line| row(line)).collect::<Parsed<_>>()?;
    if rows.len() != 4 {
        return Err((
            first,
            format!("the matrix has {} rows; it needs one each for A, C, G and T", rows.len()),
        ));
    }
    let mut columns = vec![[0.0; 4]; rows[0].1.len()];
    let mut seen = [false; 4];
    for (place, ((label, counts), &(line, _))) in rows.iter().zip(lines).enumerate() {
        let base = label.unwrap_or(place);
        if std::mem::replace(&mut seen[base], true) {
            return Err((line, "a second row for the same base".into()));
        } else if counts.len() != columns.len() {
            return Err((line, format!("{} counts, but the first row has {}", counts.len(), columns.len())));
        }
        columns.iter_mut().zip(counts).for_each(|(column, &count)| column[base] = count);
    }
    // Four positions, a row each, look like four bases but for which way they sum to 1.
    let sums_to_one = |numbers: &[f64]| (numbers.iter().sum::<f64>() - 1.0).abs() < 0.01;
    let by_row =
        columns.len() == 4 && rows.iter().all(|(label, counts)| label.is_none() && sums_to_one(counts));
    if by_row && !columns.iter().all(|column| sums_to_one(column)) {
        return Err((
            first,
            "the matrix seems to have a row for each position; it needs one for each base".into(),
        ));
    }
    Ok(columns)
}

/// The base that a row is labelled with, and its counts.
fn row((line, text): Line) -> Parsed<(Option<usize>, Vec<f64>)> {
    if text.contains('[') && !text.ends_with(']') {
        return Err((line, "the row has no ']' at its end; the file may be truncated".into()));
    }
    let words = text.split(|c: char| c.is_whitespace() || "[]:|".contains(c));
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    let label = words.next_if(|word| base(word).is_some()).and_then(base);
    Ok((label, counts(line, words)?))
}
