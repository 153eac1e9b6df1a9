//! Why seeds are kept in a hash table and not in a tree: `cargo bench --features unstable --bench lookups`.
//!
//! Every window of a random text is looked up, one at a time, among some words of which half are in it.

mod digital_tree;
mod patricia;
mod trie;

use std::time::Instant;

use digital_tree::DigitalSearchTree;
use dnasift::unstable::SeedTable;
use patricia::PatriciaTrie;
use trie::Trie;

const BASES: usize = 20;
const BITS: u32 = 2 * BASES as u32;
const WINDOWS: usize = 4_000_000;

/// The windows that are found, and the nanoseconds of a look-up in the best of three runs.
fn look_up(windows: &[u64], contains: impl Fn(u64) -> bool) -> (Vec<u64>, f64) {
    let run = |_| {
        let start = Instant::now();
        let found = windows.iter().copied().filter(|&window| contains(window)).collect();
        (found, start.elapsed().as_secs_f64() * 1e9 / windows.len() as f64)
    };
    (0..3).map(run).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let next_window = |window: &u64| Some((window << 2 | rng.u64(..4)) % (1 << BITS));
    let windows: Vec<u64> = std::iter::successors(Some(0), next_window).skip(BASES).take(WINDOWS).collect();

    println!("| words | seed table | digital search tree | binary trie | Patricia trie | four-way trie |");
    println!("| ---: | ---: | ---: | ---: | ---: | ---: |");
    for count in [100, 10_000, 1_000_000] {
        let word =
            |number| if number % 2 == 0 { windows[rng.usize(..WINDOWS)] } else { rng.u64(..1 << BITS) };
        let words: Vec<u64> = (0..count).map(word).collect();
        let (table, tree, patricia) =
            (SeedTable::new(&words, BASES), DigitalSearchTree::new(&words), PatriciaTrie::new(&words));
        let (binary, four_way) = (Trie::<2>::new(&words), Trie::<4>::new(&words));
        let results = [
            look_up(&windows, |word| table.contains(word)),
            look_up(&windows, |word| tree.contains(word)),
            look_up(&windows, |word| binary.contains(word)),
            look_up(&windows, |word| patricia.contains(word)),
            look_up(&windows, |word| four_way.contains(word)),
        ];
        assert!(results[0].0.len() >= count * 2 / 5, "half of the words were taken from the text");
        assert!(results.iter().all(|(found, _)| *found == results[0].0), "the structures must agree");
        println!("| {count} | {} |", results.map(|(_, time)| format!("{time:.1}")).join(" | "));
    }
}
