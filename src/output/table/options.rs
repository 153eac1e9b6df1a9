//! A table as the caller asks for it.

use std::fmt;

use super::format::Format;
use super::visitor::TableVisitor;
use crate::output::destination::Output;

/// Where a command's table goes, and how it is written.
#[must_use]
pub struct Table<'a> {
    pub(crate) target: TableTarget<'a>,
    pub(crate) style: TableStyle,
}

pub enum TableTarget<'a> {
    Output(Output<'a>),
    Visitor(Box<dyn TableVisitor + 'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct TableStyle {
    /// None for a visitor, which takes the cells as they are.
    pub format: Option<Format>,
    /// Whether the name asks for FASTA. Only a table of sequences heeds that.
    pub has_fasta_name: bool,
    pub allows_fasta: bool,
    pub header: bool,
    pub verbatim: bool,
    pub file_column: Option<bool>,
}

impl<'a> Table<'a> {
    /// A table in the format that the ending of the output's name asks for, or else CSV.
    pub fn new(output: Output<'a>) -> Self {
        let format = Format::of_ending(&output.content_ending());
        let has_fasta_name = matches!(&output.content_ending()[..], "fa" | "fasta" | "fna");
        Self::to(TableTarget::Output(output), Some(format), has_fasta_name)
    }

    /// A table whose rows go to your code. Of the options, only [`Table::file_column`] bears on it.
    pub fn visited_by(visitor: impl TableVisitor + 'a) -> Self {
        Self::to(TableTarget::Visitor(Box::new(visitor)), None, false)
    }

    fn to(target: TableTarget<'a>, format: Option<Format>, has_fasta_name: bool) -> Self {
        let style = TableStyle {
            format,
            has_fasta_name,
            allows_fasta: false,
            header: true,
            verbatim: false,
            file_column: None,
        };
        Self { target, style }
    }

    /// The format, whatever the output's name.
    pub fn format(mut self, format: Format) -> Self {
        (self.style.format, self.style.has_fasta_name) = (self.style.format.and(Some(format)), false);
        self
    }

    /// For a table of sequences: lets the name ask for FASTA, and tells whether that is the format.
    pub(crate) fn allow_fasta(&mut self) -> bool {
        if self.style.has_fasta_name {
            self.style.format = Some(Format::Fasta);
        }
        self.style.allows_fasta = true;
        self.style.format == Some(Format::Fasta)
    }

    /// Whether CSV and TSV start with the names of the columns. On by default.
    pub fn header(mut self, header: bool) -> Self {
        self.style.header = header;
        self
    }

    /// Whether text that a spreadsheet would take for a formula is left as it is. By default it
    /// gets a leading `'` in CSV and TSV.
    pub fn verbatim(mut self, verbatim: bool) -> Self {
        self.style.verbatim = verbatim;
        self
    }

    /// Whether a last column, `file`, names each row's input. By default a table that has `seq_id`
    /// gets one when there are several inputs.
    pub fn file_column(mut self, wanted: bool) -> Self {
        self.style.file_column = Some(wanted);
        self
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("style", &self.style).finish_non_exhaustive()
    }
}
