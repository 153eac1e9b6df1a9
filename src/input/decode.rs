//! From the bytes of a file to its content: compression and text encodings are undone.

mod bgzf;
mod bzip2;
mod compression;
mod content;
mod encoding;
mod gzip;
mod gzip_header;
mod read_ahead;
mod reader;
mod small_gzip;

pub use compression::Decoding;
pub use content::{Content, FileSlice, RawBytes};
pub use read_ahead::read_pipe_ahead;
pub use reader::Reader;
pub use small_gzip::SpareBuffers;
