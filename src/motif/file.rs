//! Pattern files: FASTA, one motif a line, or a table.

use super::table::cells::{is_comment, is_motif, looks_like_dna, resembles_motif, speaks_of_motifs, words};
use super::{MAX_MOTIFS, MAX_TOTAL_BASES, Motif, table};
use crate::Monitor;
use crate::input;
use crate::{Error, Input, Result};

pub fn read(input: &Input, monitor: &Monitor) -> Result<Vec<Motif>> {
    let text = input::read_text(input, monitor)?;
    let mut set = Set { file: input.name(), motifs: Vec::new(), bases: 0 };
    let lines = input::lines(&text).filter(|(_, line)| !is_comment(line));
    let fasta_lines = lines.clone().filter(|(_, line)| !line.starts_with(';'));
    let is_fasta = fasta_lines.clone().next().is_some_and(|(_, line)| line.starts_with('>'));
    // Counting is much quicker than parsing. A table may have a title and a header besides.
    let counted = lines.clone().filter(|(_, line)| !is_fasta || line.starts_with('>'));
    if text.len() > MAX_MOTIFS && counted.count() > MAX_MOTIFS + 2 {
        return Err(Error::input(set.file, TOO_MANY));
    }
    if is_fasta {
        read_fasta(fasta_lines, &mut set)?;
    } else if lines.clone().any(|(_, line)| table::has_separator(line)) {
        table::read(&text, &mut set, monitor)?;
    } else {
        read_list(lines, &mut set, monitor)?;
    }
    if set.motifs.is_empty() {
        return Err(Error::input(set.file, NO_MOTIFS));
    }
    Ok(set.motifs)
}

pub(super) const NO_MOTIFS: &str = "the pattern file holds no motifs";
const TOO_MANY: &str = "there are more motifs than the limit of 10,000,000; split the file";

/// The motifs read so far.
pub(super) struct Set<'a> {
    pub file: &'a str,
    motifs: Vec<Motif>,
    bases: usize,
}

impl Set<'_> {
    pub fn add(&mut self, line: u64, motif: Result<Motif>) -> Result<()> {
        let motif = motif.map_err(|error| Error::at_line(self.file, line, error))?;
        self.bases += motif.body.classes.len();
        if self.motifs.len() == MAX_MOTIFS {
            return Err(Error::input(self.file, TOO_MANY));
        } else if self.bases > MAX_TOTAL_BASES {
            let cause = "the motifs together pass the limit of 1,000,000,000 bases; split the file";
            return Err(Error::at_line(self.file, line, cause));
        }
        self.motifs.push(motif);
        Ok(())
    }
}

fn read_fasta<'a>(lines: impl Iterator<Item = (u64, &'a str)>, set: &mut Set) -> Result<()> {
    let (mut lines, mut pattern) = (lines.peekable(), String::new());
    while let Some((header_line, header)) = lines.next() {
        let mut first_line = None;
        pattern.clear();
        while let Some((number, line)) = lines.next_if(|(_, line)| !line.starts_with('>')) {
            first_line.get_or_insert(number);
            pattern.push_str(line);
        }
        let name = header[1..].split_whitespace().next().unwrap_or_default();
        set.add(first_line.unwrap_or(header_line), Motif::named(name, &pattern))?;
    }
    Ok(())
}

fn read_list<'a>(
    lines: impl Iterator<Item = (u64, &'a str)> + Clone,
    set: &mut Set,
    monitor: &Monitor,
) -> Result<()> {
    let lines =
        lines.map(|(number, line)| (number, line.trim_matches('"'))).filter(|(_, line)| !line.is_empty());
    let is_heading =
        |line: &str| speaks_of_motifs(line) && !line.contains('=') && !words(line).any(resembles_motif);
    let lines = lines.clone().skip(lines.take(2).take_while(|(_, line)| is_heading(line)).count());
    // Spaces in a motif are ignored, so `NAME MOTIF` is only read where some name can't be part of one.
    let spaced = |line: &'a str| {
        line.split_once(' ').filter(|(name, pattern)| !name.contains('=') && is_motif(pattern.trim()))
    };
    let has_names = lines.clone().any(|(_, line)| {
        spaced(line).is_some_and(|(name, _)| !resembles_motif(name)) && line.parse::<Motif>().is_err()
    });
    let may_be_named = |(name, rest): (&str, &str)| {
        name.chars().all(char::is_alphabetic)
            && !looks_like_dna(name)
            && looks_like_dna(rest)
            && !rest.contains(' ')
    };
    let mut warned = has_names;
    for (number, line) in lines {
        let parts = spaced(line);
        if !warned && parts.is_some_and(may_be_named) {
            warned = true;
            monitor.warn(format!(
                "{}, line {number}: the space is ignored; for a name, write NAME=MOTIF",
                set.file
            ));
        }
        set.add(
            number,
            parts
                .filter(|_| has_names)
                .map_or_else(|| line.parse(), |(name, pattern)| Motif::named(name, pattern)),
        )?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(content: impl AsRef<[u8]>) -> Result<Vec<String>> {
        let motifs = read(&Input::bytes("m.txt", content), &Monitor::new())?;
        Ok(motifs.iter().map(|motif| format!("{}={}", motif.name(), motif.pattern())).collect())
    }

    #[test]
    fn every_layout_gives_the_same_motifs() {
        for text in [
            "; note\n>fwd first\nGATT\nACA\n\n>rev\nccn{2,6}gg",
            "# note\nfwd=GATTACA\r\nrev = CCN{2,6}GG\r\n",
            "fwd GATTACA\nrev CCN{2,6}GG\n",
            "fwd,GATTACA\nrev,\"CCN{2,6}GG\"\n",
            "fwd,GATTACA\nrev,CCN{2,6}GG\n",
            "GATTACA\tfwd\rCCN{2,6}GG\trev\r",
            "\u{feff}Primers, May;;\n;;\nName;Sequence;Tm\nfwd;5'-GAT TAC A-3';51,5\n;;\nrev;CCN{2,6}GG;50,1\n",
            "sep=;\nNr;Amorce;Séquence\n1;fwd;GATTACA\n2;rev;CCN{2,6}GG\n",
            "#,Well,Sequence (5'-3'),Oligo name,Strand\n1,A1,GATTACA,fwd,R\n2,A2,\"CCN{2,6}GG\",rev,R\n",
            "DNA\n\"name\",\"motif\",\"note\"\n\"fwd\",\"GATTACA\",\"two\nlines\"\n\"rev\",\"CCN{2,6}GG\",\"\"\n",
            "name\tadapter\tsequence\nfwd\tACGTACGT\tGATTACA\nrev\tACGTACGT\tCCN{2,6}GG\n",
            "name,sequence,species\nfwd,GATTACA,mouse; human\nrev,\"CCN{2,6}GG\",mouse; rat\n",
            "Summary,\nOrdered by,Dan\nGATA4,\nName,Sequence\nfwd,GATTACA\nrev,CCN{2,6}GG\n",
            "Plate Name,Well,Sequence Name,Sequence\nP1,A1,fwd,GATTACA\nP1,A2,rev,CCN{2,6}GG\n",
            "Well,Primer,Sequence\nA1,fwd,GATTACA\nA2,rev,CCN{2,6}GG\n",
            "name,guide,PAM sequence\nfwd,GATTACA,TGG\nrev,CCN{2,6}GG,AGG\n",
            ",fwd , GATTACA,\n,rev, CCN{2,6}GG ,\n",
        ] {
            assert_eq!(parse(text).unwrap(), ["fwd=GATTACA", "rev=CCN{2,6}GG"], "{text}");
            let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_eq!(parse(wide).unwrap(), ["fwd=GATTACA", "rev=CCN{2,6}GG"], "{text}");
        }
        assert_eq!(parse("Primer list\nSequence\nacgt\n").unwrap(), ["ACGT=ACGT"]);
        assert_eq!(parse("sequence,Tm\nACGT,51.5\n").unwrap(), ["ACGT=ACGT"]);
        assert_eq!(parse("primer 1,RRYY\nprimer 2,WWSS\n").unwrap(), ["primer 1=RRYY", "primer 2=WWSS"]);
        assert_eq!(parse(b"s\xc3\xa9t\xe9,ACGT").unwrap(), ["sété=ACGT"]);
        assert_eq!(parse("Motif,IUPAC\nGATA,WGATAR\n").unwrap(), ["GATA=WGATAR"]);
        assert_eq!(parse("Sequence name,Sequence\nKRAS,GAAT\n").unwrap(), ["KRAS=GAAT"]);
        assert_eq!(parse("CpG site,CG\n#2,GAATTC\n#off,GGCC\n").unwrap(), ["CpG site=CG", "#2=GAATTC"]);
        assert_eq!(parse("probe RGCGCY\nKRAS AAGCTT\n").unwrap(), ["probe=RGCGCY", "KRAS=AAGCTT"]);
        assert_eq!(parse("GTG YCA GCM\n").unwrap(), ["GTG YCA GCM=GTGYCAGCM"]);
        assert_eq!(parse("A,GATC\nB,WGATAR\n").unwrap(), ["A=GATC", "B=WGATAR"]);
        assert_eq!(parse(b"s\xe9t;ACGT\n").unwrap(), ["sét=ACGT"]);
    }

    #[test]
    fn no_row_is_dropped_or_guessed_at_in_silence() {
        for (text, says) in [
            ("GATTZCA\nACGT\n", "line 1: bad motif at character 5"),
            ("a,GATTZCA\nb1,ACGT\n", "line 1: bad motif"),
            ("name,sequence\r\n\r\np1,\r\np2,ACGT\r\n", "line 3: bad motif"),
            ("name,sequence\rp1,???\rp2,ACGT\r", "line 2: bad motif"),
            (">a\n>b\nACGT\n", "line 1: bad motif"),
            ("name,forward,reverse\np1,ACGTAC,GGTTAA\n", "can't tell which column"),
            ("GATA,WGATAR\nTATA,TATAWA\n", "can't tell which column"),
            ("x1,y1\nx2,y2\n", "can't tell which column"),
            ("p1,ACGT,\"open\np2,GGCC,x\n", "quote"),
            ("# nothing\n", "no motifs"),
            ("EcoRI GAATTC\nBamHI\tGGATCC\nx\tGGTACC\ny\tGGTACC\n", "line 1: bad motif"),
            ("name,sequence\nprimer1,GAATTC\nprimer2\tGGATCC\n", "line 3: bad motif"),
            ("name,sequence\np1,GAATTC\np2,N/A\n", "line 3: bad motif"),
            ("Enzyme,Recognition site,Overhang sequence\nEcoRI,GAATTC,AATT\n", "can't tell which column"),
            ("name,sequence\n", "no motifs"),
            ("PK\x03\x04", "save the sheet as CSV"),
        ] {
            let message = parse(text).unwrap_err().to_string();
            assert!(message.starts_with("m.txt") && message.contains(says), "{text}: {message}");
        }
    }
}
