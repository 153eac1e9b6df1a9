//! The sequence formats. Each is one file that implements [`SequenceFormat`], and one entry in [`mod@detect`].

mod alignment_flags;
mod bam;
mod bare;
mod detect;
mod embl;
mod fasta;
mod fastq;
mod fault;
mod flat_file;
mod format;
mod genbank;
mod lenient_fastq;
mod numbering;
mod sam;
mod text_chunks;
mod translate;
mod two_bit;

pub use detect::{INDEX_MAGIC, detect};
pub use fault::{Fault, MAX_HEADER, long_header};
pub use format::{Chunk, FormatInfo, Parsed, ReadSettings, SequenceFormat};
pub use translate::Translator;
