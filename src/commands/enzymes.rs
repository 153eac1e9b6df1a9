//! `enzymes`.

use super::run::Run;
use super::sequences::Sequences;
use crate::output::table::{RowContext, Schema};
use crate::{Enzyme, Result, Summary, Table};

impl Enzyme {
    /// Writes the built-in enzymes as `name,site`, with cut marks.
    pub fn write_all(table: Table) -> Result<()> {
        let schema = Schema::default().text("name").text("site");
        Run::new("enzymes", Sequences::Inputs(&[])).write_table(
            table.file_column(false),
            schema,
            |_, formatter, writer| {
                let mut rows = Vec::new();
                for enzyme in Self::all() {
                    formatter
                        .row(&mut rows)
                        .text(enzyme.site().name())
                        .text(enzyme.notation())
                        .finish(RowContext::default());
                }
                writer.write(&rows).map(|()| Summary::default())
            },
        )?;
        Ok(())
    }
}
