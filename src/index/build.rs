//! Building an index: the text, then one part after another.

use super::catalog::write_settings;
use super::collect::Reference;
use super::file::{SectionWriter, Version};
use super::open::Index;
use super::sort::SortedSuffixes;
use super::text::StoredText;
use crate::input::Stream;
use crate::memory::{LargeArray, default_allowance, spell_size};
use crate::output::Destination;
use crate::{Error, ErrorKind, Input, Result};

/// The most positions of a part: libsais sorts with 32-bit signed entries.
const LARGEST_PART: u64 = (1 << 31) - (1 << 16);
const SMALLEST_PART: u64 = 64;
/// What a part takes while it is built, in eighths of a byte a position: 4 bytes of suffixes, 2 of
/// nodes (which reuse the letters' memory), the prefix table, and some to spare.
const EIGHTHS_A_POSITION: u64 = 52;
/// The program itself, its buffers, and the rounding of arrays to huge pages.
const OVERHEAD: u64 = 16 << 20;

/// More would reach the disk before it is overwritten.
const MOST_RESERVED: usize = 1 << 30;

/// The options of a new [`Index`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct IndexBuilder {
    max_memory: Option<u64>,
}

impl IndexBuilder {
    /// The bytes that building may take; a larger reference is indexed in parts. By default this
    /// is three quarters of the memory of the machine or container.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// An index in an unnamed temporary file.
    pub(crate) fn temporary(&self, stream: &Stream) -> Result<Index> {
        let (mut out, file) = Destination::temporary()?;
        self.write_sections(stream, &mut out)?;
        Destination::finish_all(vec![out])?;
        Index::from_file(&file, stream.inputs.first().unwrap_or(&Input::stdin()))
    }

    pub(crate) fn write_sections(&self, stream: &Stream, out: &mut Destination) -> Result<()> {
        let allowance = self.max_memory.unwrap_or_else(default_allowance);
        let usable = allowance - OVERHEAD.min(allowance / 2);
        // Parts much smaller than the text would make queries slow.
        let check_size = |taken| {
            if taken <= usable / 5 * 3 {
                return Ok(());
            }
            let message = format!(
                "cannot index in {} of memory: the reference's packed text alone needs more; \
                 allow --max-memory at least 0.7 bytes a base",
                spell_size(allowance)
            );
            Err(Error::new(ErrorKind::Input, message))
        };
        let mut reference = Reference::read(stream, check_size)?;
        let version =
            if reference.packed().catalog.has_circles() { Version::WithCircles } else { Version::Linear };
        let mut writer = SectionWriter::new(out, version)?;
        let skips_lowercase = stream.inputs.iter().any(|input| input.skip_lowercase);
        writer.section(&write_settings(stream.inputs.iter().map(Input::name), skips_lowercase))?;
        writer.section(&reference.records)?;
        writer.section(&reference.ids)?;
        writer.section(&reference.runs)?;
        writer.section(&reference.words)?;
        writer.section(&reference.stops)?;

        // The text is read at random from here on, which is faster from huge pages.
        let mut words = LargeArray::zeroed(reference.words.len())?;
        words.copy_from_slice(&std::mem::take(&mut reference.words));
        let largest =
            ((usable - reference.memory()) / EIGHTHS_A_POSITION * 8).clamp(SMALLEST_PART, LARGEST_PART);
        let parts = reference.len.div_ceil(largest as usize);
        for part in 0..parts {
            let stage = |name: &str| match parts {
                1 => stream.monitor.stage(name),
                _ => stream.monitor.stage(&format!("{name}, part {} of {parts}", part + 1)),
            };
            let (start, limit) = (reference.len * part / parts, reference.len * (part + 1) / parts);
            let text = StoredText { words: &words, limit, ..reference.text() };
            // With one thread there is no idle time to get the file's pages in.
            let bytes = if rayon::current_num_threads() > 1 {
                (6 * text.plain_bases(start)).min(MOST_RESERVED)
            } else {
                0
            };
            stage("sorting suffixes")?;
            let sorted = SortedSuffixes::new(text, start, || writer.out.reserve(bytes))?;
            stage("linking the trie")?;
            writer.section(&[start as u64, limit as u64])?;
            let (entries, table) =
                sorted.link(|suffixes| writer.section(suffixes).and_then(|()| writer.out.start_sync()))?;
            stage("writing")?;
            writer.section(&entries)?;
            writer.section(&table)?;
        }
        writer.finish()
    }
}

impl Index {
    /// Starts building an index.
    pub fn builder() -> IndexBuilder {
        IndexBuilder::default()
    }
}
