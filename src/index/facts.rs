//! What an index tells of itself.

use super::open::Index;

impl Index {
    /// The version of the file's format.
    pub fn format_version(&self) -> u64 {
        self.directory.version as u64
    }

    /// The bytes of the file.
    pub fn file_size(&self) -> u64 {
        self.map.len() as u64
    }

    /// The names of the inputs that it was built from.
    pub fn inputs(&self) -> &[String] {
        &self.inputs
    }

    /// Whether the lower-case bases of any input were read as X.
    pub fn skips_lowercase(&self) -> bool {
        self.skips_lowercase
    }

    /// The bases that are not A, C, G or T.
    pub fn ambiguous_bases(&self) -> u64 {
        self.catalog().runs().map(|(run, _)| run.len() as u64).sum()
    }
}
