//! Any bytes are some motifs or an error that names the file.
#![no_main]

use std::sync::Arc;

use dnasift::Input;
use dnasift::internal::{Quiet, read_motifs};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    match read_motifs(&Input::bytes("motifs.txt", content), &(Arc::new(Quiet) as _)) {
        Ok(motifs) => assert!(!motifs.is_empty()),
        Err(error) => assert!(error.to_string().contains("motifs.txt")),
    }
});
