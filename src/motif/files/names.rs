//! Which column holds the names.

use std::collections::HashSet;

use super::cells::{
    NAME_HEADINGS, has_word, is_oligo, looks_like_dna, speaks_of_motifs, speaks_of_names, words,
};
use super::columns::TableBody;

/// How well a column would name its rows. The fields decide in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct NameRank {
    /// "Name", "Sequence name" or "Sample_ID", but not "Plate name".
    is_headed_as_motif_names: bool,
    has_words_that_tell_rows_apart: bool,
    /// By [`NAME_HEADINGS`].
    is_headed_as_names: [bool; 2],
    /// As "Primer" is, above names.
    is_headed_as_motifs: bool,
    has_words: bool,
}

/// The best column that is not among `motifs`, of those that `is_allowed`; the first of equals.
pub fn name_column(body: &TableBody, motifs: &[usize], is_allowed: impl Fn(usize) -> bool) -> Option<usize> {
    let is_usable = |&column: &usize| {
        // Rows may be numbered, but a melting temperature is no name, and nor is another oligo.
        let is_decimal = |cell: &str| cell.contains(['.', ',']) && !cell.contains(char::is_alphabetic);
        let is_data = body.cells(column).any(is_decimal) || body.cells(column).all(is_oligo);
        let is_filled = body.cells(column).any(|cell| !cell.is_empty());
        !motifs.contains(&column) && is_filled && (!is_data || speaks_of_names(body.heading(column)))
    };
    body.columns()
        .rev()
        .filter(|&column| is_allowed(column))
        .filter(is_usable)
        .max_by_key(|&column| rank(body, column))
}

fn rank(body: &TableBody, column: usize) -> NameRank {
    let heading = body.heading(column);
    let has_words = body.cells(column).any(|cell| cell.contains(char::is_alphabetic));
    let mut seen = HashSet::new();
    let is_of_motifs =
        speaks_of_motifs(heading) || words(heading).count() == 1 || heading.eq_ignore_ascii_case("sample_id");
    NameRank {
        is_headed_as_motif_names: speaks_of_names(heading) && is_of_motifs,
        has_words_that_tell_rows_apart: has_words && body.cells(column).all(|cell| seen.insert(cell)),
        is_headed_as_names: NAME_HEADINGS.map(|wanted| has_word(heading, wanted)),
        is_headed_as_motifs: speaks_of_motifs(heading) && !body.cells(column).any(looks_like_dna),
        has_words,
    }
}
