//! A sequence logo (Schneider and Stephens, 1990): each base as tall as its share of its position's information.

const HEIGHT: f64 = 40.0;
const COLUMN: f64 = 14.0;

/// Each base's colour, and its outline in a square of 10. A font's letters would not fill their boxes.
const LETTERS: [(&str, &str); 4] = [
    ("#009e73", "M0 10 4 0H6L10 10H8L7 7.4H3L2 10ZM3.6 5.8H6.4L5 2.2Z"),
    ("#0072b2", "M9.6 2.2A5.3 5 0 1 0 9.6 7.8L8 6.8A3.3 3.3 0 1 1 8 3.2Z"),
    ("#e69f00", "M9.6 2.2A5.3 5 0 1 0 10 7.2V4.8H5.4V6.4H8.2A3.3 3.3 0 1 1 8 3.2Z"),
    ("#d55e00", "M0 0H10V1.8H6V10H4V1.8H0Z"),
];

pub fn draw(positions: &[[f64; 4]], label: &str) -> String {
    let mut body = String::new();
    for (index, position) in positions.iter().enumerate() {
        let bits = 2.0
            + position.iter().filter(|&&share| share > 0.0).map(|share| share * share.log2()).sum::<f64>();
        let mut stack: Vec<_> = position
            .iter()
            .map(|share| share * bits * HEIGHT / 2.0)
            .zip(LETTERS)
            .filter(|&(height, _)| height > 0.4)
            .collect();
        stack.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let (x, mut top) = (COLUMN * index as f64, HEIGHT);
        for (height, (colour, outline)) in stack {
            top -= height;
            let place = format!("matrix(1.3 0 0 {:.2} {x} {top:.1})", height / 10.0);
            body += &format!("<path transform=\"{place}\" fill=\"{colour}\" d=\"{outline}\"/>");
        }
    }
    let width = COLUMN * positions.len() as f64;
    format!(
        "<svg class=\"logo\" viewBox=\"0 0 {width} {HEIGHT}\" role=\"img\" aria-label=\"{label}\">{body}</svg>"
    )
}
