//! Matrix files. One file may join several formats, so each line is read for what it is.

mod draft;
mod grid;
mod line;
mod meme;
mod meme_xml;
mod reader;
mod text;
mod transfac;

pub use draft::MatrixLayout;
pub use reader::MatrixReader;

#[cfg(test)]
mod tests;
