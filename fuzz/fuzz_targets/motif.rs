//! Any text is a motif or an error, and a motif's tidy pattern means the same.
#![no_main]

use dnasift::{Motif, Scanner};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(motif) = text.parse::<Motif>() else { return };
    assert_eq!(Motif::named(motif.name(), motif.pattern()).unwrap(), motif);
    // Long counts are only slow.
    if motif.pattern().bytes().filter(u8::is_ascii_digit).count() < 4 {
        let scanner = Scanner::builder().circular(true).build(&[motif]).unwrap();
        assert!(scanner.find(b"AAAAACGTNAC").all(|hit| hit.matched().len() <= 11));
    }
});
