//! Which records are circular.

use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Circles {
    pub all: bool,
    pub ids: BTreeSet<String>,
    /// Whether a record is linear even when its file says otherwise, as GenBank can.
    pub overrules_files: bool,
}

/// Gives a builder, which has [`Circles`] at a path of fields, the methods that choose them.
macro_rules! circle_options {
    ($($field:ident).+) => {
        /// Makes every record a circle, or only those that their files call circular. A result over
        /// the origin ends past the record's length.
        pub fn circular(mut self, circular: bool) -> Self {
            self.$($field).+.all = circular;
            self.$($field).+.ids.clear();
            self
        }

        /// Reads even the records that their files call circular as linear.
        pub fn linear(mut self, linear: bool) -> Self {
            self.$($field).+.overrules_files = linear;
            self
        }

        /// Makes the records with this id circles. It can be called more than once.
        pub fn circular_id(mut self, id: &str) -> Self {
            if !self.$($field).+.all {
                self.$($field).+.ids.insert(id.to_owned());
            }
            self
        }
    };
}
pub(crate) use circle_options;

impl Circles {
    /// For a search that knows no circles.
    pub fn none() -> Self {
        Self { overrules_files: true, ..Self::default() }
    }

    /// Whether any record is made circular, whatever its file says.
    pub fn are_requested(&self) -> bool {
        self.all || !self.ids.is_empty()
    }

    pub fn contain(&self, id: &str, is_declared: bool) -> bool {
        self.all || (is_declared && !self.overrules_files) || self.ids.contains(id)
    }

    /// The warning for a requested id that no record has.
    pub fn unknown(id: &str) -> String {
        format!("no record has the id '{id}', so --circular-id {id} had no effect")
    }
}
