//! Plots as inline SVG.

use super::svg::{WIDTH, rect, svg, text};
use super::words::{escape, grouped, position};
use crate::output::summary::{Chart, Density};

/// The room for the labels of the vertical axis, and the width that is left to draw in.
const LEFT: f64 = 84.0;
const AREA: f64 = WIDTH - LEFT - 30.0;

/// The least of 1, 2, 5, 10, 20, … that is at least `least`.
fn round_step(least: u64) -> u64 {
    let steps = (0..19).flat_map(|power| [1, 2, 5].map(|step| step * 10_u64.pow(power)));
    steps.into_iter().find(|&step| step >= least).unwrap_or(least)
}

fn grid_line(y: f64, value: u64) -> String {
    let label = if value > 0 && value.is_multiple_of(1_000_000) {
        grouped(value / 1_000_000) + " M"
    } else {
        grouped(value)
    };
    labelled_line(y, &label)
}

fn labelled_line(y: f64, label: &str) -> String {
    format!("<path d=\"M{LEFT} {y:.1}h{AREA}\"/>{}", text("end", (LEFT - 6.0, y + 4.0), 0, label))
}

/// Whether a bar's label is a range of values.
pub fn is_range(label: &str) -> bool {
    label.contains('–')
}

/// Bars, on a logarithmic scale if they differ by orders of magnitude.
pub fn bars(chart: &Chart) -> String {
    const TOP: f64 = 12.0;
    const HEIGHT: f64 = 160.0;
    let values = || chart.bars.iter().map(|bar| bar.1).filter(|&value| value > 0);
    let (least, most) = (values().min().unwrap_or(1), values().max().unwrap_or(1));
    let logarithmic = most / least >= 300;
    let step = round_step(most.div_ceil(4));
    let ticks: Vec<u64> = match logarithmic {
        true => (0..=most.ilog10() + 1).map(|power| 10_u64.saturating_pow(power)).collect(),
        false => (0..=most.div_ceil(step)).map(|tick| tick * step).collect(),
    };
    // On the logarithmic scale a bar of 1 still has some height.
    let scale = |value: u64| if logarithmic { (2.0 * value as f64).log10().max(0.0) } else { value as f64 };
    let height = |value| HEIGHT * scale(value) / scale(ticks[ticks.len() - 1]);
    let mut body: String = ticks.iter().map(|&tick| grid_line(TOP + HEIGHT - height(tick), tick)).collect();
    let slot = (AREA / chart.bars.len() as f64).min(110.0);
    let labelled = chart.bars.len().div_ceil(45);
    let longest = chart.bars.iter().map(|bar| bar.0.chars().count().min(15)).max().unwrap_or(0) as f64;
    let (anchor, turn, below) = if 7.5 * longest > slot * labelled as f64 {
        ("end", -45, 20.0 + 5.5 * longest)
    } else {
        ("middle", 0, 20.0)
    };
    for (index, (label, value)) in chart.bars.iter().enumerate() {
        let (x, label) = (LEFT + slot * index as f64, escape(label, 14));
        let tip = format!("{label}: {}", grouped(*value));
        body += &rect(
            if is_range(&label) { "reverse" } else { "forward" },
            (x + 0.1 * slot, 0.8 * slot),
            (TOP + HEIGHT - height(*value), height(*value)),
            &tip,
        );
        if index % labelled == 0 {
            body += &text(anchor, (x + slot / 2.0, TOP + HEIGHT + 15.0), turn, &label);
        }
    }
    let counted = format!("{}{}", chart.counted, if logarithmic { " (log scale)" } else { "" });
    body += &text("middle", (11.0, TOP + HEIGHT / 2.0), -90, &counted);
    body += &text(
        "middle",
        (LEFT + slot * chart.bars.len() as f64 / 2.0, TOP + HEIGHT + below + 14.0),
        0,
        chart.labels,
    );
    svg(TOP + HEIGHT + below + 22.0, chart.title, &body)
}

/// Hits along a sequence, with the reverse strand below the line.
pub fn density(density: &Density) -> String {
    const HALF: f64 = 40.0;
    const LINE: f64 = HALF + 8.0;
    let Density { id, length, bin_width, bins } = density;
    let most = bins.iter().flatten().copied().max().unwrap_or(0).max(1);
    let has_reverse = bins.iter().any(|bin| bin[1] > 0);
    let bottom = if has_reverse { LINE + HALF } else { LINE };
    let x = |at: u64| LEFT + AREA * at as f64 / *length as f64;
    let mut body = grid_line(LINE - HALF, most) + &grid_line(LINE, 0);
    if has_reverse {
        body += &grid_line(bottom, most);
    }
    for (start, bin) in (0..).map(|bin| bin * bin_width).zip(bins) {
        let end = (start + bin_width).min(*length);
        for (strand, &hits) in bin.iter().enumerate().filter(|(_, hits)| **hits > 0) {
            let height = (HALF * hits as f64 / most as f64).max(1.0);
            let (class, y) = if strand == 0 { ("forward", LINE - height) } else { ("reverse", LINE) };
            let tip = format!("{}–{}: {}", grouped(start + 1), grouped(end), grouped(hits));
            body += &rect(class, (x(start), (0.9 * (x(end) - x(start))).max(1.0)), (y, height), &tip);
        }
    }
    body += &positions(*length, bottom);
    let (id, hits) = (escape(id, 60), grouped(bins.iter().flatten().sum()));
    let heading = format!(
        "<h3>{id} <span>{} bp, {hits} hits, in bins of {} bp</span></h3>",
        grouped(*length),
        grouped(*bin_width)
    );
    heading + &svg(bottom + 24.0, &id, &body)
}

/// Round positions along a sequence, below a line.
fn positions(length: u64, line: f64) -> String {
    let label = |at: u64| {
        text("middle", (LEFT + AREA * at as f64 / length as f64, line + 17.0), 0, &position(at, length))
    };
    (0..=length).step_by(round_step(length.div_ceil(8)) as usize).map(label).collect()
}

/// The repeated share of each stretch of a sequence.
pub fn coverage(density: &Density) -> String {
    const HEIGHT: f64 = 40.0;
    const LINE: f64 = HEIGHT + 8.0;
    let Density { id, length, bin_width, bins } = density;
    let x = |at: u64| LEFT + AREA * at as f64 / *length as f64;
    let mut body =
        labelled_line(LINE - HEIGHT, "100%") + &labelled_line(LINE, "0") + &positions(*length, LINE);
    for (start, &[bases, _]) in (0..).map(|bin| bin * bin_width).zip(bins).filter(|(_, bin)| bin[0] > 0) {
        let end = (start + bin_width).min(*length);
        let share = bases as f64 / (end - start) as f64;
        let (tip, height) = (
            format!("{}–{}: {:.0}%", grouped(start + 1), grouped(end), 100.0 * share),
            (HEIGHT * share).max(1.0),
        );
        body += &rect("forward", (x(start), (x(end) - x(start)).max(1.0)), (LINE - height, height), &tip);
    }
    let (id, percent) = (escape(id, 60), 100.0 * bins.iter().flatten().sum::<u64>() as f64 / *length as f64);
    format!("<h3>{id} <span>{} bp, {percent:.1}% repeated</span></h3>", grouped(*length))
        + &svg(LINE + 24.0, &id, &body)
}
