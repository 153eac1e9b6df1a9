//! An open index.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use memmap2::Mmap;

use super::catalog::{self, Catalog};
use super::file::{self, Directory, Section};
use super::node::Node;
use super::part::Part;
use super::text::{self, PackedReference, StoredText};
use crate::dna::Totals;
use crate::input::{FileStamp, INDEX_MAGIC};
use crate::memory::{self, Reads};
use crate::{Error, Input, Result};

/// A reference with its compressed suffix trie, for repeated queries.
///
/// ```
/// use dnasift::{Index, Input, Motif, Scanner};
///
/// let folder = tempfile::tempdir().unwrap();
/// let path = folder.path().join("lambda.dsi");
/// Index::builder().build(&[Input::path("data/lambda.fa")], &path)?;
///
/// let index = Index::open(&path)?;
/// let site = Motif::named("EcoRI", "GAATTC")?;
/// assert_eq!(index.count(&site), 10);
///
/// let mut hits = Vec::new();
/// index.query(&Scanner::new(&[site])?, |hit| hits.push(hit))?;
/// assert_eq!((hits[0].seq_id(), hits[0].range()), ("NC_001416.1", 21225..21231));
/// # Ok::<(), dnasift::Error>(())
/// ```
pub struct Index {
    /// The file that it was opened from.
    pub(crate) file: Input,
    stamp: FileStamp,
    pub(super) map: Mmap,
    pub(super) directory: Directory,
    pub(super) inputs: Vec<String>,
    pub(super) skips_lowercase: bool,
    near_stops: Vec<u64>,
}

impl Index {
    /// Opens an index, reading only its table of contents and its list of records.
    ///
    /// The file is mapped into memory, so it must not be changed in place while it is open.
    /// Replacing it, as [`IndexBuilder::build`](crate::IndexBuilder::build) does, is safe.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let input = Input::path(&path);
        if input.probe()?.is_none() {
            return Err(Error::input(
                input.name(),
                "an index must be a regular file, not a pipe or a device",
            ));
        }
        let file = File::open(path).map_err(|e| input.failure(e))?;
        Self::from_file(&file, &input)
    }

    /// Whether a path is a regular file that starts as an index does. A pipe is not looked into.
    pub fn recognizes(path: impl AsRef<Path>) -> bool {
        let mut start = [0; INDEX_MAGIC.len()];
        path.as_ref().is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == *INDEX_MAGIC
    }

    pub(super) fn from_file(file: &File, input: &Input) -> Result<Self> {
        let stamp = FileStamp::new(file).map_err(|e| input.failure(e))?;
        let map = memory::map_file(file).map_err(|e| input.failure(e))?;
        memory::expect_reads(&map, Reads::Few);
        let refuse = |cause| Error::input(input.name(), cause);
        let directory = Directory::read(&map).map_err(refuse)?;
        let mut index = Self {
            file: input.clone(),
            stamp,
            map,
            directory,
            inputs: Vec::new(),
            skips_lowercase: false,
            near_stops: Vec::new(),
        };
        index.check_structure().map_err(refuse)?;
        Ok(index)
    }

    fn check_structure(&mut self) -> Result<(), String> {
        memory::read_ahead(&self.map, self.directory.end_of(Section::Runs));
        self.directory.verify(&self.map, 0..Section::Text as usize)?;
        let damaged = |what| file::damaged(format_args!("its {what} not consistent"));
        (self.inputs, self.skips_lowercase) = catalog::read_settings(self.section(Section::Settings))
            .ok_or_else(|| damaged("list of inputs is"))?;
        let length = self.catalog().check(self.inputs.len()).ok_or_else(|| damaged("list of records is"))?;
        let covered = self.parts().try_fold(0, |end, part| {
            (part.is_sound() && part.covers().start == end).then_some(part.covers().end)
        });
        let fits = self.text().is_sound() && covered == Some(length);
        if !fits {
            return Err(damaged("sections are"));
        }
        self.near_stops = text::near_stops(&self.catalog());
        Ok(())
    }

    /// Checks every byte of the file against its checksums.
    pub fn verify(&self) -> Result<()> {
        self.expect_reads(usize::MAX);
        self.directory
            .verify(&self.map, 0..self.directory.len())
            .map_err(|cause| Error::input(self.name(), cause))
    }

    /// The id and the length of each record, in order.
    pub fn records(&self) -> impl ExactSizeIterator<Item = (&str, u64)> {
        let catalog = self.catalog();
        (0..catalog.len()).map(move |number| catalog.record(number)).map(|record| (record.id, record.length))
    }

    /// The root of each trie. There is one, unless the reference was indexed in parts.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        self.parts().map(|part| Node::root(part, self.catalog()))
    }

    /// Tells the system of about how many pages are to be read. Where they are few, a page that is
    /// not in the cache is read alone, and not with the megabytes around it.
    pub(crate) fn expect_reads(&self, pages: usize) {
        /// The bytes that a disk streams in the time of one small read.
        const WORTH_A_SEEK: usize = 128 << 10;
        memory::expect_reads(
            &self.map,
            if pages < self.map.len() / WORTH_A_SEEK { Reads::Few } else { Reads::Many },
        );
    }

    pub(crate) fn name(&self) -> &str {
        self.file.name()
    }

    /// Fails if the file was written to since it was opened, which makes any result void.
    pub(crate) fn check_unchanged(&self) -> Result<()> {
        self.stamp.check(self.name())
    }

    pub(crate) fn totals(&self) -> Totals {
        self.reference().totals()
    }

    pub(crate) fn reference(&self) -> PackedReference<'_> {
        PackedReference { catalog: self.catalog(), text: self.text() }
    }

    fn section<T: bytemuck::Pod>(&self, section: Section) -> &[T] {
        self.directory.section(&self.map, section as usize)
    }

    pub(crate) fn catalog(&self) -> Catalog<'_> {
        Catalog {
            records: self.section(Section::Records),
            ids: self.section(Section::Ids),
            runs: self.section(Section::Runs),
        }
    }

    pub(crate) fn text(&self) -> StoredText<'_> {
        StoredText {
            words: self.section(Section::Text),
            stops: self.section(Section::Stops),
            near_stops: &self.near_stops,
            limit: self.catalog().end(),
        }
    }

    pub(crate) fn parts(&self) -> impl ExactSizeIterator<Item = Part<'_>> {
        let (directory, map) = (&self.directory, &self.map);
        (file::FIXED_SECTIONS..directory.len()).step_by(file::PART_SECTIONS).map(move |first| {
            let [bounds, suffixes, nodes, table] = [0, 1, 2, 3].map(|index| first + index);
            let bounds = directory.section(map, bounds);
            Part::new(
                self.text(),
                bounds,
                directory.section(map, suffixes),
                directory.section(map, nodes),
                directory.section(map, table),
            )
        })
    }

    /// The places where one part ends and the next starts.
    pub(crate) fn cuts(&self) -> impl Iterator<Item = usize> {
        self.parts().skip(1).map(|part| part.covers().start)
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Index").field(&self.name()).finish()
    }
}
