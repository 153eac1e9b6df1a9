//! Prints the first hit of a motif in standard input, and reads no further:
//! `cargo run --example first_hit -- GAATTC < data/lambda.fa`

use std::io::{self, Write};
use std::ops::ControlFlow;

use dnasift::{Input, Result, Scan, Scanner};

fn main() -> Result<()> {
    let motif = std::env::args().nth(1).expect("name a motif").parse()?;
    let scanner = Scanner::new(&[motif])?;
    let inputs = [Input::reader("the stream", io::stdin())];
    Scan::new(&scanner, &inputs).try_for_each(|hit| {
        let input = inputs[hit.input()].name();
        writeln!(io::stdout(), "{} at {:?} of {} in {input}", hit.matched(), hit.range(), hit.seq_id())?;
        Ok(ControlFlow::Break(()))
    })?;
    Ok(())
}
