//! The six algorithms and `auto`, by the number and the length of the motifs, on one thread:
//! `cargo bench --bench algorithms [-- FILE...]`. Without files it searches random text, even and
//! rich in A and T. It prints nanoseconds a base, reading included: the best of several rounds
//! that take the algorithms in turn, which a busy machine disturbs least.

mod support;

use std::ops::ControlFlow;
use std::time::Instant;

use dnasift::{Algorithm, Input, Monitor, Progress, Scan, Scanner};
use needletail::Sequence;
use support::{count, fasta, motifs, text};

const ROUNDS: usize = 7;
/// The number of motifs, their lengths, and their mismatches.
const SETS: [(usize, usize, usize, usize); 17] = [
    (1, 6, 6, 0),
    (1, 20, 20, 0),
    (1, 1000, 1000, 0),
    (10, 6, 6, 0),
    (10, 6, 40, 0),
    (10, 20, 20, 0),
    (100, 4, 8, 0),
    (100, 6, 40, 0),
    (100, 20, 20, 0),
    (1000, 6, 9, 0),
    (1000, 6, 40, 0),
    (1000, 20, 20, 0),
    (10_000, 18, 40, 0),
    (3, 20, 20, 2),
    (10, 18, 30, 2),
    (100, 18, 30, 2),
    (1000, 23, 23, 3),
];

fn main() {
    support::use_one_thread();
    let read = |path: String| (path.clone(), std::fs::read(path).unwrap());
    let mut files: Vec<_> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).map(read).collect();
    if files.is_empty() {
        files = [0.5, 0.8].map(|share| (format!("random text, {share} A and T"), fasta(&text(share)))).into();
    }
    for (name, content) in files {
        let (mut reader, mut bases) = (needletail::parse_fastx_reader(&content[..]).unwrap(), Vec::new());
        while let Some(record) = reader.next() {
            bases.extend(record.unwrap().normalize(false).iter().filter(|base| b"ACGT".contains(base)));
        }
        println!(
            "\n{name}\n\n| motifs | lengths | mismatches | {} | auto picks | auto / best |",
            Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect::<Vec<_>>().join(" | ")
        );
        println!("|{}", " --- |".repeat(Algorithm::ALL.len() + 5));
        SETS.into_iter().for_each(|set| compare(set, &bases, &[Input::bytes(&name, &content)]));
    }
}

fn compare(
    (number, shortest, longest, mismatches): (usize, usize, usize, usize),
    bases: &[u8],
    input: &[Input],
) {
    let motifs = motifs(bases, number, shortest..=longest);
    let is_hopeless = |algorithm| match algorithm {
        Algorithm::Kmp | Algorithm::BoyerMoore | Algorithm::Naive => number > 10,
        Algorithm::BitParallel => number > 1000,
        _ => false,
    };
    let build = |&algorithm| {
        Scanner::builder()
            .mismatches(mismatches)
            .algorithm(algorithm)
            .build(&motifs)
            .ok()
            .filter(|_| !is_hopeless(algorithm))
    };
    let scanners: Vec<_> = Algorithm::ALL.iter().map(build).collect();
    let auto = scanners[0].as_ref().unwrap();
    let (expected, mut times) = (count(auto, input), vec![f64::INFINITY; scanners.len()]);
    for round in 0..ROUNDS {
        for (time, scanner) in times.iter_mut().zip(&scanners) {
            // What is far behind after one round needs no more.
            if let Some(scanner) = scanner.as_ref().filter(|_| round == 0 || *time < 100.0) {
                let start = Instant::now();
                assert_eq!(count(scanner, input), expected);
                *time = time.min(start.elapsed().as_nanos() as f64 / bases.len() as f64);
            }
        }
    }
    let cells = times
        .iter()
        .map(|time| if time.is_finite() { format!("{time:.2}") } else { String::new() })
        .collect::<Vec<_>>()
        .join(" | ");
    let picks = picks(auto, input);
    let best = times[1..].iter().copied().fold(f64::INFINITY, f64::min);
    println!(
        "| {number} | {shortest}–{longest} | {mismatches} | {cells} | {} | {:.2} |",
        picks.join(" + "),
        times[0] / best
    );
}

/// The algorithms that a scanner says it uses.
fn picks(scanner: &Scanner, input: &[Input]) -> Vec<String> {
    let (sender, lines) = std::sync::mpsc::channel();
    let monitor = Monitor::new().on_progress(move |step| {
        if let Progress::Detail(line) = step
            && line.contains(" for ")
        {
            sender.send(line.split(' ').next().unwrap().to_owned()).unwrap();
        }
    });
    Scan::new(scanner, input).monitor(&monitor).try_for_each(|_| Ok(ControlFlow::Break(()))).unwrap();
    let mut picks: Vec<String> = lines.try_iter().collect();
    picks.sort();
    picks.dedup();
    picks
}
