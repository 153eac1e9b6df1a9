//! Reading what `-p`, `-f` and `--enzyme` name.

use anyhow::Result;
use dnasift::MotifReader;

use crate::cli::invocation::Invocation;

#[derive(clap::Args)]
#[command(next_help_heading = "Pattern files")]
pub struct ColumnOptions {
    /// The column of a table that holds the sequences: its heading, or its number from 1; repeatable
    #[arg(long = "pattern-column", value_name = "COLUMN", requires = "pattern_files")]
    pattern_columns: Vec<String>,
    /// The column of a table that holds the names: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN", requires = "pattern_files")]
    name_column: Option<String>,
}

impl ColumnOptions {
    pub fn reader(&self, invocation: &Invocation) -> MotifReader {
        let mut reader = MotifReader::new(&invocation.monitor);
        for column in &self.pattern_columns {
            reader = reader.pattern_column(column);
        }
        if let Some(column) = &self.name_column {
            reader = reader.name_column(column);
        }
        reader
    }
}

/// What several options give, to be put in the order of the command line.
pub struct InOrder<'a, T> {
    invocation: &'a Invocation<'a>,
    sets: Vec<(usize, Vec<T>)>,
}

impl<'a, T> InOrder<'a, T> {
    pub fn new(invocation: &'a Invocation) -> Self {
        Self { invocation, sets: Vec::new() }
    }

    /// Adds what `read` makes of each value of an argument.
    pub fn add<V>(
        mut self,
        argument: &str,
        values: &[V],
        read: impl Fn(&V) -> dnasift::Result<Vec<T>>,
    ) -> Result<Self> {
        for (place, value) in self.invocation.places(argument).zip(values) {
            self.sets.push((place, read(value)?));
        }
        Ok(self)
    }

    pub fn finish(mut self) -> Vec<T> {
        self.sets.sort_by_key(|&(place, _)| place);
        // One large set is not copied.
        let mut sets = self.sets.into_iter().map(|(_, set)| set);
        let mut all = sets.next().unwrap_or_default();
        all.extend(sets.flatten());
        all
    }
}
