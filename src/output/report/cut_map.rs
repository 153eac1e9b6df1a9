//! A map of a record's cuts: along a line, or round a circle.

use std::f64::consts::TAU;

use super::svg::{WIDTH, line, svg, text};
use super::words::{escape, grouped};
use crate::output::gel::CutMap;

/// The room that a label needs beside the next.
const LABEL: f64 = 14.0;

pub fn draw(map: &CutMap) -> String {
    let id = escape(&map.id, 60);
    let shape = if map.is_circular { "circular" } else { "linear" };
    let heading = format!(
        "<h3>{id} <span>{} bp, {shape}, {} cuts</span></h3>",
        grouped(map.length),
        grouped(map.count)
    );
    if map.count > map.cuts.len() as u64 {
        return heading + "<p class=\"note\">Too many cuts to draw.</p>";
    }
    let label = |(position, enzymes): &(u64, String)| {
        (*position as f64 / map.length as f64, format!("{} {}", escape(enzymes, 18), grouped(*position)))
    };
    let cuts: Vec<(f64, String)> = map.cuts.iter().map(label).collect();
    let (height, body) = if map.is_circular { round(&cuts) } else { straight(&cuts) };
    heading + &svg(height, &id, &body)
}

/// Moves rising places apart by a label, keeping them from `least` to `most`.
fn spread(mut places: Vec<f64>, least: f64, most: f64) -> Vec<f64> {
    let mut free = least;
    for place in &mut places {
        *place = place.max(free);
        free = *place + LABEL;
    }
    free = most;
    for place in places.iter_mut().rev() {
        *place = place.min(free);
        free = *place - LABEL;
    }
    places
}

/// Each cut is its share of the way along, and its label.
fn straight(cuts: &[(f64, String)]) -> (f64, String) {
    const EDGE: f64 = 30.0;
    let strand = if cuts.is_empty() { 16.0 } else { 170.0 };
    let places: Vec<f64> = cuts.iter().map(|(share, _)| EDGE + (WIDTH - 2.0 * EDGE) * share).collect();
    let mut body = line("strand", &[(EDGE, strand), (WIDTH - EDGE, strand)]);
    for ((&x, label_x), (_, label)) in places.iter().zip(spread(places.clone(), EDGE, WIDTH - EDGE)).zip(cuts)
    {
        body += &line("cut", &[(x, strand + 6.0), (x, strand - 8.0), (label_x, strand - 26.0)]);
        body += &text("start", (label_x + 4.0, strand - 30.0), -90, label);
    }
    (strand + 16.0, body)
}

/// The origin is at the top, and positions run clockwise.
fn round(cuts: &[(f64, String)]) -> (f64, String) {
    const RADIUS: f64 = 130.0;
    let (right, left) = cuts.split_at(cuts.partition_point(|&(share, _)| share < 0.5));
    let height = (2.0 * RADIUS + 70.0).max(LABEL * (right.len().max(left.len()) + 1) as f64);
    let point = |share: f64, radius: f64| {
        (WIDTH / 2.0 + radius * (TAU * share).sin(), height / 2.0 - radius * (TAU * share).cos())
    };
    let mut body =
        format!("<circle class=\"strand\" cx=\"{}\" cy=\"{}\" r=\"{RADIUS}\"/>", WIDTH / 2.0, height / 2.0);
    body += &text("middle", point(0.0, RADIUS - 22.0), 0, "origin");
    let sides =
        [(right.iter().collect::<Vec<_>>(), 1.0, "start"), (left.iter().rev().collect(), -1.0, "end")];
    for (cuts, direction, anchor) in sides {
        let heights = spread(
            cuts.iter().map(|&&(share, _)| point(share, RADIUS + 22.0).1).collect(),
            LABEL,
            height - LABEL / 2.0,
        );
        for ((share, label), y) in cuts.into_iter().zip(heights) {
            let x = WIDTH / 2.0 + direction * (RADIUS + 70.0);
            body += &line("cut", &[point(*share, RADIUS - 6.0), point(*share, RADIUS + 22.0), (x, y)]);
            body += &text(anchor, (x + direction * 5.0, y + 4.0), 0, label);
        }
    }
    (height, body)
}
