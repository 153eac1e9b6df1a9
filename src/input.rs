//! Reading files: [`decode`] undoes compression and encodings, each of the [`formats`] cuts and
//! parses its own content, and [`blocks`] joins the pieces into what finders search.

mod blocks;
mod decode;
mod file_stamp;
mod formats;
mod lines;
mod origin;
mod regions;
mod text_file;

pub use blocks::Stream;
pub use file_stamp::FileStamp;
pub use formats::INDEX_MAGIC;
pub use lines::split as lines;
pub use origin::Input;
pub use regions::Regions;
pub use text_file::read_text;

#[cfg(test)]
mod format_tests;
#[cfg(test)]
mod tests;
