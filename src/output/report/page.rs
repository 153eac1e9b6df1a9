//! The sections of the page.

use super::words::{escape, grouped};
use super::{cut_map, gel, logo, plot};
use crate::output::summary::{Chart, MotifTotals, Summary};

const MOTIFS: usize = 50;
const INPUTS: usize = 5;

pub fn page(summary: &Summary, command_line: &str) -> String {
    let (title, style) = (format!("dnasift {}", summary.command), include_str!("style.css"));
    let mut inputs =
        summary.inputs.iter().take(INPUTS).map(|name| escape(name, 120)).collect::<Vec<_>>().join(", ");
    if summary.inputs.len() > INPUTS {
        inputs += &format!(" and {} more", summary.inputs.len() - INPUTS);
    }
    let read = [
        (if summary.read.records == 1 { "record" } else { "records" }, summary.read.records),
        ("bases", summary.read.bases),
    ];
    let tile = |&(key, value): &(&str, u64)| {
        format!("<div><b>{}</b>{}</div>", grouped(value), key.replace('_', " ").replace("kmers", "k-mers"))
    };
    let tiles: String = read.iter().chain(&summary.figures).map(tile).collect();
    let charts = summary.charts.iter().filter(|chart| !chart.bars.is_empty());
    let note = |chart: &Chart| {
        if chart.bars.iter().any(|bar| plot::is_range(&bar.0)) {
            "An orange bar sums a range of values."
        } else {
            ""
        }
    };
    let charts: String = charts.map(|chart| section(chart.title, note(chart), &plot::bars(chart))).collect();
    let (motifs, densities) =
        (motifs(&summary.motifs), densities(summary) + &coverage(summary) + &gel_and_maps(summary));
    let (version, command_line) = (env!("CARGO_PKG_VERSION"), escape(command_line, 2000));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>{title}</title><style>{style}</style></head>\n\
         <body><h1>{title}</h1><p class=\"note\">{inputs}</p><div class=\"tiles\">{tiles}</div>\n\
         {motifs}{densities}{charts}\
         <footer>dnasift {version}<br><code>{command_line}</code></footer></body></html>\n"
    )
}

fn section(title: &str, note: &str, body: &str) -> String {
    format!("<section><h2>{title}</h2><p class=\"note\">{note}</p>{body}</section>\n")
}

fn motifs(all: &[MotifTotals]) -> String {
    let mut shown: Vec<_> = all.iter().collect();
    shown.sort_by_key(|motif| std::cmp::Reverse(motif.hits()));
    shown.truncate(MOTIFS);
    let Some(most) = shown.first().map(|motif| motif.hits().max(1)) else { return String::new() };
    let strands = if all.iter().any(|motif| motif.strands[2] > 0) { 3 } else { 2 };
    let classes = ["forward", "reverse", "merged"];
    let row = |motif: &&MotifTotals| {
        let cells: String =
            motif.strands[..strands].iter().map(|&hits| format!("<td>{}</td>", grouped(hits))).collect();
        let share = |(class, hits): (&str, u64)| {
            format!("<i class=\"{class}\" style=\"width:{:.2}%\"></i>", 100.0 * hits as f64 / most as f64)
        };
        let bar: String = classes.into_iter().zip(motif.strands).map(share).collect();
        let (name, pattern, hits) =
            (escape(&motif.name, 40), escape(&motif.pattern, 32), grouped(motif.hits()));
        let pattern = if motif.logo.is_empty() {
            format!("<code>{pattern}</code>")
        } else {
            logo::draw(&motif.logo, &pattern)
        };
        format!(
            "<tr><th>{name}</th><th>{pattern}</th><td>{hits}</td>{cells}<td class=\"bar\">{bar}</td></tr>\n"
        )
    };
    let heading = |(class, name)| format!("<td><i class=\"key {class}\"></i>{name}</td>");
    let headings: String =
        classes.into_iter().zip(["+ strand", "− strand", "palindromic"]).take(strands).map(heading).collect();
    let rows: String = shown.iter().map(row).collect();
    let table = format!(
        "<table><thead><tr><th>motif</th><th>pattern</th><td>hits</td>{headings}<td></td></tr></thead>{rows}</table>"
    );
    let note = format!("The {MOTIFS} with the most hits, of {}.", grouped(all.len() as u64));
    section("Hits by motif and strand", if all.len() > MOTIFS { &note } else { "" }, &table)
}

fn densities(summary: &Summary) -> String {
    if summary.densities.is_empty() {
        return String::new();
    }
    let note = "The longest sequences that have hits. Hits on the − strand are drawn below the line.";
    section(
        "Hits along the sequences",
        note,
        &summary.densities.iter().map(plot::density).collect::<String>(),
    )
}

fn coverage(summary: &Summary) -> String {
    if summary.coverage.is_empty() {
        return String::new();
    }
    let note = "The longest sequences that have repeats. A bar is the share of its stretch that is repeated.";
    section(
        "Repeats along the sequences",
        note,
        &summary.coverage.iter().map(plot::coverage).collect::<String>(),
    )
}

fn gel_and_maps(summary: &Summary) -> String {
    let mut sections = String::new();
    if !summary.gel.lanes.is_empty() {
        let more = format!("{} more lanes are left out.", grouped(summary.gel.left_out));
        let note = "Rest the pointer on a band for its length. ".to_owned()
            + if summary.gel.left_out > 0 { &more } else { "" };
        sections += &section("Gel", &note, &gel::draw(&summary.gel));
    }
    if !summary.maps.is_empty() {
        let note = "A cut's position is the base before it, on the forward strand.";
        sections += &section("Cuts", note, &summary.maps.iter().map(cut_map::draw).collect::<String>());
    }
    sections
}
