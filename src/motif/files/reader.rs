//! Reading motifs, with warnings.

use std::path::Path;

use super::cells::is_comment;
use super::entry::{ColumnChoice, Entry, NO_MOTIFS, PatternFile};
use super::pairs::{self, ListedPrimer};
use super::sheet::{self, Sheet};
use super::{fasta, list, table};
use crate::error::excerpt;
use crate::input;
use crate::motif::doubts::doubt;
use crate::motif::enzyme::{Enzyme, enzyme_hint};
use crate::motif::parsed::{MAX_MOTIFS, MAX_TOTAL_BASES, Motif, split_name};
use crate::motif::primers::PrimerPair;
use crate::{Error, Input, Monitor, Result};

const TOO_MANY: &str = "there are more motifs than the limit of 10,000,000; split the file";

/// Reads motifs, and warns where their notation or their file may mean something else.
///
/// ```
/// use dnasift::{Input, Monitor, MotifReader};
///
/// let sheet = Input::bytes("order.csv", "Name,Forward,Reverse\nV4,/5Phos/GTGYCAGCMGCC,GGACTACNVGGG\n");
/// let motifs = MotifReader::new(&Monitor::new()).read(&sheet)?;
/// assert_eq!((motifs[0].name(), motifs[0].pattern()), ("V4_F", "GTGYCAGCMGCC"));
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct MotifReader {
    monitor: Monitor,
    choice: ColumnChoice,
}

impl MotifReader {
    /// A reader that gives its warnings to `monitor`.
    pub fn new(monitor: &Monitor) -> Self {
        Self { monitor: monitor.clone(), choice: ColumnChoice::default() }
    }

    /// Adds a column of a table to take motifs from: its heading, or its number from 1.
    pub fn pattern_column(mut self, column: &str) -> Self {
        self.choice.patterns.push(column.to_owned());
        self
    }

    /// The column of a table to take names from: its heading, or its number from 1.
    pub fn name_column(mut self, column: &str) -> Self {
        self.choice.name = Some(column.to_owned());
        self
    }

    /// Parses `MOTIF` or `NAME=MOTIF`.
    pub fn parse(&self, text: &str) -> Result<Motif> {
        let motif: Motif = text.parse().map_err(|error| {
            enzyme_hint(text).or_else(|| other_meaning(text)).map_or(error, Error::request)
        })?;
        if let Some(doubt) = doubt(split_name(text).1) {
            self.monitor.warn(format_args!("motif {}: {doubt}", excerpt(text)));
        }
        Ok(motif)
    }

    /// Parses `FORWARD,REVERSE` or `NAME=FORWARD,REVERSE`.
    pub fn parse_pair(&self, text: &str) -> Result<PrimerPair> {
        let pair = text.parse()?;
        if let Some(doubt) = split_name(text).1.split(',').find_map(doubt) {
            self.monitor.warn(format_args!("pair {}: {doubt}", excerpt(text)));
        }
        Ok(pair)
    }

    /// The motifs of a pattern file: FASTA, one motif a line, or a table.
    pub fn read(&self, input: &Input) -> Result<Vec<Motif>> {
        let mut motifs = Vec::new();
        self.each_motif(input, |_, motif| motifs.push(motif))?;
        Ok(motifs)
    }

    /// The primer pairs of a file: a table of name, forward and reverse; or primers whose names pair
    /// them, such as `a_F` and `a_R`, or `x_1_LEFT` and `x_1_RIGHT`.
    pub fn read_pairs(&self, input: &Input) -> Result<Vec<PrimerPair>> {
        let (mut reader, mut listed) = (self.clone(), Vec::new());
        reader.choice.are_pairs = true;
        reader.each_motif(input, |entry, primer| {
            listed.push(ListedPrimer { line: entry.line, has_name: !entry.name.is_empty(), primer })
        })?;
        pairs::pair_up(listed, input.name())
    }

    /// The enzymes of a pattern file whose sites have cut marks.
    pub fn read_enzymes(&self, input: &Input) -> Result<Vec<Enzyme>> {
        let mut enzymes = Vec::new();
        self.each_entry(input, &mut |Entry { line, name, pattern }| {
            enzymes
                .push(Enzyme::new(name, pattern).map_err(|error| Error::at_line(input.name(), line, error))?);
            Ok(())
        })?;
        Ok(enzymes)
    }

    fn each_motif(&self, input: &Input, mut visit: impl FnMut(Entry, Motif)) -> Result<()> {
        let (file, mut motifs, mut bases) = (input.name(), 0, 0);
        let (mut first_doubt, mut doubts) = (None, 0);
        self.each_entry(input, &mut |Entry { line, name, pattern }| {
            let motif = Motif::named(name, pattern).map_err(|error| Error::at_line(file, line, error))?;
            if let Some(doubt) = doubt(pattern) {
                first_doubt.get_or_insert((line, doubt));
                doubts += 1;
            }
            bases += motif.body.classes.len();
            if motifs == MAX_MOTIFS {
                return Err(Error::input(file, TOO_MANY));
            } else if bases > MAX_TOTAL_BASES {
                let cause = "the motifs together pass the limit of 1,000,000,000 bases; split the file";
                return Err(Error::at_line(file, line, cause));
            }
            motifs += 1;
            visit(Entry { line, name, pattern }, motif);
            Ok(())
        })?;
        if let Some((line, doubt)) = first_doubt {
            let others = if doubts > 1 { format!(" and {} more", doubts - 1) } else { String::new() };
            self.monitor.warn(format_args!("{file}, line {line}{others}: {doubt}"));
        }
        Ok(())
    }

    fn each_entry(&self, input: &Input, visit: &mut dyn FnMut(Entry) -> Result<()>) -> Result<()> {
        let (text, mut entries) = (input::read_text(input, &self.monitor)?, 0);
        let add = &mut |entry: Entry| {
            entries += 1;
            visit(entry)
        };
        let mut file = PatternFile { name: input.name(), choice: &self.choice, monitor: &self.monitor, add };
        let lines = input::lines(&text).filter(|(_, line)| !is_comment(line));
        let fasta_lines = lines.clone().filter(|(_, line)| !line.starts_with(';'));
        let is_fasta = fasta_lines.clone().next().is_some_and(|(_, line)| line.starts_with('>'));
        // Counting is much quicker than parsing. A table may have a title and a header besides.
        let counted = lines.clone().filter(|(_, line)| !is_fasta || line.starts_with('>'));
        if text.len() > MAX_MOTIFS && counted.count() > MAX_MOTIFS + 2 {
            return Err(file.error(TOO_MANY));
        }
        if lines.clone().next().is_none() {
            return Err(file.error(NO_MOTIFS));
        } else if is_fasta {
            fasta::read(fasta_lines, &mut file)?;
        } else if lines.clone().any(|(_, line)| sheet::has_separator(line)) {
            table::read(&Sheet::separated(&text, &file)?, &mut file)?;
        } else if !self.choice.patterns.is_empty()
            || self.choice.name.is_some()
            || list::is_table(lines.clone())
            || (self.choice.are_pairs && lines.clone().all(|(_, line)| line.split_whitespace().count() > 2))
        {
            table::read(&Sheet::spaced(&text), &mut file)?;
        } else {
            list::read(lines, &mut file)?;
        }
        if entries == 0 { Err(Error::input(input.name(), NO_MOTIFS)) } else { Ok(()) }
    }
}

/// What a text that is no motif was probably meant as.
fn other_meaning(text: &str) -> Option<String> {
    const ENDINGS: [&str; 10] = ["fa", "fasta", "fna", "txt", "csv", "tsv", "bed", "gz", "xlsx", "list"];
    let path = Path::new(text);
    let is_file = path.is_file()
        || path
            .extension()
            .is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)));
    is_file
        .then(|| format!("'{}' is a file's name, not a motif; give a file of motifs with -f", excerpt(text)))
}

impl Motif {
    /// Reads a pattern file: FASTA, one motif a line, or a table of names and motifs.
    /// [`MotifReader`] also tells of warnings.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        MotifReader::new(&Monitor::new()).read(&Input::path(path))
    }
}
