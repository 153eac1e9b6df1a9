//! What the library promises beyond the command line.

use std::error::Error as _;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use crate::testing::word;
use crate::{
    CountBy, Error, ErrorKind, Filter, Format, Input, Monitor, Motif, Output, Progress, Reports, Scan,
    Scanner, Table,
};

fn scanner(motif: &str) -> Scanner {
    Scanner::new(&[Motif::new(motif).unwrap()]).unwrap()
}

#[test]
fn a_visitor_can_stop_an_endless_input_or_fail_with_its_own_error() {
    let (scanner, endless) = (scanner("AAC"), || [Input::reader("endless", io::repeat(b'A'))]);
    let inputs =
        [Input::bytes("first", ">a\nAAC"), Input::reader("second", b">b\nGTT".chain(io::repeat(b'G')))];
    let mut seen = Vec::new();
    let summary = Scan::new(&scanner, &inputs).try_for_each(|hit| {
        seen.push((
            hit.input(),
            hit.record(),
            hit.seq_id().to_owned(),
            hit.matched().to_owned(),
            hit.score(),
        ));
        Ok(if seen.len() == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    });
    assert_eq!(seen, [(0, 0, "a".into(), "AAC".into(), None), (1, 1, "b".into(), "AAC".into(), None)]);
    assert_eq!(summary.unwrap().total("hits"), Some(2));

    let error = Scan::new(&self::scanner("A"), &endless())
        .try_for_each(|_| Err(Error::other(std::fmt::Error)))
        .unwrap_err();
    assert!(error.kind() == ErrorKind::Other && error.source().unwrap().is::<std::fmt::Error>());
}

#[test]
fn an_error_tells_its_path_line_and_source() {
    let error = |input| scanner("A").scan(&[input], drop).unwrap_err();
    let malformed = error(Input::bytes("a.fa", ">s\nACGT\nAZ\n"));
    assert_eq!((malformed.path(), malformed.line()), (Some(Path::new("a.fa")), Some(3)));
    let missing = error(Input::path("absent.fa"));
    assert_eq!((missing.path(), missing.line()), (Some(Path::new("absent.fa")), None));
    assert_eq!(
        missing.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(),
        io::ErrorKind::NotFound
    );

    let once = Input::reader("upload", Cursor::new("ACGT"));
    scanner("A").scan(std::slice::from_ref(&once), drop).unwrap();
    assert!(error(once).to_string().contains("upload: it has been read already"));
}

#[test]
fn the_caller_hears_of_progress_and_of_a_bgzf_file_without_its_end() {
    let folder = tempfile::tempdir().unwrap();
    let (scanner, path) = (scanner("ACG"), folder.path().join("a.fa.gz"));
    Filter::new(&scanner, &[Input::path("data/lambda.fa")]).write(Output::path(&path)).unwrap();
    let whole = std::fs::read(path).unwrap();
    let inputs = [Input::bytes("cut.gz", &whole[..whole.len() - 28])];
    let count = |monitor: &Monitor| {
        Scan::new(&scanner, &inputs).monitor(monitor).try_for_each(|_| Ok(ControlFlow::Continue(())))
    };

    let (heard, read) = (Arc::new(Mutex::new(Vec::new())), Arc::new(AtomicU64::new(0)));
    let (warnings, bytes) = (heard.clone(), read.clone());
    let monitor = Monitor::new().on_warning(move |warning| warnings.lock().unwrap().push(warning.to_owned()));
    let monitor = monitor.on_progress(move |step| {
        if let Progress::Advance(steps) = step {
            bytes.fetch_add(steps, Ordering::Relaxed);
        }
    });
    let summary = count(&monitor).unwrap();
    assert_eq!(summary.warnings(), ["cut.gz: the BGZF end marker is missing; the file may be truncated"]);
    assert_eq!((&heard.lock().unwrap()[..], summary.bases()), (summary.warnings(), 48_502));
    assert_eq!(read.load(Ordering::Relaxed), whole.len() as u64 - 28);

    assert_eq!(count(&Monitor::new().strict(true)).unwrap_err().kind(), ErrorKind::Input);
    monitor.cancel();
    assert_eq!(count(&monitor).unwrap_err().kind(), ErrorKind::Closed);
}

#[test]
fn tables_and_summaries_go_to_any_writer() {
    let (mut table, mut json) = (Vec::new(), Vec::new());
    Scan::new(&scanner("AAC"), &[Input::bytes("a", ">s\nAACGTT")])
        .reports(Reports::new().summary(Output::writer("json", &mut json)))
        .write_counts(
            CountBy::Record,
            Table::new(Output::writer("table", &mut table)).format(Format::Tsv).header(false),
        )
        .unwrap();
    assert_eq!(table, b"s\tAAC\t2\n");
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&json).unwrap()["motifs"][0]["reverse"], 1);
}

#[test]
fn a_searcher_agrees_with_find_and_allocates_nothing_once_warm() {
    let mut rng = fastrand::Rng::with_seed(1);
    let reads: Vec<Vec<u8>> = (0..300).map(|_| word(&mut rng, b"ACGT", 150)).collect();
    let many: Vec<_> =
        reads[..100].iter().map(|read| Motif::new(str::from_utf8(&read[9..34]).unwrap()).unwrap()).collect();
    let one = |pattern| vec![Motif::new(pattern).unwrap()];
    for (builder, motifs) in [
        (Scanner::builder(), one("GAATTC")),
        (Scanner::builder().mismatches(1), many),
        (Scanner::builder().circular(true), one("GATN{2,9}TAC")),
        (Scanner::builder().edits(2), one("GATTACAGGTT")),
    ] {
        let scanner = builder.build(&motifs).unwrap();
        let mut searcher = scanner.searcher();
        let expected = reads.iter().filter(|read| scanner.find(read).next().is_some()).count();
        assert!((1..reads.len()).contains(&expected));
        let mut count = || assert_eq!(reads.iter().filter(|read| searcher.is_match(read)).count(), expected);
        count();
        assert_eq!(allocation_counter::measure(count).count_total, 0, "{scanner:?}");
    }
}
