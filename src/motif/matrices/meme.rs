//! MEME's minimal motif format, and the text output of MEME itself.

use super::draft::{DraftMatrix, Remark, sums_to_one};
use super::line::{BaseOrder, MatrixLine, split_word};

const PROBABILITIES: &str = "letter-probability matrix";
const SCORES: &str = "log-odds matrix";

/// What the lines so far have said of the motifs that follow.
#[derive(Default)]
pub struct MemeState {
    /// Whether MEME's lines have been seen, so that prose is part of the format.
    pub is_active: bool,
    /// Whether this is the program's own output, which has other tables of numbers too.
    pub is_full_output: bool,
    is_rna: bool,
    /// Which of a motif's two matrices is wanted.
    pub wants_scores: bool,
}

impl MemeState {
    /// Takes a line that only MEME has and that starts no motif, and tells whether it was one.
    pub fn take_preamble(&mut self, line: MatrixLine) -> Result<bool, Remark> {
        if let Some(alphabet) = line.text.strip_prefix("ALPHABET") {
            let letters = alphabet.trim_start_matches(['=', ' ', '\t']).to_ascii_uppercase();
            self.is_rna = letters == "ACGU" || letters.contains("RNA");
            if !(self.is_rna || letters == "ACGT" || letters.contains("DNA")) {
                return Err((line.number, "the alphabet is not DNA or RNA".into()));
            }
        } else if line.text.starts_with(PROBABILITIES) {
            return Err((line.number, "the matrix has no MOTIF line before it".into()));
        } else if line.text.starts_with("****") {
            self.is_full_output = true;
        } else if line.text.starts_with("CPU:") {
            self.is_full_output = false;
        } else if line.key().0 != "MEME" {
            return Ok(false);
        }
        self.is_active = true;
        Ok(true)
    }

    /// Reads the motif whose `MOTIF` line is the first, and gives the lines that it took.
    pub fn read_motif(&mut self, lines: &[MatrixLine]) -> Result<(DraftMatrix, usize), Remark> {
        self.is_active = true;
        let (first, (id, rest)) = (lines[0].number, split_word(lines[0].key().1));
        if id.is_empty() {
            return Err((first, "the MOTIF line has no id".into()));
        }
        let own = &lines[..1 + lines[1..].iter().take_while(|line| line.key().0 != "MOTIF").count()];
        let section = |title: &str| {
            let start = own.iter().position(|line| line.text.starts_with(title))?;
            let is_row = |line: &&MatrixLine| {
                line.text.starts_with(|c: char| c.is_ascii_digit() || ".-+".contains(c))
                    && !line.text.starts_with("--")
            };
            Some(start..start + 1 + own[start + 1..].iter().take_while(is_row).count())
        };
        let wanted = if self.wants_scores { SCORES } else { PROBABILITIES };
        let matrix = section(wanted).ok_or_else(|| (first, format!("motif {id} has no {wanted}")))?;
        let (title, rows) = (own[matrix.start], &own[matrix.start + 1..matrix.end]);
        let mut positions = Vec::new();
        for line in rows {
            let position = BaseOrder::USUAL.position(line.number, &line.numbers(&line.words())?)?;
            if !self.wants_scores && !sums_to_one(&position) {
                return Err((
                    line.number,
                    format!("the probabilities sum to {:.3}, not to 1", position.iter().sum::<f64>()),
                ));
            }
            positions.push(position);
        }
        if let Some(width) = value(title, "w")?.filter(|&width| width != positions.len() as f64) {
            return Err((title.number, format!("w= {width}, but {} rows follow", positions.len())));
        }
        let (sites, name) = (value(title, "nsites")?, split_word(rest).0.to_owned());
        let draft = DraftMatrix {
            line: first,
            id: id.into(),
            name,
            positions,
            sites,
            is_rna: self.is_rna,
            ..DraftMatrix::default()
        };
        let end = [PROBABILITIES, SCORES].into_iter().filter_map(section).map(|lines| lines.end).max();
        Ok((draft, end.unwrap_or(matrix.end)))
    }
}

/// The number after `key=`.
fn value(line: MatrixLine, key: &str) -> Result<Option<f64>, Remark> {
    let words =
        line.text.split(|c: char| c.is_whitespace() || c == '=' || c == ':').filter(|word| !word.is_empty());
    let after_key: Vec<&str> = words.skip_while(|&word| word != key).skip(1).take(1).collect();
    Ok(line.numbers(&after_key)?.pop())
}
