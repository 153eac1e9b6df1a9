//! Writers of GenBank, EMBL, SAM, BAM and 2bit, with the quirks that real files have.

use fastrand::Rng;

use super::{pick, reverse_complement};
use crate::dna::alphabet;

fn numbered_lines(letters: &[u8], line: impl Fn(usize, String) -> String) -> String {
    let groups = |line: &[u8]| {
        String::from_utf8(line.chunks(10).collect::<Vec<_>>().join(&b' ')).unwrap().to_lowercase()
    };
    letters.chunks(60).enumerate().map(|(number, bases)| line(60 * number + 1, groups(bases))).collect()
}

pub fn genbank(rng: &mut Rng, id: &str, letters: &[u8], is_circular: bool) -> String {
    let (length, shape) = (letters.len(), if is_circular { "circular" } else { "linear" });
    let head = match rng.u8(..4) {
        0 => format!(
            "LOCUS       other {length} bp    DNA     {shape} BCT 21-JUL-2008\nACCESSION   {id} X1\nVERSION\n"
        ),
        1 => format!("LOCUS       {id} {length} bp ds-DNA {shape} SYN\nACCESSION   .\nVERSION     .\n"),
        2 => format!("LOCUS\t{id}\t{length}bp\tDNA\t{}\nACCESSION   <unknown id>\n", shape.to_uppercase()),
        _ => format!("LOCUS       {id} DNA {shape}\n\n"),
    };
    let features = pick(
        rng,
        &[
            "",
            "FEATURES  Location/Qualifiers\n     CDS  -2..x\n     /note=\"never closed\n",
            "FEATURES\n     rep_origin 1..2\n     /note=\"the\nORIGIN of ColE1\nVERSION 2.0\nLOCUS tag\"\nORIGINAL\n",
        ],
    );
    format!(
        "{head}{features}ORIGIN\n{}//\n",
        numbered_lines(letters, |first, bases| format!("{first:>9} {bases}\n"))
    )
}

pub fn embl(rng: &mut Rng, id: &str, letters: &[u8], is_circular: bool) -> String {
    let (length, shape) = (letters.len(), if is_circular { "circular" } else { "linear" });
    let head = match rng.bool() {
        true => format!(
            "ID   other; XXX; {shape}; genomic DNA; STD; PRO; {length} BP.\nAC   {id}; X1;\nAC   X2;\n"
        ),
        false => format!("ID   {id} repbase; {shape} DNA; ORY; {length} BP.\nAC   .\n"),
    };
    let bases = numbered_lines(letters, |first, bases| format!("     {bases} {}\n", length.min(first + 59)));
    format!("{head}FT   source 1..2\nSQ   Sequence {length} BP;\n{bases}//\n")
}

/// A read as SAM and as BAM: perhaps reversed, and perhaps with a record that is not primary.
pub fn alignments(rng: &mut Rng, id: &str, letters: &[u8]) -> (String, Vec<u8>) {
    let (mut sam, mut bam) = (String::new(), Vec::new());
    for flags in pick(rng, &[&[4_u16][..], &[16], &[0, 256], &[2048 + 16, 16 + 1 + 64]]) {
        let stored = if flags & 16 == 0 { letters.to_vec() } else { reverse_complement(letters) };
        let (text, qualities) = match letters.len() {
            0 => ("*".into(), "*".into()),
            length => (String::from_utf8(stored.clone()).unwrap(), "@".repeat(length)),
        };
        sam += &format!("{id}\t{flags}\t*\t0\t0\t*\t*\t0\t0\t{text}\t{qualities}\tNM:i:0\n");
        let mut record = vec![0; 32];
        record[8] = id.len() as u8 + 1;
        record[12] = 1;
        record[14..16].copy_from_slice(&flags.to_le_bytes());
        record[16..20].copy_from_slice(&(letters.len() as u32).to_le_bytes());
        record.extend(id.bytes().chain([0; 5]));
        record.extend(
            stored
                .chunks(2)
                .map(|pair| alphabet::code(pair[0]) << 4 | pair.get(1).map_or(0, |&l| alphabet::code(l))),
        );
        record.extend(vec![31; letters.len()].into_iter().chain(*b"NMC\n"));
        bam.extend((record.len() as u32).to_le_bytes().into_iter().chain(record));
    }
    (sam, bam)
}

/// With a text of three bytes, and one reference.
pub const BAM_HEADER: &[u8] = b"BAM\x01\x03\0\0\0@CO\x01\0\0\0\x02\0\0\0c\0\x09\0\0\0";

/// The letters are A, C, G, T and N, in either case.
pub fn two_bit(rng: &mut Rng, records: &[(String, Vec<u8>)]) -> Vec<u8> {
    let (is_big_endian, version) = (rng.bool(), rng.usize(..2));
    let number = |value: usize, bytes: usize| match is_big_endian {
        true => value.to_be_bytes()[8 - bytes..].to_vec(),
        false => value.to_le_bytes()[..bytes].to_vec(),
    };
    let index_end = 16 + records.iter().map(|(id, _)| 5 + 4 * version + id.len()).sum::<usize>();
    let (mut file, mut body) =
        ([0x1a41_2743, version, records.len(), 0].map(|value| number(value, 4)).concat(), Vec::new());
    for (id, letters) in records {
        file.extend(
            [&[id.len() as u8], id.as_bytes(), &number(index_end + body.len(), 4 + 4 * version)].concat(),
        );
        body.extend(number(letters.len(), 4));
        for is_marked in [|letter: &u8| b"Nn".contains(letter), u8::is_ascii_lowercase] {
            let starts: Vec<_> = (0..letters.len())
                .filter(|&at| is_marked(&letters[at]) && (at == 0 || !is_marked(&letters[at - 1])))
                .collect();
            let sizes = starts
                .iter()
                .map(|&start| letters[start..].iter().take_while(|letter| is_marked(letter)).count());
            body.extend(
                [starts.len()]
                    .into_iter()
                    .chain(starts.clone())
                    .chain(sizes)
                    .flat_map(|value| number(value, 4)),
            );
        }
        let value = |letter: &u8| {
            b"TCAG".iter().position(|base| base.eq_ignore_ascii_case(letter)).unwrap_or(0) as u8
        };
        body.extend([0; 4]);
        body.extend(
            letters
                .chunks(4)
                .map(|four| (0..4).fold(0, |byte, at| byte << 2 | four.get(at).map_or(0, value))),
        );
    }
    [file, body].concat()
}
