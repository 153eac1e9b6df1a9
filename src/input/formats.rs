//! The sequence formats. Each is one file that implements [`SequenceFormat`], and one entry in [`mod@detect`].

mod bare;
mod detect;
mod fasta;
mod fastq;
mod fault;
mod format;
mod lenient_fastq;
mod numbering;
mod text_chunks;
mod translate;

pub use detect::{INDEX_MAGIC, detect};
pub use fault::{Fault, MAX_HEADER, long_header};
pub use format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
pub use translate::Translator;
