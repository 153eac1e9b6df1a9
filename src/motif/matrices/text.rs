//! Going through a text file of matrices, line by line.

use super::draft::{CUT_SHORT, DraftMatrix, MatrixFile, Remark};
use super::line::{BaseOrder, MatrixLine, base, is_number, split_word};
use super::meme::MemeState;
use super::{grid, transfac};
use crate::error::excerpt;
use crate::input;

/// The keys above a CIS-BP or UniPROBE matrix that give its id, the best first, and its name.
const ID_KEYS: [&str; 4] = ["Motif", "Protein:", "Gene:", "Gene"];
const NAME_KEYS: [&str; 3] = ["TF Name", "Protein:", "Gene:"];
/// Other keys there, and the lines that some tools add below a matrix.
const OTHER_KEYS: [&str; 8] = ["TF", "Family", "Species", "RBP", "URL", "Ent=", "IC", "Consensus"];

pub fn read(text: &str, wants_scores: bool) -> Result<MatrixFile, Remark> {
    let lines: Vec<_> = input::lines(text).map(|(number, text)| MatrixLine { number, text }).collect();
    let mut walk = TextWalk::default();
    walk.meme.wants_scores = wants_scores;
    let mut at = 0;
    while at < lines.len() {
        at += walk.step(&lines[at..])?;
    }
    walk.drop_titles()?;
    if let Some(&last) = lines.last().filter(|last| last.is_row() && !text.ends_with(['\n', '\r', ']'])) {
        walk.check_last_number(last);
    }
    Ok(walk.file)
}

/// The lines that wait for their matrix.
#[derive(Default)]
struct Titles<'a> {
    /// A line that starts with `>`.
    header: Option<MatrixLine<'a>>,
    prose: Vec<MatrixLine<'a>>,
    comment: &'a str,
    /// A line of the four letters, and its order.
    letters: Option<(u64, BaseOrder)>,
}

#[derive(Default)]
struct TextWalk<'a> {
    file: MatrixFile,
    titles: Titles<'a>,
    meme: MemeState,
}

impl<'a> TextWalk<'a> {
    /// Reads what the first line starts, and gives the lines that this took.
    fn step(&mut self, lines: &[MatrixLine<'a>]) -> Result<usize, Remark> {
        let line = lines[0];
        let words = line.words();
        let next_is_row = lines.get(1).is_some_and(|next| next.is_row());
        let next_is_labelled = next_is_row && base(lines[1].words()[0]).is_some();
        let is_skipped = self.meme.is_full_output && self.titles.header.is_none();
        if let Some(comment) = line.text.strip_prefix('#') {
            self.titles.comment = comment.trim_start();
        } else if line.key().0 == "MOTIF" {
            self.drop_titles()?;
            let (matrix, taken) = self.meme.read_motif(lines)?;
            self.file.matrices.push(matrix);
            return Ok(taken);
        } else if self.meme.take_preamble(line)? {
        } else if line.text.starts_with('>') {
            if next_is_row || !is_skipped {
                self.drop_titles()?;
                self.titles.header = Some(line);
            }
        } else if transfac::starts_entry(line) && self.titles.header.is_none() {
            // MEME's output has `//` too.
            if !is_skipped || line.text != "//" {
                self.drop_titles()?;
                return transfac::read_entry(lines, &mut self.file);
            }
        } else if is_skipped || (next_is_labelled && numbers_positions(&words)) {
        } else if let Some(order) = BaseOrder::of(&words[usize::from(words.len() == 5)..]) {
            self.drop_empty_matrix();
            self.titles.letters = Some((line.number, order));
        } else if line.is_row() {
            return self.read_grid(lines);
        } else {
            self.take_prose(line, &words)?;
        }
        Ok(1)
    }

    fn take_prose(&mut self, line: MatrixLine<'a>, words: &[&str]) -> Result<(), Remark> {
        let is_known = OTHER_KEYS.contains(&line.key().0) && value_of(line, &NAME_KEYS).is_none();
        let numbers = words.iter().filter(|word| is_number(word)).count();
        if self.titles.header.is_some() || (!is_known && numbers >= 3 && numbers + 1 == words.len()) {
            let word = excerpt(words.first().unwrap_or(&line.text));
            return Err((
                line.number,
                format!("'{word}' is not a number or a base; this is no matrix that dnasift knows"),
            ));
        }
        self.drop_empty_matrix();
        // Prose is part of MEME's format, but the line just above a matrix may still be its title.
        if self.meme.is_active {
            self.titles.prose.retain(|&line| is_keyed(line));
        }
        self.titles.prose.extend((!is_known).then_some(line));
        Ok(())
    }

    fn read_grid(&mut self, lines: &[MatrixLine<'a>]) -> Result<usize, Remark> {
        let is_labelled = base(lines[0].words()[0]).is_some();
        let (rows, taken) = rows_of_one_matrix(lines, is_labelled, self.titles.header.is_some());
        let titles = std::mem::take(&mut self.titles);
        let mut matrix = self.name_matrix(&titles, lines[0].number);
        let homer_consensus = titles.header.and_then(homer_consensus).filter(|_| !is_labelled);
        if is_labelled {
            grid::read_labelled(&rows, &mut matrix)?;
        } else {
            grid::read_bare(
                &rows,
                titles.letters.map(|(_, order)| order),
                homer_consensus.is_some(),
                &mut matrix,
            )?;
        }
        if taken == lines.len() && homer_consensus.is_some_and(|consensus| consensus.len() > rows.len()) {
            self.file
                .doubts
                .push((matrix.line, format!("the matrix is shorter than its consensus; {CUT_SHORT}")));
        }
        self.file.matrices.push(matrix);
        Ok(taken)
    }

    fn name_matrix(&mut self, titles: &Titles, first_row: u64) -> DraftMatrix {
        let keyed = |keys: &[&str]| {
            keys.iter().find_map(|key| titles.prose.iter().find_map(|&line| value_of(line, &[key])))
        };
        let mut unkeyed: Vec<_> = titles.prose.iter().copied().filter(|&line| !is_keyed(line)).collect();
        let (id, name) = match (titles.header, keyed(&ID_KEYS)) {
            (Some(header), _) => split_word(header.text[1..].trim_start()),
            (None, Some(id)) => (id, keyed(&NAME_KEYS).unwrap_or_default()),
            (None, None) => unkeyed.pop().map_or(("", ""), MatrixLine::key),
        };
        self.report_unused(&unkeyed);
        DraftMatrix {
            line: titles.header.map_or(first_row, |header| header.number),
            id: id.into(),
            name: name.split('\t').next().unwrap_or_default().trim().into(),
            comment: split_word(titles.comment).0.into(),
            ..DraftMatrix::default()
        }
    }

    /// CIS-BP lists factors that have no matrix, with just the line of letters.
    fn drop_empty_matrix(&mut self) {
        if let Some((line, _)) = self.titles.letters.take() {
            self.file.doubts.push((line, "a matrix has no rows, and is skipped".into()));
            self.titles = Titles::default();
        }
    }

    /// Ends the titles that no rows have followed.
    fn drop_titles(&mut self) -> Result<(), Remark> {
        if let Some(header) = self.titles.header {
            return Err((header.number, format!("the matrix has no rows; {CUT_SHORT}")));
        }
        self.drop_empty_matrix();
        let prose = std::mem::take(&mut self.titles.prose);
        self.report_unused(&prose);
        Ok(())
    }

    fn report_unused(&mut self, prose: &[MatrixLine]) {
        if !self.meme.is_active {
            self.file.doubts.extend(
                prose
                    .iter()
                    .map(|line| (line.number, "the text is no part of a matrix, and is skipped".into())),
            );
        }
    }

    /// A file that ends without a line end may have lost digits, which would leave one sum short.
    fn check_last_number(&mut self, last: MatrixLine) {
        let Some(matrix) = self.file.matrices.last().filter(|matrix| !matrix.is_undecided) else { return };
        let sums: Vec<f64> = matrix.positions.iter().map(|position| position.iter().sum()).collect();
        let is_near = |sum: f64| (sum - sums[0]).abs() <= 0.02 * sums[0];
        if let [others @ .., last_sum] = &sums[..]
            && others.len() > 1
            && others.iter().all(|&sum| is_near(sum))
            && !is_near(*last_sum)
            && *last_sum < sums[0]
        {
            self.file
                .doubts
                .push((last.number, format!("the last position sums to less than the others; {CUT_SHORT}")));
        }
    }
}

/// The rows that the first line starts, and the lines that they take. Four labelled rows are a
/// matrix. Bare ones end at a blank line or a comment, unless they have a `>` header or are all apart.
fn rows_of_one_matrix<'a>(
    lines: &[MatrixLine<'a>],
    is_labelled: bool,
    has_header: bool,
) -> (Vec<MatrixLine<'a>>, usize) {
    let (mut rows, mut taken) = (vec![lines[0]], 1);
    for (index, &line) in lines.iter().enumerate().skip(1).filter(|(_, line)| !line.text.starts_with('#')) {
        let follows_gap = line.number > rows[rows.len() - 1].number + 1;
        let are_together = rows.len() > 1 && rows[1].number == rows[0].number + 1;
        let may_be_whole = rows.len() >= 4 || rows[0].words().len() == 4;
        let has_ended = if is_labelled {
            rows.len() == 4
        } else {
            follows_gap && are_together && may_be_whole && !has_header
        };
        if has_ended || !line.is_row() {
            break;
        }
        rows.push(line);
        taken = index + 1;
    }
    (rows, taken)
}

/// Whether the words are 1, 2, 3 and so on, perhaps after a heading, as above the columns of a table.
fn numbers_positions(words: &[&str]) -> bool {
    let numbers =
        &words[usize::from(words.first().is_some_and(|word| !is_number(word) && base(word).is_none()))..];
    let counts_from =
        |first| numbers.iter().zip(first..).all(|(word, expected): (_, usize)| word.parse() == Ok(expected));
    numbers.len() > 1 && (counts_from(0) || counts_from(1))
}

fn is_keyed(line: MatrixLine) -> bool {
    value_of(line, &ID_KEYS).or(value_of(line, &NAME_KEYS)).is_some()
}

/// The first word after one of the keys, if the line starts with it.
fn value_of<'a>(line: MatrixLine<'a>, keys: &[&str]) -> Option<&'a str> {
    let value = keys
        .iter()
        .find_map(|key| line.text.strip_prefix(key).filter(|rest| rest.starts_with(char::is_whitespace)))?;
    Some(split_word(value.trim_start()).0)
}

/// HOMER's header is the consensus, a name and a threshold.
fn homer_consensus(header: MatrixLine<'_>) -> Option<&str> {
    let words: Vec<&str> = header.text[1..].split_whitespace().collect();
    let is_consensus =
        |word: &str| word.len() > 3 && word.bytes().all(|letter| b"ACGTURYSWKMBDHVN".contains(&letter));
    (words.len() >= 3 && is_consensus(words[0]) && is_number(words[2])).then(|| words[0])
}
