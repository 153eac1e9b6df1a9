//! The header of a gzip member (RFC 1952).

use std::io::{self, BufRead};

pub const MAGIC: [u8; 2] = [0x1f, 0x8b];
const DEFLATE: u8 = 8;

/// The flags of a header's optional fields.
const HAS_CHECKSUM: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;

pub fn read_array<const N: usize>(reader: &mut impl BufRead) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    reader.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Passes over a header. For a BGZF block, it gives the bytes of the block that follow.
pub fn read(reader: &mut impl BufRead) -> io::Result<Option<usize>> {
    let fixed: [u8; 10] = read_array(reader)?;
    let [0x1f, 0x8b, DEFLATE, flags @ ..32, ..] = fixed else {
        return Err(io::Error::other("a gzip header is expected here"));
    };
    let (mut length, mut extra) = (fixed.len(), Vec::new());
    if flags & HAS_EXTRA != 0 {
        extra.resize(u16::from_le_bytes(read_array(reader)?).into(), 0);
        reader.read_exact(&mut extra)?;
        length += 2 + extra.len();
    }
    for field in [HAS_NAME, HAS_COMMENT] {
        if flags & field != 0 {
            length += reader.skip_until(0)?;
        }
    }
    if flags & HAS_CHECKSUM != 0 {
        length += read_array::<2>(reader)?.len();
    }
    Ok(bgzf_block_size(&extra).and_then(|size| size.checked_sub(length)))
}

/// Each subfield is two letters, a length and its data. `BC` holds the block's size, less one.
fn bgzf_block_size(mut subfields: &[u8]) -> Option<usize> {
    loop {
        match *subfields {
            [b'B', b'C', 2, 0, low, high, ..] => {
                return Some(usize::from(u16::from_le_bytes([low, high])) + 1);
            }
            [_, _, low, high, ref rest @ ..] => {
                subfields = rest.get(u16::from_le_bytes([low, high]).into()..)?
            }
            _ => return None,
        }
    }
}
