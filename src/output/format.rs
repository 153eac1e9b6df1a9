//! The formats of a table.

use std::path::Path;

use crate::destination::{ending, is_bgzf};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Csv,
    Tsv,
    Bed,
    Gff3,
    Jsonl,
}

impl Format {
    /// The format that a file's name asks for, before any `.gz`.
    pub fn of_path(path: &Path) -> Self {
        let stem = path.file_stem().filter(|_| is_bgzf(path));
        match &ending(stem.map_or(path, Path::new))[..] {
            "tsv" | "tab" => Self::Tsv,
            "bed" => Self::Bed,
            "gff3" | "gff" => Self::Gff3,
            "jsonl" | "ndjson" => Self::Jsonl,
            _ => Self::Csv,
        }
    }
}
