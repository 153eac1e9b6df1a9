//! Writes the sites of some enzymes as CSV, with warnings on standard error:
//! `cargo run --example write_table -- data/enzymes.csv data/plasmid.fa`

use dnasift::{Input, Monitor, MotifReader, Output, Result, Scan, Scanner, Table};

fn main() -> Result<()> {
    let files: Vec<Input> = std::env::args_os().skip(1).map(Input::path).collect();
    let (patterns, sequences) = files.split_first().expect("name a pattern file, then sequence files");

    let monitor = Monitor::new().on_warning(|warning| eprintln!("warning: {warning}"));
    let motifs = MotifReader::new(&monitor).read(patterns)?;
    let scanner = Scanner::builder().merge_palindromes(true).build(&motifs)?;
    let summary = Scan::new(&scanner, sequences).monitor(&monitor).write(Table::new(Output::stdout()))?;
    eprintln!("{} bases searched", summary.bases());
    Ok(())
}
