//! In GFF3, a feature may end past its record only if a *landmark* line says that the record is
//! circular. For tabix that line must be the record's first, and only the last rows show whether
//! it is needed. So the rows of a circular record are held until it ends.

use crate::Result;
use crate::output::destination::Destination;
use crate::spool::Spool;

/// The bytes that start such lines on their way here. Escaped text has no control characters.
pub const LANDMARK: u8 = 1;
pub const CIRCULAR_ROW: u8 = 2;

#[derive(Default)]
pub struct Landmarks {
    held: Option<HeldRows>,
}

struct HeldRows {
    seq_id: Vec<u8>,
    landmark: Vec<u8>,
    rows: Spool,
}

impl Landmarks {
    pub fn write(&mut self, lines: &[u8], out: &mut Destination) -> Result<()> {
        if self.held.is_none() && memchr::memchr(CIRCULAR_ROW, lines).is_none() {
            return out.write(lines);
        }
        for marked in lines.split_inclusive(|&byte| byte == b'\n') {
            let [mark @ (LANDMARK | CIRCULAR_ROW), line @ ..] = marked else {
                self.release(out)?;
                out.write(marked)?;
                continue;
            };
            let seq_id = line.split(|&byte| byte == b'\t').next().unwrap_or_default();
            if self.held.as_ref().is_some_and(|held| held.seq_id != seq_id) {
                self.release(out)?;
            }
            let held = self.held.get_or_insert_with(|| HeldRows {
                seq_id: seq_id.to_vec(),
                landmark: Vec::new(),
                rows: Spool::default(),
            });
            match *mark {
                LANDMARK => held.landmark = line.to_vec(),
                _ => held.rows.push(line)?,
            }
        }
        Ok(())
    }

    pub fn release(&mut self, out: &mut Destination) -> Result<()> {
        let Some(mut held) = self.held.take() else { return Ok(()) };
        out.write(&held.landmark)?;
        held.rows.drain(|text| out.write(text))
    }
}
