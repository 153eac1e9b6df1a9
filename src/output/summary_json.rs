//! The run's totals as JSON: plain, or as MultiQC custom content.

use serde_json::{Map, Value, json};

use super::summary::{MotifTotals, Summary};
use crate::Input;

/// The motifs that get a column each in MultiQC's table.
const MULTIQC_MOTIFS: usize = 20;

fn totals(run: &Summary) -> Map<String, Value> {
    let read = [("records", run.read.records), ("bases", run.read.bases)];
    read.iter().chain(&run.figures).map(|&(key, value)| (key.to_owned(), value.into())).collect()
}

pub fn plain(run: &Summary, sample: Option<&str>) -> String {
    let motif = |motif: &MotifTotals| {
        let [forward, reverse, merged] = motif.strands;
        json!({
            "motif": motif.name, "pattern": motif.pattern, "hits": motif.hits(),
            "forward": forward, "reverse": reverse, "merged": merged,
        })
    };
    let mut summary = totals(run);
    summary.insert("tool".into(), "dnasift".into());
    summary.insert("version".into(), env!("CARGO_PKG_VERSION").into());
    summary.insert("command".into(), run.command.into());
    summary.insert("inputs".into(), run.inputs.clone().into());
    summary.insert("warnings".into(), run.warnings.clone().into());
    if let Some(sample) = sample {
        summary.insert("sample".into(), sample.into());
    }
    if !run.motifs.is_empty() {
        summary.insert("motifs".into(), run.motifs.iter().map(motif).collect());
    }
    format!("{:#}\n", Value::Object(summary))
}

/// MultiQC puts column names into its page as they are, and into the ids of its elements. Other
/// characters are spelled in hexadecimal, so that names which differ stay apart.
fn column_name(motif: &str) -> String {
    let spell = |c: char| match c.is_alphanumeric() || " _-.,{}[]()".contains(c) {
        true => c.to_string(),
        false => format!("%{:02X}", u32::from(c)),
    };
    motif.chars().map(spell).collect()
}

/// One row of a table, named after the sample or the first input. MultiQC joins the rows of one
/// command, and takes the headers of the last.
pub fn multiqc(run: &Summary, sample: Option<&str>) -> String {
    let mut row = totals(run);
    for motif in run.motifs.iter().filter(|_| run.motifs.len() <= MULTIQC_MOTIFS) {
        let hits = row.entry(format!("{} hits", column_name(&motif.name))).or_insert(0.into());
        *hits = (hits.as_u64().unwrap_or(0) + motif.hits()).into();
    }
    let headers: Map<_, _> = row
        .keys()
        .map(|key| (key.clone(), json!({"title": key.replace('_', " "), "format": "{:,.0f}"})))
        .collect();
    let sample = sample.map_or_else(
        || run.inputs.first().map(|name| Input::path(name).stem()).unwrap_or_default(),
        str::to_owned,
    );
    let (id, title) =
        (format!("dnasift_{}", run.command.replace(' ', "_")), format!("dnasift {}", run.command));
    let content = json!({
        "id": id,
        "section_name": title,
        "description": format!("Totals of each run of {title}."),
        "plot_type": "table",
        "pconfig": {"id": format!("{id}_table"), "title": title, "only_defined_headers": false},
        "headers": headers,
        "data": {sample: row},
    });
    format!("{content:#}\n")
}
