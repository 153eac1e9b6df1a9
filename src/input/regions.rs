//! The regions of a BED file.

use std::collections::HashMap;
use std::ops::Range;

use super::origin::Input;
use super::{lines, text_file};
use crate::error::excerpt;
use crate::{Error, Monitor, Result};

/// Parts of the headings that a column of starts has.
const START_HEADINGS: [&str; 5] = ["start", "beg", "from", "pos", "left"];

/// Stretches of records to search, such as peaks or promoters.
#[derive(Clone, Debug, Default)]
pub struct Regions {
    /// The file that they are from.
    pub(crate) name: String,
    /// Each id with its regions, which are sorted and apart, in the order of their first lines.
    pub(crate) records: Vec<(String, Vec<Range<u64>>)>,
    places: HashMap<String, usize>,
}

impl Regions {
    /// Regions by their records' ids, from 0 and without their ends. Those that overlap or touch are merged.
    pub fn new<'a>(regions: impl IntoIterator<Item = (&'a str, Range<u64>)>) -> Self {
        let mut all = Self { name: "the regions".into(), ..Self::default() };
        for (id, region) in regions {
            let place = all.place_of(id).unwrap_or_else(|| {
                all.places.insert(id.to_owned(), all.records.len());
                all.records.push((id.to_owned(), Vec::new()));
                all.records.len() - 1
            });
            all.records[place].1.extend((!region.is_empty()).then_some(region));
        }
        for (_, regions) in &mut all.records {
            regions.sort_unstable_by_key(|region| region.start);
            regions.dedup_by(|next, kept| {
                let touches = next.start <= kept.end;
                kept.end = if touches { kept.end.max(next.end) } else { kept.end };
                touches
            });
        }
        all
    }

    /// Reads the first three columns of a BED file. It may be unsorted, and have track lines, a
    /// header, and spaces for tabs.
    pub fn read(input: &Input, monitor: &Monitor) -> Result<Self> {
        let (text, file) = (text_file::read_text(input, monitor)?, input.name());
        let (mut regions, mut has_header) = (Vec::new(), false);
        for (number, line) in lines::split(&text).filter(|(_, line)| !line.starts_with('#')) {
            let cells: Vec<&str> =
                line.split_whitespace().take(3).map(|cell| cell.trim_matches('"')).collect();
            let has_digits = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit() || c == '-');
            let cause = match cells[..] {
                [id, start, end] if has_digits(start) => match (start.parse::<u64>(), end.parse::<u64>()) {
                    (Ok(start), Ok(end)) if start <= end => {
                        regions.push((id, start..end));
                        continue;
                    }
                    (Ok(_), Ok(_)) => "the region ends before it starts".to_owned(),
                    _ => format!(
                        "'{}' and '{}' are not both whole numbers from 0",
                        excerpt(start),
                        excerpt(end)
                    ),
                },
                ["track" | "browser", ..] => continue,
                [_, start, end]
                    if regions.is_empty()
                        && !has_digits(end)
                        && !std::mem::replace(&mut has_header, true) =>
                {
                    if !START_HEADINGS.iter().any(|heading| start.to_lowercase().contains(heading)) {
                        monitor.warn(format_args!(
                            "{file}, line {number}: '{}' is skipped as a header",
                            excerpt(line)
                        ));
                    }
                    continue;
                }
                _ => "this is not BED, whose lines start with an id, a start and an end".to_owned(),
            };
            return Err(Error::at_line(file, number, cause));
        }
        if regions.is_empty() {
            monitor.warn(format_args!("{file} holds no regions, so nothing is searched"));
        }
        Ok(Self { name: file.to_owned(), ..Self::new(regions) })
    }

    pub(crate) fn place_of(&self, id: &str) -> Option<usize> {
        self.places.get(id).copied()
    }
}
