//! Hits that wait until it is known which are wanted, in bounded memory.

use std::io::{self, BufRead};

use crate::dna::RecordInfo;
use crate::search::{FoundHit, Label};
use crate::spool::Spool;
use crate::{Error, Result};

/// An entry is seven numbers, of which the first is its kind, and then its bytes.
const RECORD: u64 = 0;
const HIT: u64 = 1;
type Numbers = [u64; 7];

/// Records and their hits, in the order in which they came.
#[derive(Default)]
pub struct HeldHits {
    spool: Spool,
    is_filled: bool,
}

/// A record that outlives its block.
#[derive(Default)]
pub struct OwnedRecord {
    id: String,
    info: RecordInfo<'static>,
}

impl OwnedRecord {
    pub fn set(&mut self, record: &RecordInfo) {
        record.id.clone_into(&mut self.id);
        self.info = RecordInfo { id: "", ..*record };
    }

    pub fn get(&self) -> RecordInfo<'_> {
        RecordInfo { id: &self.id, ..self.info }
    }
}

impl HeldHits {
    pub fn push_record(&mut self, record: &RecordInfo) -> Result<()> {
        let RecordInfo { id, number, input, length, continues, circular } = *record;
        self.push(
            [RECORD, id.len() as u64, number, input.into(), length, continues.into(), circular.into()],
            &[id.as_bytes()],
        )
    }

    pub fn push_hit(&mut self, hit: &FoundHit) -> Result<()> {
        let parts = [hit.flanks[0], hit.codes, hit.flanks[1]];
        let [before, own, after] = parts.map(|part| part.len() as u64);
        self.push(
            [
                HIT,
                before + own + after,
                before,
                own,
                hit.start,
                hit.label.to_bits().into(),
                hit.distance.into(),
            ],
            &parts,
        )
    }

    fn push(&mut self, numbers: Numbers, parts: &[&[u8]]) -> Result<()> {
        self.is_filled = true;
        self.spool.push(bytemuck::bytes_of(&numbers))?;
        parts.iter().try_for_each(|part| self.spool.push(part))
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_filled) {
            self.spool.clear();
        }
    }

    /// Visits each record alone, and then with each of its hits, while `visit` says to go on. It forgets all.
    pub fn replay(
        &mut self,
        record: &mut OwnedRecord,
        mut visit: impl FnMut(&RecordInfo, Option<FoundHit>) -> Result<bool>,
    ) -> Result<()> {
        if !std::mem::take(&mut self.is_filled) {
            return Ok(());
        }
        self.spool.read(|reader| {
            let mut bytes = Vec::new();
            while let Some(numbers) = next_entry(reader, &mut bytes).map_err(Error::scratch)? {
                let hit = match numbers {
                    [RECORD, _, number, input, length, continues, circular] => {
                        let (id, input) = (&String::from_utf8_lossy(&bytes), input as u32);
                        record.set(&RecordInfo {
                            id,
                            number,
                            input,
                            length,
                            continues: continues != 0,
                            circular: circular != 0,
                        });
                        None
                    }
                    [_, _, before, own, start, label, distance] => {
                        let (before, rest) = bytes.split_at(before as usize);
                        let (codes, after) = rest.split_at(own as usize);
                        let (label, distance) = (Label::from_bits(label as u32), distance as u32);
                        Some(FoundHit {
                            start,
                            label,
                            distance,
                            codes,
                            flanks: [before, after],
                            q_value: None,
                        })
                    }
                };
                if !visit(&record.get(), hit)? {
                    break;
                }
            }
            Ok(())
        })
    }
}

fn next_entry(reader: &mut dyn BufRead, bytes: &mut Vec<u8>) -> io::Result<Option<Numbers>> {
    if reader.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let mut numbers = Numbers::default();
    reader.read_exact(bytemuck::bytes_of_mut(&mut numbers))?;
    bytes.resize(numbers[1] as usize, 0);
    reader.read_exact(bytes)?;
    Ok(Some(numbers))
}
