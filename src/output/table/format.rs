//! The formats of a table.

/// The format of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// RFC 4180, with LF line ends.
    Csv,
    /// As CSV, with tabs.
    Tsv,
    /// BED6, for a table of positions.
    Bed,
    /// GFF3, for a table of positions.
    Gff3,
    /// JSON Lines: one object a row.
    Jsonl,
    /// FASTA, for PCR products and the fragments of a digest. The other columns are in the header.
    Fasta,
}

impl Format {
    /// The format that the ending of a file's name asks for.
    pub(super) fn of_ending(ending: &str) -> Self {
        match ending {
            "tsv" | "tab" => Self::Tsv,
            "bed" => Self::Bed,
            "gff3" | "gff" => Self::Gff3,
            "jsonl" | "ndjson" => Self::Jsonl,
            _ => Self::Csv,
        }
    }
}
