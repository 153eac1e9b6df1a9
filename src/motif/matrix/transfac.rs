//! TRANSFAC: lines with two-letter keys, a numbered row for each position, `//` after each entry.

use super::{Line, Matrix, Parsed, base, column, counts, matrix, split_key};

/// A matrix's id is its accession (`AC`), else its `ID`, else `default_id`.
pub fn parse(lines: &[Line], default_id: &str) -> Parsed<Vec<Matrix>> {
    let mut matrices = Vec::new();
    for entry in lines.split(|&(_, text)| text == "//") {
        let field = |key| {
            entry.iter().map(|line| split_key(line.1)).find(|field| field.0 == key && !field.1.is_empty())
        };
        let id = field("AC").or(field("ID")).map(|(_, value)| split_key(value).0);
        match (columns(entry)?, id) {
            (Some(columns), _) => matrices.push(matrix(entry[0].0, id.unwrap_or(default_id), &columns)?),
            (None, Some(id)) => return Err((entry[0].0, format!("entry {id} has no P0 line, so no matrix"))),
            // The database's own header.
            (None, None) => {}
        }
    }
    Ok(matrices)
}

fn columns(entry: &[Line]) -> Parsed<Option<Vec<[f64; 4]>>> {
    let (mut order, mut columns, mut first_row) = (None, Vec::new(), None);
    for &(line, text) in entry {
        let (key, rest) = split_key(text);
        match (key, key.parse::<u32>(), &order) {
            ("P0" | "PO", _, None) => order = Some(base_order(line, rest)?),
            ("P0" | "PO", ..) => return Err((line, "a second matrix starts with no '//' before it".into())),
            (_, Ok(_), None) => return Err((line, "a row of counts before the P0 line".into())),
            (_, Ok(row), Some(order)) => {
                if row as usize != *first_row.get_or_insert(row.min(1) as usize) + columns.len() {
                    return Err((line, format!("row {key} is out of order; a row may be missing")));
                }
                let mut words: Vec<&str> = rest.split_whitespace().collect();
                // The consensus letter.
                words.pop_if(|word| word.len() == 1 && word.starts_with(char::is_alphabetic));
                let counts = column(line, &counts(line, words.into_iter())?)?;
                columns.push(order.map(|place| counts[place]));
            }
            _ => {}
        }
    }
    Ok(order.map(|_| columns))
}

/// Where A, C, G and T stand in each row.
fn base_order(line: u64, letters: &str) -> Parsed<[usize; 4]> {
    let bases: Vec<_> = letters.split_whitespace().map(base).collect();
    match [0, 1, 2, 3].map(|base| bases.iter().position(|&found| found == Some(base))) {
        [Some(a), Some(c), Some(g), Some(t)] if bases.len() == 4 => Ok([a, c, g, t]),
        _ => Err((line, "the P0 line must list A, C, G and T (or U)".into())),
    }
}
