//! TRANSFAC and its dialects: lines with two-letter keys, and a numbered row for each position.
//! An entry may lack its `P0` line or its closing `//`, and may have other numbered blocks.

use super::draft::{CUT_SHORT, DraftMatrix, MatrixFile, Remark};
use super::line::{BaseOrder, MatrixLine, check_row_number, split_word, without_consensus};

/// The keys that can start an entry, and so end one that has its rows.
const OPENING_KEYS: [&str; 5] = ["AC", "ID", "NA", "P0", "PO"];

pub fn starts_entry(line: MatrixLine) -> bool {
    let key = line.key().0;
    OPENING_KEYS.contains(&key) || ["DE", "VV", "XX", "//"].contains(&key)
}

fn has_key(line: MatrixLine) -> bool {
    let key = line.key().0;
    key == "P0" || (key.len() == 2 && key.bytes().all(|byte| byte.is_ascii_uppercase()))
}

/// Reads the entry that the first line starts, and gives the lines that it took.
pub fn read_entry(lines: &[MatrixLine], file: &mut MatrixFile) -> Result<usize, Remark> {
    let mut matrix = DraftMatrix { line: lines[0].number, ..DraftMatrix::default() };
    let (mut order, mut first_number, mut fields) = (None, None, Vec::new());
    // Whether a line with a key has followed the rows.
    let (mut rows_have_ended, mut taken) = (false, 0);
    for (index, &line) in lines.iter().enumerate() {
        let (key, rest) = line.key();
        let has_rows = !matrix.positions.is_empty();
        let is_row = key.parse::<u32>().is_ok();
        let rows_follow = || lines.get(index + 1).is_some_and(|next| next.key().0.parse::<u32>().is_ok());
        let starts_next = has_rows && (OPENING_KEYS.contains(&key) || (key == "DE" && rows_follow()));
        if starts_next || !(is_row || has_key(line) || key == "//" || key.starts_with('#')) {
            break;
        }
        taken = index + 1;
        let words = without_consensus(line.words());
        if is_row && !rows_have_ended {
            let numbers = line.numbers(&words)?;
            check_row_number(
                line,
                numbers[0],
                *first_number.get_or_insert(numbers[0]),
                matrix.positions.len(),
            )?;
            matrix.positions.push(order.unwrap_or(BaseOrder::USUAL).position(line.number, &numbers[1..])?);
        } else if is_row && words.len() == 5 {
            return Err((line.number, "a row of counts after the matrix has ended".into()));
        } else if matches!(key, "P0" | "PO") {
            let letters = BaseOrder::of(&line.words()[1..]);
            order =
                Some(letters.ok_or((line.number, "the P0 line must list A, C, G and T (or U)".to_owned()))?);
        } else if !key.starts_with('#') {
            rows_have_ended = has_rows;
            fields.push((key, rest));
        }
        if key == "//" {
            break;
        }
    }
    let field = |wanted: &str| {
        fields.iter().find(|&&(key, value)| key == wanted && !value.is_empty()).map(|&(_, value)| value)
    };
    let first_word =
        |keys: &[&str]| keys.iter().find_map(|key| field(key)).map(|value| split_word(value).0.to_owned());
    if matrix.positions.is_empty() {
        // The database's own header has no id.
        return match first_word(&["AC", "ID"]) {
            Some(id) => Err((matrix.line, format!("entry {id} has no rows of counts"))),
            None => Ok(taken),
        };
    }
    // Only the dialect without a P0 line has its id in the description.
    let id_keys: &[&str] = if order.is_some() { &["AC", "ID"] } else { &["AC", "ID", "DE"] };
    matrix.id = first_word(id_keys).unwrap_or_default();
    matrix.name = first_word(&["NA", "ID", "DE"]).unwrap_or_default();
    matrix.is_rna = order.is_some_and(|order| order.is_rna);
    let stated = fields.iter().find_map(|&(key, value)| {
        if key == "BA" { Some(value) } else { Some(value.split_once("sites:")?.1.trim()) }
    });
    matrix.sites = stated.and_then(|text| split_word(text).0.parse().ok());
    // HOCOMOCO and others write a lone matrix with a P0 line and nothing else.
    if taken == lines.len() && !rows_have_ended && !fields.is_empty() {
        file.doubts.push((
            lines[taken - 1].number,
            format!("the last matrix has no XX or // after it; {CUT_SHORT}"),
        ));
    }
    file.matrices.push(matrix);
    Ok(taken)
}
