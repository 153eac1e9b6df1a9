//! The XML output of MEME, STREME and DREME.

use roxmltree::{Document, Node, ParsingOptions};

use super::draft::{DraftMatrix, Remark};
use super::line::base;

pub fn read(text: &str, wants_scores: bool) -> Result<Vec<DraftMatrix>, Remark> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        (
            u64::from(error.pos().row),
            format!("this is not well-formed XML ({error}); the file may be truncated"),
        )
    })?;
    let motifs = document.descendants().filter(|node| node.has_tag_name("motif"));
    motifs.map(|motif| read_motif(motif, wants_scores)).collect()
}

fn line_of(node: Node) -> u64 {
    node.document().text_pos_at(node.range().start).row.into()
}

fn read_motif(motif: Node, wants_scores: bool) -> Result<DraftMatrix, Remark> {
    let attribute = |keys: &[&str]| keys.iter().find_map(|&key| motif.attribute(key));
    let mut matrix = DraftMatrix {
        line: line_of(motif),
        id: attribute(&["name", "seq", "id"]).unwrap_or_default().into(),
        name: attribute(&["alt"]).unwrap_or_default().into(),
        sites: attribute(&["sites", "nsites"]).and_then(|sites| sites.parse().ok()),
        ..DraftMatrix::default()
    };
    // MEME has an element for each number, and the others an attribute.
    let table = motif
        .children()
        .find(|node| node.has_tag_name(if wants_scores { "scores" } else { "probabilities" }));
    for array in table.iter().flat_map(Node::descendants).filter(|node| node.has_tag_name("alphabet_array")) {
        let values = array.children().filter(|node| node.has_tag_name("value"));
        let letter =
            |value: Node<'_, '_>| value.attribute("letter_id").unwrap_or_default().replace("letter_", "");
        add_position(
            array,
            values.map(|value| (letter(value), value.text().unwrap_or_default())),
            &mut matrix,
        )?;
    }
    for position in motif.children().filter(|node| node.has_tag_name("pos") && !wants_scores) {
        let values = position.attributes().filter(|attribute| attribute.name() != "i");
        add_position(
            position,
            values.map(|attribute| (attribute.name().to_owned(), attribute.value())),
            &mut matrix,
        )?;
    }
    Ok(matrix)
}

fn add_position<'a>(
    node: Node,
    values: impl Iterator<Item = (String, &'a str)>,
    matrix: &mut DraftMatrix,
) -> Result<(), Remark> {
    let mut position = [None; 4];
    for (letter, number) in values {
        let base =
            base(&letter).ok_or_else(|| (line_of(node), "the alphabet is not DNA or RNA".to_owned()))?;
        position[base] = number.trim().parse::<f64>().ok();
        matrix.is_rna |= letter == "U";
    }
    let [Some(a), Some(c), Some(g), Some(t)] = position else {
        return Err((line_of(node), "the position needs a number each for A, C, G and T".into()));
    };
    matrix.positions.push([a, c, g, t]);
    Ok(())
}
