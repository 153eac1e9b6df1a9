//! Any bytes are some motifs or an error that names the file.
#![no_main]

use dnasift::{Input, Monitor, MotifReader};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    match MotifReader::new(&Monitor::new()).read(&Input::bytes("motifs.txt", content)) {
        Ok(motifs) => assert!(!motifs.is_empty()),
        Err(error) => assert!(error.to_string().contains("motifs.txt")),
    }
});
