//! The options of a k-mer count.

/// Counts k-mers exactly, in bounded memory, on the threads of the current rayon pool.
///
/// ```
/// use dnasift::{Input, KmerCounter};
///
/// let input = [Input::bytes("s", ">s\nGGTACC\n")];
/// let mut kmers = Vec::new();
/// KmerCounter::new(4).scan(&input, |kmer| kmers.push((kmer.bases().to_owned(), kmer.count())))?;
/// assert_eq!(kmers, [("GGTA".to_owned(), 2)]);
/// # Ok::<(), dnasift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct KmerCounter {
    pub(crate) k: usize,
    pub(crate) min_count: u64,
    pub(super) max_count: u64,
    pub(super) canonical: bool,
    pub(super) top: Option<usize>,
    pub(super) max_memory: Option<u64>,
}

impl KmerCounter {
    /// For the k-mers of 1 to 64 bases that occur at least twice, on either strand.
    pub fn new(k: usize) -> Self {
        Self { k, min_count: 2, max_count: u64::MAX, canonical: true, top: None, max_memory: None }
    }

    /// The fewest occurrences of a k-mer that is listed.
    pub fn min_count(mut self, occurrences: u64) -> Self {
        self.min_count = occurrences;
        self
    }

    /// The most occurrences of a k-mer that is listed.
    pub fn max_count(mut self, occurrences: u64) -> Self {
        self.max_count = occurrences;
        self
    }

    /// Whether to count canonical k-mers: GGTA and its reverse complement TACC then both count as GGTA.
    pub fn canonical(mut self, canonical: bool) -> Self {
        self.canonical = canonical;
        self
    }

    /// Keeps only the most frequent k-mers, and orders them by falling count.
    pub fn top(mut self, kmers: usize) -> Self {
        self.top = Some(kmers);
        self
    }

    pub(crate) fn lists(&self, count: u64) -> bool {
        (self.min_count..=self.max_count).contains(&count)
    }

    /// The bytes to work in; beyond them, counts go to unnamed files in the temporary folder. By
    /// default this is three quarters of the memory of the machine or container.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = Some(bytes);
        self
    }
}
