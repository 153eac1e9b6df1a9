//! The elements of inline SVG.

pub const WIDTH: f64 = 900.0;

pub fn svg(height: f64, label: &str, body: &str) -> String {
    format!("<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{label}\">{body}</svg>\n")
}

/// `tip` shows when the pointer rests on it.
pub fn rect(class: &str, (x, width): (f64, f64), (y, height): (f64, f64), tip: &str) -> String {
    format!(
        "<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\"><title>{tip}</title></rect>"
    )
}

/// `turn` is in degrees, clockwise.
pub fn text(anchor: &str, (x, y): (f64, f64), turn: i32, words: &str) -> String {
    format!(
        "<text text-anchor=\"{anchor}\" transform=\"translate({x:.1} {y:.1}) rotate({turn})\">{words}</text>"
    )
}

pub fn line(class: &str, points: &[(f64, f64)]) -> String {
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!("<polyline class=\"{class}\" points=\"{}\"/>", points.join(" "))
}
