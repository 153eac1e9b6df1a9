//! The columns of a table.

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnKind {
    /// Names and bases.
    Text,
    /// Positions and counts.
    Integer,
    /// Scores and probabilities.
    Real,
}

/// A column of a table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Column {
    /// As in the header of CSV.
    pub name: &'static str,
    /// What its cells hold.
    pub kind: ColumnKind,
}

/// What a row of a table of positions is in BED and GFF3.
#[derive(Clone, Copy, Debug)]
pub struct Feature {
    /// A term of the Sequence Ontology.
    pub kind: &'static str,
    /// The columns that give its name and its score.
    pub name: &'static str,
    pub score: &'static str,
}

/// The columns in order, without `file`.
#[derive(Clone, Debug, Default)]
pub struct Schema {
    pub(super) columns: Vec<Column>,
    pub(super) feature: Option<Feature>,
}

impl Schema {
    /// Starts a table of positions, with `seq_id`, `start` and `end`.
    pub fn of_features(feature: Feature) -> Self {
        Self { columns: Vec::new(), feature: Some(feature) }.text("seq_id").integer("start").integer("end")
    }

    pub fn text(self, name: &'static str) -> Self {
        self.with(name, ColumnKind::Text)
    }

    pub fn integer(self, name: &'static str) -> Self {
        self.with(name, ColumnKind::Integer)
    }

    pub fn real(self, name: &'static str) -> Self {
        self.with(name, ColumnKind::Real)
    }

    fn with(mut self, name: &'static str, kind: ColumnKind) -> Self {
        self.columns.push(Column { name, kind });
        self
    }

    pub(super) fn place_of(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }

    pub(super) fn names(&self) -> Vec<&'static str> {
        self.columns.iter().map(|column| column.name).collect()
    }
}
