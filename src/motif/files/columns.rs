//! Which columns hold the motifs. That is told by their content, and by the header only where the
//! content leaves a choice.

use super::cells::{
    FORWARD_HEADINGS, MOTIF_HEADINGS, REVERSE_HEADINGS, has_word, is_motif, is_oligo, is_sequence,
    looks_like_dna, resembles_motif, speaks_of_names,
};
use super::sheet::SheetRow;

/// Labels as short as "A" or "Tag" are valid motifs too, so up to this length being one says little.
const LABEL: usize = 3;
/// Gene symbols such as KRAS and GATA are up to this long, and barcodes longer.
const SYMBOL: usize = 7;

/// A table's header, if it has one, and its rows of data.
pub struct TableBody<'a> {
    pub header: Option<SheetRow<'a>>,
    pub data: Vec<SheetRow<'a>>,
    profiles: Vec<ColumnProfile>,
}

/// The cells of one column.
#[derive(Clone, Default)]
struct ColumnProfile {
    /// Those that resemble motifs, and the longest of them.
    motifs: usize,
    longest: usize,
    /// The valid ones that are surely sequences, and those that are whole oligos.
    sequences: usize,
    oligos: usize,
}

/// A column to search, and what it adds to its row's name.
pub struct MotifColumn {
    pub column: usize,
    pub suffix: String,
}

impl<'a> TableBody<'a> {
    pub fn new(header: Option<SheetRow<'a>>, data: Vec<SheetRow<'a>>) -> Self {
        let width = data.iter().chain(&header).map(SheetRow::width).max().unwrap_or(0);
        let mut profiles = vec![ColumnProfile::default(); width];
        for row in &data {
            for (profile, cell) in profiles.iter_mut().zip((0..row.width()).map(|column| row.cell(column))) {
                if resembles_motif(cell) {
                    profile.motifs += 1;
                    profile.longest = profile.longest.max(cell.len());
                    profile.sequences += usize::from(is_sequence(cell) && is_motif(cell));
                    profile.oligos += usize::from(is_oligo(cell));
                }
            }
        }
        Self { header, data, profiles }
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.profiles.len()
    }

    pub fn heading(&self, column: usize) -> &'a str {
        self.header.map_or("", |header| header.cell(column).trim_start_matches('#').trim())
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.data.iter().map(move |row| row.cell(column))
    }

    /// Whether the rows are BED6, as those of an ARTIC `primer.bed` are.
    pub fn is_bed(&self) -> bool {
        let is_bed = |row: &SheetRow| {
            [1, 2].iter().all(|&column| row.cell(column).parse::<u64>().is_ok())
                && matches!(row.cell(5), "+" | "-")
        };
        !self.data.is_empty() && self.data.iter().all(is_bed)
    }

    pub fn has_sequences(&self) -> bool {
        self.profiles.iter().any(|profile| profile.sequences > 0)
    }

    /// The column with this heading, or else with this number from 1.
    pub fn named(&self, wanted: &str) -> Result<usize, String> {
        let headed: Vec<_> = self
            .columns()
            .filter(|&column| self.heading(column).to_lowercase() == wanted.to_lowercase())
            .collect();
        match (wanted.parse::<usize>(), &headed[..]) {
            (Ok(number), _) if (1..=self.profiles.len()).contains(&number) => Ok(number - 1),
            (_, &[column]) => Ok(column),
            (_, [_, _, ..]) => Err(format!("several columns are headed '{wanted}'; give its number instead")),
            _ => Err(format!(
                "there is no column '{wanted}'; give a heading, or a number from 1 to {}",
                self.profiles.len()
            )),
        }
    }

    /// The columns to search, unless there are two ways to read the table.
    pub fn motif_columns(&self) -> Option<Vec<usize>> {
        let candidates = self.candidates();
        let those = |test: &dyn Fn(usize) -> bool| -> Vec<usize> {
            candidates.iter().copied().filter(|&column| test(column)).collect()
        };
        let one = |columns: Vec<usize>| (columns.len() == 1).then_some(columns);
        let longest = |column: usize| self.profiles[column].longest;
        let is_long =
            |column: usize| longest(column) > SYMBOL && 2 * self.profiles[column].sequences > self.data.len();
        let beats_symbols = || {
            let others_are_symbols = those(&|column| {
                !is_long(column) && (longest(column) > SYMBOL || self.has_motif_heading(column))
            })
            .is_empty();
            one(those(&is_long)).filter(|_| others_are_symbols)
        };
        // A looser heading, such as "PAM sequence", must not overrule longer motifs elsewhere.
        let headed = || {
            let mut tiers =
                MOTIF_HEADINGS.iter().map(|wanted| those(&|column| has_word(self.heading(column), wanted)));
            let columns = one(tiers.find(|columns| !columns.is_empty())?)?;
            candidates.iter().all(|&other| longest(other) <= longest(columns[0])).then_some(columns)
        };
        one(candidates.clone())
            .or_else(|| {
                one(those(&|column| MOTIF_HEADINGS[0].contains(&&self.heading(column).to_lowercase()[..])))
            })
            .or_else(|| self.headed_pair(&candidates))
            .or_else(|| one(those(&|column| longest(column) > LABEL)))
            .or_else(beats_symbols)
            .or_else(headed)
            .or_else(|| self.bare_pair(&candidates))
    }

    /// The columns of forward and reverse primers, if there are two columns of sequences.
    pub fn primer_columns(&self) -> Option<Vec<usize>> {
        let candidates = self.candidates();
        let longer_than = |length: usize| {
            let columns: Vec<usize> =
                candidates.iter().copied().filter(|&column| self.profiles[column].longest > length).collect();
            let are_sequences = columns
                .iter()
                .all(|&column| self.cells(column).all(looks_like_dna) || self.profiles[column].oligos > 0);
            (columns.len() == 2 && are_sequences).then_some(columns)
        };
        self.headed_pair(&candidates).or_else(|| longer_than(SYMBOL)).or_else(|| longer_than(LABEL))
    }

    fn has_motif_heading(&self, column: usize) -> bool {
        MOTIF_HEADINGS.iter().any(|wanted| has_word(self.heading(column), wanted))
    }

    /// The columns that have at least half as many motifs as any, and are not headed as names.
    fn candidates(&self) -> Vec<usize> {
        let among = |columns: Vec<usize>| {
            let best = columns.iter().map(|&column| self.profiles[column].motifs).max().unwrap_or(0).max(1);
            columns.into_iter().filter(|&column| 2 * self.profiles[column].motifs >= best).collect::<Vec<_>>()
        };
        let unnamed =
            among(self.columns().filter(|&column| !speaks_of_names(self.heading(column))).collect());
        if unnamed.is_empty() {
            among(self.columns().filter(|&column| self.profiles[column].sequences > 0).collect())
        } else {
            unnamed
        }
    }

    /// `F` or `R` for the column of a pair's primer, and `i7` or `i5` for a sample sheet's index.
    pub fn role(&self, column: usize) -> Option<&'static str> {
        let heading = self.heading(column);
        match &heading.to_lowercase()[..] {
            "index" | "index1" => Some("i7"),
            "index2" => Some("i5"),
            _ if has_word(heading, &["complement", "comp", "rc"]) => None,
            _ if has_word(heading, &REVERSE_HEADINGS) => Some("R"),
            _ => has_word(heading, &FORWARD_HEADINGS).then_some("F"),
        }
    }

    fn headed_pair(&self, candidates: &[usize]) -> Option<Vec<usize>> {
        let only = |role| {
            let mut columns = candidates.iter().filter(|&&column| self.role(column) == Some(role));
            columns.next().filter(|_| columns.next().is_none()).copied()
        };
        [["F", "R"], ["i7", "i5"]]
            .into_iter()
            .find_map(|[first, second]| Some(vec![only(first)?, only(second)?]))
    }

    /// Two columns of primers with no header are forward and reverse, as PCR tools take them.
    fn bare_pair(&self, candidates: &[usize]) -> Option<Vec<usize>> {
        let columns: Vec<usize> =
            candidates.iter().copied().filter(|&column| self.profiles[column].longest > SYMBOL).collect();
        let are_primers = columns.iter().all(|&column| 2 * self.profiles[column].oligos > self.data.len());
        (self.header.is_none() && columns.len() == 2 && are_primers).then_some(columns)
    }

    /// Where a row gives several motifs, each gets a suffix: its role, its heading or its column.
    pub fn with_suffixes(&self, columns: &[usize]) -> Vec<MotifColumn> {
        let suffix = |place: usize, column: usize| match (self.role(column), self.heading(column)) {
            _ if columns.len() == 1 => String::new(),
            (Some(role), _) => format!("_{role}"),
            (_, "") if columns.len() == 2 => ["_F", "_R"][place].to_owned(),
            (_, "") => format!("_{}", column + 1),
            (_, heading) => format!("_{heading}"),
        };
        columns
            .iter()
            .enumerate()
            .map(|(place, &column)| MotifColumn { column, suffix: suffix(place, column) })
            .collect()
    }

    /// Another column of sequences, which is not searched. Names that are sequences don't count,
    /// unless they are longer than the motifs.
    pub fn passed_over(&self, searched: &[usize]) -> Option<usize> {
        let longest = searched.iter().map(|&column| self.profiles[column].longest).max().unwrap_or(0);
        self.columns().filter(|column| !searched.contains(column)).find(|&column| {
            let profile = &self.profiles[column];
            let is_usual = 2 * profile.motifs >= self.data.len() && !speaks_of_names(self.heading(column));
            let may_be_symbols = profile.longest <= SYMBOL && 2 * profile.sequences < self.data.len();
            profile.sequences > 0
                && ((is_usual && !may_be_symbols) || profile.oligos > 0 || profile.longest > longest)
        })
    }
}
