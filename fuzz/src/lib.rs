//! What the targets for sequence formats share.

use dnasift::unstable::set_block_size;
use dnasift::{Filter, Input, Motif, Output, Scanner};

pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}

fn outcome(content: &[u8], size: usize) -> Result<Vec<dnasift::Hit>, String> {
    let mut scanner = Scanner::builder().circular_id("c").build(&[Motif::new("NN").unwrap()]).unwrap();
    set_block_size(&mut scanner, size);
    let (inputs, mut hits) = ([Input::bytes("in", content)], Vec::new());
    scanner.scan(&inputs, |hit| hits.push(hit)).map_err(|error| error.to_string())?;
    let kept = Filter::new(&scanner, &inputs).write(Output::writer("kept", std::io::sink()));
    kept.expect("what can be scanned can be filtered");
    Ok(hits)
}

/// Any bytes after a format's `magic` give the same hits, or an error at the same place, however
/// they are cut into blocks. The first byte is the size of those.
pub fn check_any_cut(magic: &[u8], data: &[u8]) {
    let Some((&size, rest)) = data.split_first() else { return };
    let content = [magic, rest].concat();
    // A cut can fall inside a character, which changes how a message shows it.
    let place = |message: String| message.split(": ").next().map(str::to_owned);
    let is_compressed = |outcome: &Result<_, String>| {
        outcome.as_ref().is_err_and(|message| message.starts_with("cannot read"))
    };
    let (cut, whole) = (outcome(&content, usize::from(size) + 1), outcome(&content, 8192));
    if is_compressed(&cut) || is_compressed(&whole) {
        assert!(cut.is_err() && whole.is_err());
    } else {
        assert_eq!(cut.map_err(place), whole.map_err(place));
    }
}
