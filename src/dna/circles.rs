//! Which records are circular.

use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Circles {
    pub all: bool,
    pub ids: BTreeSet<String>,
    /// Whether a record is circular when its file says so, as GenBank can.
    pub as_declared: bool,
}

impl Circles {
    /// Whether any record is made circular, whatever its file says.
    pub fn are_requested(&self) -> bool {
        self.all || !self.ids.is_empty()
    }

    pub fn contain(&self, id: &str, is_declared: bool) -> bool {
        self.all || (is_declared && self.as_declared) || self.ids.contains(id)
    }

    /// The warning for a requested id that no record has.
    pub fn unknown(id: &str) -> String {
        format!("no record has the id '{id}', so --circular-id {id} had no effect")
    }
}
