//! A gel: a lane for each pair or record, beside a size ladder.

use super::svg::{WIDTH, rect, svg, text};
use super::words::{escape, grouped};
use crate::output::gel::Gel;

const LEFT: f64 = 90.0;
const TOP: f64 = 100.0;
const HEIGHT: f64 = 340.0;
/// The room above the longest band and below the shortest.
const MARGIN: f64 = 22.0;

pub fn draw(gel: &Gel) -> String {
    let lengths = || gel.lanes.iter().flat_map(|lane| lane.bands.values()).map(|&(length, _)| length);
    let ladder = ladder(lengths().min().unwrap_or(100).min(100), lengths().max().unwrap_or(1000).max(1000));
    // A molecule runs about as far as the logarithm of its length is small.
    let log = |length: u64| (length as f64).ln();
    let (shortest, longest) = (log(ladder[0]), log(ladder[ladder.len() - 1]));
    let y =
        |length: u64| TOP + MARGIN + (HEIGHT - 2.0 * MARGIN) * (longest - log(length)) / (longest - shortest);
    let slot = ((WIDTH - LEFT - 60.0) / (gel.lanes.len() + 1) as f64).min(80.0);
    let band = |lane: usize, length: u64, class: &str, tip: &str| {
        rect(class, (LEFT + slot * (lane as f64 + 0.15), 0.7 * slot), (y(length) - 1.5, 3.0), tip)
    };
    let heading = |lane: usize, name: &str| {
        text("start", (LEFT + slot * (lane as f64 + 0.5), TOP - 6.0), -45, &escape(name, 18))
    };

    let mut body =
        rect("gel", (LEFT, slot * (gel.lanes.len() + 1) as f64), (TOP, HEIGHT), "") + &heading(0, "ladder");
    for &length in &ladder {
        let label = format!("{} bp", grouped(length));
        body += &(band(0, length, "ladder", &label) + &text("end", (LEFT - 6.0, y(length) + 4.0), 0, &label));
    }
    for (number, lane) in (1..).zip(&gel.lanes) {
        body += &heading(number, &lane.name);
        let most = lane.bands.values().map(|&(_, molecules)| molecules).max().unwrap_or(0);
        for &(length, molecules) in lane.bands.values() {
            let tip = if molecules > 1 {
                format!("{} of about {} bp", grouped(molecules), grouped(length))
            } else {
                format!("{} bp", grouped(length))
            };
            body += &band(number, length, if 10 * molecules < most { "faint" } else { "band" }, &tip);
        }
    }
    svg(TOP + HEIGHT + 4.0, "A gel", &body)
}

/// Round lengths that span two others.
fn ladder(shortest: u64, longest: u64) -> Vec<u64> {
    let steps: &[u64] = if longest / shortest > 10_000 { &[1, 3] } else { &[1, 2, 5] };
    let round: Vec<u64> =
        (0..18).flat_map(|power| steps.iter().map(move |step| step * 10_u64.pow(power))).collect();
    let (first, last) = (
        round.partition_point(|&length| length <= shortest),
        round.partition_point(|&length| length < longest),
    );
    round[first.saturating_sub(1)..=last.min(round.len() - 1)].to_vec()
}
