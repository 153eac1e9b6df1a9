//! A program that calls every public item of the first release, with its types spelled out.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use dnasift::{
    Algorithm, Ambiguity, Error, ErrorKind, Hit, Index, IndexBuilder, Input, Kmer, KmerCounter, KmerSite,
    Matrix, MatrixHit, MatrixScanner, MatrixScannerBuilder, MaximalFinder, MaximalPair, Motif, Node, Result,
    Scanner, ScannerBuilder, Strand, Strands, TandemFinder, TandemRepeat,
};

#[test]
fn types_keep_their_traits() {
    fn shared<T: Debug + Send + Sync + Unpin>() {}
    fn value<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn equatable<T: Eq>() {}
    fn comparable<T: PartialEq>() {}
    fn defaulted<T: Default>() {}
    fn choice<T: Copy + Eq>() {}
    fn key<T: Ord + Hash + Display>() {}
    fn error<T: std::error::Error>() {}
    macro_rules! each {
        ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
    }
    each!(shared: Scanner, MatrixScanner, Index, Node<'_>);
    each!(value: Algorithm, Ambiguity, Error, ErrorKind, Hit, IndexBuilder, Input, Kmer, KmerCounter, KmerSite);
    each!(value: Matrix, MatrixHit, MatrixScannerBuilder, MaximalFinder, MaximalPair, Motif, ScannerBuilder);
    each!(value: Strand, Strands, TandemFinder, TandemRepeat);
    each!(equatable: Hit, Kmer, KmerSite, MaximalPair, Motif, TandemRepeat);
    each!(comparable: Matrix, MatrixHit);
    each!(defaulted: IndexBuilder, MatrixScannerBuilder, MaximalFinder, ScannerBuilder, TandemFinder);
    each!(choice: Algorithm, Ambiguity, ErrorKind, Strand, Strands);
    each!(key: Strand);
    each!(error: Error);
    assert_eq!(
        (Algorithm::default(), Ambiguity::default(), Strands::default()),
        (Algorithm::Auto, Ambiguity::Certain, Strands::Both)
    );
    assert_eq!(
        [Strand::Forward, Strand::Reverse, Strand::Both].map(|strand| strand.to_string()),
        ["+", "-", "."]
    );
    assert!(Strand::Forward < Strand::Reverse && Strand::Reverse < Strand::Both);
}

#[test]
fn errors_have_their_kinds() {
    let scanner = Scanner::new(&[Motif::new("A").unwrap()]).unwrap();
    let kind = |input: Input| scanner.scan(&[input], drop).unwrap_err().kind();
    assert_eq!(Motif::new("GAZ").unwrap_err().kind(), ErrorKind::Request);
    assert_eq!(kind(Input::bytes("protein", ">p\nMEEP\n")), ErrorKind::Input);
    assert_eq!(kind(Input::path("no/such/file.fa")), ErrorKind::Io);
    assert_ne!(ErrorKind::Closed, ErrorKind::Io);
    let other: Result<(), u8> = Err(1);
    assert!(other.is_err());
}

#[test]
fn motifs_and_inputs() -> Result<()> {
    let parsed: Motif = "EcoRI=5'-g^aattc-3'".parse()?;
    assert_eq!(parsed, Motif::named("EcoRI", "GAATTC")?);
    assert_eq!((parsed.name(), parsed.pattern()), ("EcoRI", "GAATTC"));
    assert_eq!(Motif::new("acN{1,2}g")?.name(), "ACN{1,2}G");
    let enzymes: Vec<Motif> = Motif::from_file("data/enzymes.csv")?;
    assert_eq!(enzymes.len(), 20);
    let names = [Input::path("a/b.fa"), Input::stdin(), Input::bytes("mine", b"ACGT")];
    assert_eq!(names.each_ref().map(Input::name), ["a/b.fa", "stdin", "mine"]);
    Ok(())
}

#[test]
fn scanners() -> Result<()> {
    let motifs = [Motif::new("TTTTTTTT")?, Motif::named("BsaI", "GGTCTC")?];
    let builder: ScannerBuilder = Scanner::builder().mismatches(1).exact_5prime(2).exact_3prime(1);
    let found: Vec<Hit> = builder.build(&motifs)?.find(b"TTGAGTCCAA").collect();
    let [hit] = &found[..] else { panic!("{found:?}") };
    let place: (&str, u64, Range<u64>, Strand) = (hit.seq_id(), hit.record(), hit.range(), hit.strand());
    let what: (usize, usize, &str) = (hit.motif(), hit.distance(), hit.matched());
    assert_eq!((place, what), (("", 0, 2..8, Strand::Reverse), (1, 1, "GGACTC")));

    let ranges = |builder: ScannerBuilder, motif: &str, input: Input| -> Result<Vec<(u64, u64, u64)>> {
        let mut ranges = Vec::new();
        let visit = |hit: Hit| ranges.push((hit.record(), hit.range().start, hit.range().end));
        builder.build(&[Motif::new(motif)?])?.scan(&[input], visit)?;
        Ok(ranges)
    };
    let builder = Scanner::builder;
    let two = || Input::bytes("two", ">a\nCAGTTTTTGA\n>b\nCAGTtTNTGA\n");
    assert_eq!(ranges(builder().circular(true), "TGACAG", two())?, [(0, 7, 13), (1, 7, 13)]);
    assert_eq!(ranges(builder().circular_id("b"), "TGACAG", two())?, [(1, 7, 13)]);
    assert_eq!(ranges(builder().strands(Strands::Reverse), "CAGT", two())?, []);
    assert_eq!(
        ranges(builder().strands(Strands::Forward), "CAGTT", two().skip_lowercase(true))?,
        [(0, 0, 5)]
    );
    assert_eq!(ranges(builder().ambiguity(Ambiguity::Possible), "TTCTG", two())?, [(1, 4, 9)]);
    assert_eq!(ranges(builder().ambiguity(Ambiguity::Never), "TTNTG", two())?, [(0, 4, 9)]);
    assert_eq!(ranges(builder().edits(1), "CAGTTTTGA", two())?, [(0, 0, 10), (1, 0, 10)]);

    let algorithms = [
        (Algorithm::Auto, "auto"),
        (Algorithm::BitParallel, "bit-parallel"),
        (Algorithm::RabinKarp, "rabin-karp"),
        (Algorithm::Kmp, "kmp"),
        (Algorithm::Trie, "trie"),
        (Algorithm::BoyerMoore, "boyer-moore"),
        (Algorithm::Naive, "naive"),
    ];
    for (algorithm, name) in algorithms {
        assert_eq!(algorithm.to_string(), name);
        let merged = builder().algorithm(algorithm).merge_palindromes(true);
        assert_eq!(ranges(merged, "GAATTC", Input::path("data/lambda.fa"))?[0], (0, 21225, 21231));
    }
    Ok(())
}

#[test]
fn records_are_numbered_through_all_inputs() -> Result<()> {
    let inputs = ["data/amplicons_1.fq.gz", "data/amplicons_2.fq.gz", "data/lambda.fa"].map(Input::path);
    let mut last = (0, String::new());
    let scanner = Scanner::new(&[Motif::new("GAATTC")?])?;
    scanner.scan(&inputs, |hit| last = (hit.record(), hit.seq_id().to_owned()))?;
    assert_eq!(last, (200, "NC_001416.1".to_owned()));
    let mut last = 0;
    TandemFinder::new().scan(&inputs, |run| last = run.record())?;
    assert_eq!(last, 200);
    KmerCounter::new(5).top(1).positions(&inputs, |site| last = site.record() + 1)?;
    assert_eq!(last, 201);
    Ok(())
}

#[test]
fn matrices() -> Result<()> {
    let from_file: Vec<Matrix> = Matrix::from_file("data/matrices.jaspar")?;
    assert_eq!((from_file[1].id(), from_file[1].consensus()), ("MA0079.5", "GGGGCGGGG".to_owned()));
    let mut hits = 0;
    MatrixScanner::new(&from_file)?.scan(&[Input::path("data/lambda.fa")], |_: MatrixHit| hits += 1)?;
    assert_eq!(hits, 20);

    let pair = [Matrix::new("m", &[[8.0, 0.0, 0.0, 0.0], [0.0, 8.0, 0.0, 0.0]])?];
    let builder: MatrixScannerBuilder = MatrixScanner::builder().pseudocount(0.0).background([1.0; 4]);
    assert_eq!(builder.build(&pair)?.unreachable().collect::<Vec<usize>>(), [0]);
    assert_eq!(builder.clone().p_value(0.1).build(&pair)?.find(b"ACNGT").count(), 2);
    let found: Vec<MatrixHit> =
        builder.strands(Strands::Reverse).min_score(3.0).build(&pair)?.find(b"ACNGT").collect();
    let (hit, score, p_value): (&Hit, f64, f64) = (found[0].hit(), found[0].score(), found[0].p_value());
    assert_eq!((found.len(), hit.range(), score, p_value), (1, 3..5, 4.0, 0.0625));
    Ok(())
}

#[test]
fn indexes() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tiny.dsi");
    let builder: IndexBuilder = Index::builder().max_memory(1 << 30);
    builder.build(&[Input::bytes("tiny", ">s\nGATGAC\n")], &path)?;
    let index = Index::open(&path)?;
    index.verify()?;
    assert_eq!(index.records().len(), 1);
    assert_eq!(index.records().collect::<Vec<(&str, u64)>>(), [("s", 6)]);
    let motif = Motif::new("GA")?;
    assert_eq!(index.count(&motif), 2_u64);
    let mut starts = Vec::new();
    index.query(&Scanner::new(&[motif])?, |hit: Hit| starts.push(hit.range().start))?;
    assert_eq!(starts, [0, 3]);

    assert_eq!(index.roots().len(), 1);
    let children: Vec<Node> = index.roots().next().unwrap().clone().children().collect();
    assert_eq!(children.iter().map(Node::label).collect::<Vec<String>>(), ["A", "C", "GA", "TGAC"]);
    assert_eq!((children[2].depth(), children[2].is_leaf(), children[3].is_leaf()), (2_usize, false, true));
    assert_eq!(children[2].leaves().len(), 2);
    assert_eq!(children[2].leaves().collect::<Vec<(u64, u64)>>(), [(0, 3), (0, 0)]);

    let pairs: Vec<MaximalPair> = MaximalFinder::new().min_length(2).inverted(false).query(&index)?;
    assert_eq!((pairs.len(), pairs[0].range(), pairs[0].mate_range()), (1, 0..2, 3..5));
    Ok(())
}

#[test]
fn repeats() -> Result<()> {
    let input = [Input::bytes("s", ">s\nGGTACC\n")];
    let counter = KmerCounter::new(4).min_count(1).canonical(true).max_memory(1 << 26);
    assert_eq!(counter.histogram(&input)?, BTreeMap::<u64, u64>::from([(1, 1), (2, 1)]));
    let (counter, mut kmers, mut sites) = (counter.top(1), Vec::<Kmer>::new(), Vec::<KmerSite>::new());
    counter.scan(&input, |kmer| kmers.push(kmer))?;
    assert_eq!((kmers.len(), kmers[0].bases(), kmers[0].count()), (1, "GGTA", 2_u64));
    counter.positions(&input, |site| sites.push(site))?;
    let site = &sites[1];
    assert_eq!((site.seq_id(), site.record(), site.range()), ("s", 0_u64, 2_u64..6));
    assert_eq!((site.strand(), site.kmer()), (Strand::Reverse, &kmers[0]));

    let two = Input::bytes("two", ">a\nCGATTACAGGA\n>b\nTCCTGTAATCT\n");
    let pairs = MaximalFinder::new().min_length(8).top(1).max_memory(1 << 28).scan(&[two])?;
    let pair = &pairs[0];
    assert_eq!((pair.seq_id(), pair.record(), pair.range()), ("a", 0_u64, 1_u64..11));
    assert_eq!((pair.mate_id(), pair.mate_record(), pair.mate_range()), ("b", 1_u64, 0_u64..10));
    assert_eq!(pair.strand(), Strand::Reverse);

    let finder = TandemFinder::new().max_period(2_usize).min_length(10_u64).min_copies(2_u64);
    let runs: Vec<TandemRepeat> = finder.find(b"CTGTGTGTGTGTGTC")?;
    let run = &runs[0];
    assert_eq!((run.seq_id(), run.record(), run.range(), run.unit()), ("", 0_u64, 1_u64..14, "TG"));
    assert_eq!((run.period(), run.copies(), run.canonical_unit()), (2_usize, 6_u64, "AC".to_owned()));
    let mut streamed = 0;
    finder.scan(&[Input::bytes("s", "CTGTGTGTGTGTGTC")], |_: TandemRepeat| streamed += 1)?;
    assert_eq!(streamed, 1);
    Ok(())
}
