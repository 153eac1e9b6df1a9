//! A table as the caller asks for it.

use super::format::Format;
use crate::output::destination::Output;

/// Where a command's table goes, and how it is written.
#[derive(Debug)]
#[must_use]
pub struct Table<'a> {
    pub(crate) output: Output<'a>,
    pub(crate) style: TableStyle,
}

#[derive(Clone, Copy, Debug)]
pub struct TableStyle {
    pub format: Format,
    pub header: bool,
    pub verbatim: bool,
    pub file_column: Option<bool>,
}

impl<'a> Table<'a> {
    /// A table in the format that the ending of the output's name asks for, or else CSV.
    pub fn new(output: Output<'a>) -> Self {
        let format = Format::of_ending(&output.content_ending());
        Self { output, style: TableStyle { format, header: true, verbatim: false, file_column: None } }
    }

    /// The format, whatever the output's name.
    pub fn format(mut self, format: Format) -> Self {
        self.style.format = format;
        self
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
