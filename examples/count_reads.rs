//! Counts the reads that hold a primer, in a loop of the program's own:
//! `cargo run --example count_reads -- GTGYCAGCMGCCGCGGTAA < reads.fq`

use dnasift::Scanner;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let primer = std::env::args().nth(1).ok_or("name a primer")?.parse()?;
    let scanner = Scanner::builder().mismatches(1).build(&[primer])?;
    let mut searcher = scanner.searcher();

    let (mut reads, mut count) = (needletail::parse_fastx_stdin()?, 0);
    while let Some(read) = reads.next() {
        count += u64::from(searcher.is_match(&read?.seq()));
    }
    println!("{count}");
    Ok(())
}
