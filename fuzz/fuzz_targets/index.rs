//! No file makes the index reader panic or hang. Checksums are made right again first, so that the
//! damage gets past them.
#![no_main]

use dnasift::{Index, MaximalFinder, Motif, Scanner};

fn word(file: &[u8], at: usize) -> Option<usize> {
    Some(u64::from_le_bytes(*file.get(at..)?.first_chunk()?) as usize)
}

fn reseal(file: &mut [u8]) -> Option<()> {
    let end = file.len().checked_sub(32).filter(|&end| end >= 64)?;
    let table = end.checked_sub(word(file, end)?.checked_mul(24)?)?;
    for entry in (table..end).step_by(24) {
        let section =
            file.get(word(file, entry)?..)?.get(..word(file, entry + 8)?.checked_next_multiple_of(64)?)?;
        let checksum = u64::from(crc32fast::hash(section));
        file[entry + 16..entry + 24].copy_from_slice(&checksum.to_le_bytes());
    }
    let checksum = u64::from(crc32fast::hash(&[&file[..64], &file[table..end + 16]].concat()));
    file[end + 16..end + 24].copy_from_slice(&checksum.to_le_bytes());
    Some(())
}

libfuzzer_sys::fuzz_target!(
    init: rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap(),
    |content: &[u8]| {
        let (mut content, file) = (content.to_vec(), tempfile::NamedTempFile::new().unwrap());
        reseal(&mut content);
        std::fs::write(&file, content).unwrap();
        let Ok(index) = Index::open(&file) else { return };
        let motifs = ["GATTACAGG", "CAYAC"].map(|pattern| Motif::new(pattern).unwrap());
        for builder in [Scanner::builder(), Scanner::builder().mismatches(1).circular(true), Scanner::builder().edits(1)] {
            index.query(&builder.build(&motifs).unwrap(), drop).unwrap();
        }
        let _ = motifs.each_ref().map(|motif| index.count(motif));
        let _ = (index.verify(), MaximalFinder::new().min_length(6).query(&index));
        let mut nodes: Vec<_> = index.roots().collect();
        while let Some(node) = nodes.pop() {
            assert!(node.label().len() <= node.depth() && node.leaves().all(|leaf| leaf.0 < index.records().len() as u64));
            nodes.extend(node.children());
        }
    }
);
