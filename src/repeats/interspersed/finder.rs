//! The options of a search for interspersed repeats.

use std::ops::Range;

use super::evidence::{self, CELL, Cell};
use super::segments;
use crate::dna::Block;
use crate::index::{PackedReference, Reference};
use crate::input::Stream;
use crate::memory::{default_allowance, spell_size};
use crate::{Error, ErrorKind, Monitor, Result};

/// The program itself, its buffers, and the rounding of arrays to huge pages.
const OVERHEAD: u64 = 24 << 20;
/// The table of counts takes at most this many bytes a base, unless it is small anyway.
const TABLE_BYTES_A_BASE: u64 = 4;
const SMALL_TABLE: u64 = 12 << 20;

/// Finds the stretches that have similar copies elsewhere in the input. The commands
/// [`Interspersed`](crate::Interspersed) and [`Mask`](crate::Mask) run it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct InterspersedFinder {
    max_memory: Option<u64>,
}

impl InterspersedFinder {
    /// A finder that picks its word length from the size of the input.
    pub fn new() -> Self {
        Self::default()
    }

    /// The bytes to work in, at least 1.3 a base. Less than 5 a base takes more passes, and changes no result.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    fn allowance(&self) -> u64 {
        self.max_memory.unwrap_or_else(default_allowance)
    }

    /// What is left for the table of counts beside the text and its cells.
    fn table_bytes(allowance: u64, text_bytes: u64, bases: usize) -> Result<usize> {
        let taken = OVERHEAD.min(allowance / 2) + text_bytes + (bases / CELL * size_of::<Cell>()) as u64;
        let left = allowance.saturating_sub(taken);
        if left < bases as u64 / 4 {
            let message = format!(
                "cannot find interspersed repeats in {} of memory; allow --max-memory at least 1.3 bytes a base",
                spell_size(allowance)
            );
            return Err(Error::new(ErrorKind::Input, message));
        }
        Ok(left.min((TABLE_BYTES_A_BASE * bases as u64).max(SMALL_TABLE)).max(1 << 16) as usize)
    }

    /// Reads a stream, unless it turns out too large. `keep` gets what `extract` takes from each block.
    pub(crate) fn read(
        &self,
        stream: &Stream,
        extract: Option<fn(&Block) -> Vec<u8>>,
        mut keep: impl FnMut(&[u8]) -> Result<()> + Send,
    ) -> Result<Reference> {
        let allowance = self.allowance();
        Reference::read_with(stream, extract, |reference, extracted| {
            Self::table_bytes(allowance, reference.memory(), reference.len)?;
            keep(extracted)
        })
    }

    /// Visits each repeat in order: its positions in the text, and its copies.
    pub(crate) fn search(
        &self,
        reference: PackedReference,
        monitor: &Monitor,
        mut visit: impl FnMut(Range<usize>, u64) -> Result<()>,
    ) -> Result<()> {
        let table_bytes = Self::table_bytes(self.allowance(), reference.memory(), reference.text.limit)?;
        let cells = evidence::weigh_text(&reference, table_bytes, monitor)?;
        let mut found = Vec::new();
        for bases in reference.catalog.plain_stretches() {
            segments::each_segment(&cells, bases, |segment| found.push(segment));
            found
                .drain(..)
                .try_for_each(|segment| visit(segment.clone(), segments::copies(&cells, &segment)))?;
        }
        Ok(())
    }
}
