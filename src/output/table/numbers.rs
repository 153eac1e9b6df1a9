//! Real numbers as tables spell them.

use std::io::Write;

/// Integer formatting is several times faster than that of floats, and has no `-0.000`.
pub fn fixed(number: f64, decimals: u32, out: &mut Vec<u8>) {
    let unit = 10_i64.pow(decimals);
    let scaled = (number * unit as f64).round() as i64;
    let (sign, width) = (if scaled < 0 { "-" } else { "" }, decimals as usize);
    write!(out, "{sign}{}.{:0width$}", scaled.abs() / unit, scaled.abs() % unit)
        .expect("a Vec takes every write");
}

/// Four digits, so that rounding stays far below the 1% that a p-value is good to.
pub fn scientific(number: f64, out: &mut Vec<u8>) {
    write!(out, "{number:.3e}").expect("a Vec takes every write");
    // Two digits of exponent, as C and R write them.
    let last = out.len() - 1;
    match out[last - 1] {
        b'-' => out.insert(last, b'0'),
        b'e' => drop(out.splice(last..last, *b"+0")),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelled_as_c_spells_them() {
        let mut out = Vec::new();
        for number in [12.3456, -0.0004, -1.05] {
            fixed(number, 3, &mut out);
            out.push(b' ');
        }
        for number in [9.99996e-6, 1.0, 1.5e-12] {
            scientific(number, &mut out);
            out.push(b' ');
        }
        assert_eq!(out, b"12.346 0.000 -1.050 1.000e-05 1.000e+00 1.500e-12 ");
    }
}
