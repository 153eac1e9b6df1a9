//! GenBank.

#![no_main]

use dnasift_fuzz::{check_any_cut, use_one_thread};

libfuzzer_sys::fuzz_target!(init: use_one_thread(), |data: &[u8]| check_any_cut(b"LOCUS ", data));
