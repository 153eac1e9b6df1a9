//! Any bytes are an error, or matrices that give sound scores.
#![no_main]

use dnasift::{Input, MatrixReader, MatrixScanner, Monitor};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let Ok(matrices) = MatrixReader::new(&Monitor::new()).read(&Input::bytes("m", content)) else { return };
    let consensus = matrices[0].consensus();
    if consensus.len() <= 8 {
        let scanner = MatrixScanner::builder().p_value(1.0).build(&matrices[..1]).unwrap();
        let hit = scanner.find(consensus.as_bytes()).next().unwrap();
        assert!(hit.score() >= -1e-6 && hit.p_value() > 0.0 && hit.p_value() <= 1.0);
    }
});
