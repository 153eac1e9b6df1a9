//! A block of numbers: JASPAR, bare PFM, UniPROBE, HOMER, HOCOMOCO, CIS-BP, Cluster-Buster and the like.

use super::draft::{DraftMatrix, MatrixLayout, Remark};
use super::line::{BaseOrder, MatrixLine, base, check_row_number, without_consensus};

/// Fills in a matrix whose rows start with their bases' letters, in any order.
pub fn read_labelled(lines: &[MatrixLine], matrix: &mut DraftMatrix) -> Result<(), Remark> {
    let mut rows: [Option<Vec<f64>>; 4] = Default::default();
    let mut width = None;
    for line in lines {
        let words = line.words();
        let Some(label) = base(words[0]) else {
            return Err((line.number, "the row has no base's letter, as the first has".into()));
        };
        check_bracket(line)?;
        let numbers = line.numbers(&words[1..])?;
        check_width(line, numbers.len(), *width.get_or_insert(numbers.len()))?;
        matrix.is_rna |= words[0].eq_ignore_ascii_case("U");
        if rows[label].replace(numbers).is_some() {
            return Err((line.number, "a second row for the same base".into()));
        }
    }
    let rows: Vec<Vec<f64>> = rows.into_iter().flatten().collect();
    if rows.len() != 4 {
        return Err((
            matrix.line,
            format!("the matrix has {} rows; it needs one each for A, C, G and T", rows.len()),
        ));
    }
    (matrix.positions, matrix.layout) = (transposed(&rows), Some(MatrixLayout::Columns));
    Ok(())
}

/// Fills in a matrix of bare numbers. `order` is that of a line of letters above them.
pub fn read_bare(
    lines: &[MatrixLine],
    order: Option<BaseOrder>,
    is_homer: bool,
    matrix: &mut DraftMatrix,
) -> Result<(), Remark> {
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for line in lines {
        check_bracket(line)?;
        let numbers = line.numbers(&without_consensus(line.words()))?;
        check_width(line, numbers.len(), rows.first().map_or(numbers.len(), Vec::len))?;
        rows.push(numbers);
    }
    let is_numbered = rows[0].len() == 5
        && rows[0][0] <= 1.0
        && rows.iter().enumerate().all(|(index, row)| row[0] == rows[0][0] + index as f64);
    let layout = match (rows.len(), rows[0].len()) {
        _ if order.is_some() || is_homer => Some(MatrixLayout::Rows),
        (4, 4) if lines[0].text.contains('[') => Some(MatrixLayout::Columns),
        (4, 4) => by_sums(&rows, &rows),
        (4, 5) if is_numbered => {
            let unnumbered: Vec<_> = rows.iter().map(|row| row[1..].to_vec()).collect();
            by_sums(&unnumbered, &rows).or(Some(MatrixLayout::Columns))
        }
        (4, _) => Some(MatrixLayout::Columns),
        (_, 4) => Some(MatrixLayout::Rows),
        (_, 5) if is_numbered => Some(MatrixLayout::Rows),
        (count, width) => {
            let cause = format!(
                "the matrix has {count} rows of {width} numbers; it needs four of either, for A, C, G and T"
            );
            return Err((matrix.line, cause));
        }
    };
    (matrix.layout, matrix.is_undecided) = (layout, layout.is_none());
    if layout == Some(MatrixLayout::Columns) {
        matrix.positions = transposed(&rows);
        return Ok(());
    }
    let order = order.unwrap_or(BaseOrder::USUAL);
    matrix.is_rna = order.is_rna;
    for (index, (line, row)) in lines.iter().zip(&rows).enumerate() {
        if row.len() == 5 {
            check_row_number(*line, row[0], rows[0][0], index)?;
        }
        matrix.positions.push(order.position(line.number, &row[usize::from(row.len() == 5)..])?);
    }
    Ok(())
}

/// Every position counts the same sites, so the way in which the sums are clearly more even tells.
/// `by_row` and `by_column` are the numbers that each layout would use.
fn by_sums(by_row: &[Vec<f64>], by_column: &[Vec<f64>]) -> Option<MatrixLayout> {
    const ROUNDING: f64 = 0.02;
    const UNEVEN: f64 = 0.25;
    let spread = |sums: Vec<f64>| {
        let (least, most) =
            (sums.iter().copied().fold(f64::MAX, f64::min), sums.iter().copied().fold(0.0, f64::max));
        (most - least) / most
    };
    let rows = spread(by_row.iter().map(|row| row.iter().sum()).collect());
    let columns = spread(transposed(by_column).iter().map(|column| column.iter().sum()).collect());
    let is_clear = |even: f64, other: f64| even < UNEVEN && other > 2.0 * even + ROUNDING;
    if is_clear(rows, columns) {
        Some(MatrixLayout::Rows)
    } else {
        is_clear(columns, rows).then_some(MatrixLayout::Columns)
    }
}

/// The positions of four rows, one for each base.
pub fn transposed(rows: &[impl AsRef<[f64]>]) -> Vec<[f64; 4]> {
    (0..rows[0].as_ref().len())
        .map(|position| [0, 1, 2, 3].map(|base| rows[base].as_ref()[position]))
        .collect()
}

fn check_bracket(line: &MatrixLine) -> Result<(), Remark> {
    if line.text.contains('[') && !line.text.ends_with(']') {
        return Err((line.number, "the row has no ']' at its end; the file may be truncated".into()));
    }
    Ok(())
}

fn check_width(line: &MatrixLine, width: usize, first: usize) -> Result<(), Remark> {
    if width == first {
        Ok(())
    } else {
        Err((line.number, format!("{width} counts, but the first row has {first}")))
    }
}
