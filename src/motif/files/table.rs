//! Tables of names and motifs, as spreadsheets save them.

use super::cells::{
    has_heading_word, is_heading, is_motif, looks_like_dna, resembles_motif, speaks_of_names, words,
};
use super::columns::{MotifColumn, TableBody};
use super::entry::{Entry, NO_MOTIFS, PatternFile};
use super::header::{self, DOUBTFUL, FirstCell};
use super::names::name_column;
use super::sheet::{Sheet, SheetRow};
use crate::Result;
use crate::error::excerpt;

/// Where an ARTIC `primer.bed` has them.
const BED_NAME: usize = 3;
const BED_SEQUENCE: usize = 6;

pub fn read(sheet: &Sheet, file: &mut PatternFile) -> Result<()> {
    let rows: Vec<SheetRow> = sheet.rows().collect();
    if !rows.iter().any(|row| section_name(row).is_some_and(|name| name.ends_with("data"))) {
        return read_rows(&rows, file);
    }
    // An Illumina sample sheet. Only its data sections list samples, and not all have their indexes.
    let sections = rows.chunk_by(|_, next| section_name(next).is_none());
    let mut with_indexes = sections.filter(|section| {
        section_name(&section[0]).is_some_and(|name| name.ends_with("data"))
            && TableBody::new(None, section.to_vec()).has_sequences()
    });
    let first = with_indexes
        .next()
        .ok_or_else(|| file.error("the sample sheet's data section has no index sequences"))?;
    for section in with_indexes {
        file.warn_at(
            section[0].line,
            format_args!("the section {} has sequences too, and is not searched", section[0].cell(0)),
        );
    }
    read_rows(&first[1..], file)
}

/// The name of the section that a row such as `[BCLConvert_Data]` starts, in lower case.
fn section_name(row: &SheetRow) -> Option<String> {
    let name = row.cell(0).strip_prefix('[')?.strip_suffix(']')?;
    (!row.is_wide() && name.contains(char::is_lowercase)).then(|| name.to_lowercase())
}

fn read_rows(rows: &[SheetRow], file: &mut PatternFile) -> Result<()> {
    let header_at = header::find(rows, file.choice);
    let holds_motif =
        |row: &SheetRow| row.filled().any(|cell| is_motif(cell) || words(cell).any(looks_like_dna));
    let untitled = || rows.iter().take_while(|row| row.is_comment() || !holds_motif(row)).count();
    // Below a header every row is data, however it looks, but for the header again in joined files.
    let (above, below) = rows.split_at(header_at.map_or_else(untitled, |at| at + 1));
    let header = header_at.map(|at| rows[at]);
    let is_data =
        |row: &SheetRow| !row.is_comment() && header.is_none_or(|header| !header.filled().eq(row.filled()));
    let mut body = TableBody::new(header, below.iter().copied().filter(is_data).collect());
    let mut motifs = motif_columns(&body, file)?;
    if file.choice.are_pairs {
        name_sides(&mut motifs, file)?;
    }
    let columns: Vec<usize> = motifs.iter().map(|motif| motif.column).collect();

    report_skipped(above, header_at, &columns, file);
    for row in
        rows.iter().filter(|row| row.is_comment() && header.is_none_or(|header| header.line != row.line))
    {
        if columns.iter().any(|&column| column > 0 && is_motif(row.cell(column))) {
            skip(row, "a comment", file);
        }
    }
    if header.is_none() {
        judge_first_row(&mut body, columns[0], file);
    }
    let names = name_columns(&body, &columns, file)?;
    let mut named: Vec<usize> = names.iter().flatten().copied().collect();
    named.dedup();
    let are_shared = named.len() < motifs.len();
    let named =
        if named.is_empty() { "no names".into() } else { format!("names from column {}", numbers(&named)) };
    file.monitor.detail(&format!("{}: motifs from column {}, {named}", file.name, numbers(&columns)));

    for row in &body.data {
        for (motif, names) in motifs.iter().zip(&names) {
            let (cell, mut name) =
                (row.cell(motif.column), names.map_or("", |column| row.cell(column)).to_owned());
            // A sample may have no second index.
            if cell.is_empty() && motif.suffix == "_i5" {
                continue;
            }
            if are_shared && !name.is_empty() {
                name += &motif.suffix;
            }
            let pattern = if cell.eq_ignore_ascii_case("n/a") { "" } else { cell };
            (file.add)(Entry { line: row.line, name: &name, pattern })?;
        }
    }
    Ok(())
}

/// Columns as people count them, such as "2 and 4".
fn numbers(columns: &[usize]) -> String {
    columns.iter().map(|column| (column + 1).to_string()).collect::<Vec<_>>().join(" and ")
}

/// Two primers on a row are forward and reverse, in that order unless their headings say otherwise.
fn name_sides(motifs: &mut [MotifColumn], file: &PatternFile) -> Result<()> {
    match motifs {
        [first, second] => {
            if first.suffix == "_R" && second.suffix == "_F" {
                std::mem::swap(first, second);
            }
            (first.suffix, second.suffix) = ("_F".into(), "_R".into());
            Ok(())
        }
        [_, _, _, ..] => Err(file.error("a row gives one pair; choose two columns with --pattern-column")),
        _ => Ok(()),
    }
}

fn motif_columns(body: &TableBody, file: &PatternFile) -> Result<Vec<MotifColumn>> {
    if !file.choice.patterns.is_empty() {
        let chosen: Result<Vec<_>, _> =
            file.choice.patterns.iter().map(|column| body.named(column)).collect();
        return Ok(body.with_suffixes(&chosen.map_err(|cause| file.error(cause))?));
    } else if body.data.is_empty() && body.header.is_some() {
        return Err(file.error(NO_MOTIFS));
    } else if body.is_bed() && body.header.is_none() {
        if !body.cells(BED_SEQUENCE).any(resembles_motif) {
            return Err(file.error("this BED file has no sequences in a seventh column; get them with `bedtools getfasta -s -name`"));
        }
        return Ok(body.with_suffixes(&[BED_SEQUENCE]));
    }
    let primers = file.choice.are_pairs.then(|| body.primer_columns()).flatten();
    let columns = primers.or_else(|| body.motif_columns()).ok_or_else(|| {
        file.error("can't tell which column holds the motifs; name it with --pattern-column, and the names' with --name-column")
    })?;
    if let Some(other) = body.passed_over(&columns) {
        let (name, searched, other) = (file.name, numbers(&columns), other + 1);
        let searched = if columns.len() == 1 {
            format!("column {searched} is")
        } else {
            format!("columns {searched} are")
        };
        file.monitor.warn(format_args!(
            "{name}: {searched} searched; column {other} has sequences too, and is not; choose with --pattern-column"
        ));
    }
    Ok(body.with_suffixes(&columns))
}

/// For each column of motifs, the column of its names.
fn name_columns(body: &TableBody, motifs: &[usize], file: &PatternFile) -> Result<Vec<Option<usize>>> {
    let shared = match &file.choice.name {
        Some(column) => Some(body.named(column).map_err(|cause| file.error(cause))?),
        None if body.is_bed() && !motifs.contains(&BED_NAME) => Some(BED_NAME),
        None => {
            // A pair may have a name for each primer, as under "Forward name" and "Reverse name".
            let own = |&motif: &usize| {
                name_column(body, motifs, |column| {
                    body.role(column).is_some()
                        && body.role(column) == body.role(motif)
                        && speaks_of_names(body.heading(column))
                })
            };
            let names: Vec<_> = motifs.iter().map(own).collect();
            if motifs.len() > 1 && !names.contains(&None) {
                return Ok(names);
            }
            name_column(body, motifs, |_| true)
        }
    };
    Ok(vec![shared; motifs.len()])
}

fn skip(row: &SheetRow, why: &str, file: &PatternFile) {
    file.warn_at(row.line, format_args!("'{}' is skipped as {why}", excerpt(&row.joined())));
}

/// Titles and a header carry no data. A row above the data that is not surely one of those is reported.
fn report_skipped(above: &[SheetRow], header_at: Option<usize>, motifs: &[usize], file: &PatternFile) {
    for (at, row) in above.iter().enumerate().filter(|(_, row)| !row.is_comment() && row.is_wide()) {
        let cell = row.cell(motifs[0]);
        let is_sure = match header_at {
            Some(header) if at == header => {
                let is_named = has_heading_word(cell)
                    || (row.filled().any(is_heading) && cell.contains(char::is_alphabetic));
                is_named || !file.choice.patterns.is_empty()
            }
            Some(_) => !(is_motif(cell) && cell == cell.to_uppercase()),
            None => false,
        };
        if !is_sure {
            skip(row, if is_motif(cell) { "a title" } else { "a header: it holds no motif" }, file);
        }
    }
}

/// With no header found, the first row may still be one, of words that happen to be valid motifs.
fn judge_first_row(body: &mut TableBody, motifs: usize, file: &PatternFile) {
    let Some(&row) = body.data.first() else { return };
    let cell = row.cell(motifs);
    match header::judge_first(cell, body.cells(motifs).skip(1)) {
        FirstCell::Motif if !tops_numbers(body) || looks_like_dna(cell) => {}
        FirstCell::Motif | FirstCell::Doubtful => file.warn_at(row.line, format_args!("'{cell}' {DOUBTFUL}")),
        FirstCell::Heading => {
            if !is_heading(cell) {
                skip(&row, "a header", file);
            }
            body.header = Some(body.data.remove(0));
        }
    }
}

/// Whether the first row has a word above a column of numbers, as a header would.
fn tops_numbers(body: &TableBody) -> bool {
    let is_number = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok();
    body.data.len() > 1
        && body.columns().any(|column| {
            let mut cells = body.cells(column);
            cells.next().is_some_and(|first| first.starts_with(char::is_alphabetic)) && cells.all(is_number)
        })
}
