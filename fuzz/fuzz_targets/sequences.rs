//! Any bytes give the same hits, or an error on the same line, however they are cut into blocks.
#![no_main]

use dnasift::unstable::set_block_size;
use dnasift::{Input, Motif, Scanner};

fn outcome(content: &[u8], size: usize) -> Result<Vec<dnasift::Hit>, String> {
    let mut scanner = Scanner::builder().circular_id("c").build(&[Motif::new("NN").unwrap()]).unwrap();
    set_block_size(&mut scanner, size);
    let mut hits = Vec::new();
    scanner.scan(&[Input::bytes("in", content)], |hit| hits.push(hit)).map_err(|error| error.to_string())?;
    Ok(hits)
}

libfuzzer_sys::fuzz_target!(
    init: rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap(),
    |data: &[u8]| {
        let Some((&size, content)) = data.split_first() else { return };
        // A cut can fall inside a character, which changes how a message shows it.
        let place = |message: String| message.split(": ").next().map(str::to_owned);
        let is_compressed = |outcome: &Result<_, String>| outcome.as_ref().is_err_and(|message| message.starts_with("cannot read"));
        let (cut, whole) = (outcome(content, usize::from(size) + 1), outcome(content, 8192));
        if is_compressed(&cut) || is_compressed(&whole) {
            assert!(cut.is_err() && whole.is_err());
        } else {
            assert_eq!(cut.map_err(place), whole.map_err(place));
        }
    }
);
