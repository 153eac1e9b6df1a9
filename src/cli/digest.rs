//! `dnasift digest` and `dnasift enzymes`.

use std::path::PathBuf;

use anyhow::Result;
use clap::ArgGroup;
use dnasift::{Digest, Enzyme};

use super::files::{self, RunFiles};
use super::invocation::Invocation;
use super::options::{
    CircleOptions, ColumnOptions, InOrder, SequenceOptions, TableFormatOptions, TableOptions, with_circles,
};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("sites").required(true).multiple(true), after_help = "Examples:
  dnasift digest --enzyme EcoRI,BsaI --circular plasmid.fa --report gel.html
  dnasift digest -p 'MspI=C^CGG' --min-length 40 --max-length 220 genome.fa -o fragments.fa")]
pub struct DigestArgs {
    /// Built-in enzymes; `dnasift enzymes` lists them
    #[arg(long = "enzyme", value_name = "NAME[,NAME...]", value_delimiter = ',', group = "sites")]
    enzymes: Vec<String>,
    /// A site with its cut, such as 'EcoRI=G^AATTC' or 'BsaI=GGTCTC(1/5)'; repeatable
    #[arg(short, long = "pattern", value_name = "[NAME=]SITE", group = "sites")]
    patterns: Vec<String>,
    /// A file of such sites; repeatable
    #[arg(short = 'f', long = "pattern-file", value_name = "FILE", group = "sites")]
    pattern_files: Vec<PathBuf>,
    /// The shortest fragment to list
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_length: u64,
    /// The longest fragment to list
    #[arg(long, value_name = "N")]
    max_length: Option<u64>,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    circles: CircleOptions,
    #[command(flatten)]
    columns: ColumnOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
}

impl DigestArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        self.sequences.files().reads(&self.pattern_files).writes(self.table.paths()).prepare(invocation)?;
        let reader = self.columns.reader(invocation);
        let enzymes = InOrder::new(invocation)
            .add("enzymes", &self.enzymes, |name| Ok(vec![Enzyme::built_in(name)?]))?
            .add("patterns", &self.patterns, |site| Ok(vec![site.parse()?]))?
            .add("pattern_files", &self.pattern_files, |path| reader.read_enzymes(&files::input(path)))?
            .finish();
        let sequences = self.sequences.inputs_or_index()?;
        with_circles!(Digest::new(&enzymes, sequences.sequences()), self.circles)
            .lengths(self.min_length..=self.max_length.unwrap_or(u64::MAX))
            .monitor(&invocation.monitor)
            .reports(self.table.reports.build(invocation))
            .write(self.table.table())?;
        Ok(())
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  dnasift enzymes | grep -i '^bsa'")]
pub struct EnzymesArgs {
    #[command(flatten)]
    table: TableFormatOptions,
}

impl EnzymesArgs {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        RunFiles::default().writes([&self.table.output]).prepare(invocation)?;
        Ok(Enzyme::write_all(self.table.table())?)
    }
}
