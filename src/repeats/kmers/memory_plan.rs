//! How a k-mer count shares out its memory.

/// What the program takes before it stores a k-mer, and what each thread adds.
const PROGRAM_BYTES: u64 = 8 << 20;
const THREAD_BYTES: u64 = 4 << 20;
/// The share of a thread's memory, in bytes, that each row on its way to the output stands for.
const BYTES_A_ROW: usize = 8192;

#[derive(Clone, Copy)]
pub struct MemoryPlan {
    pub threads: usize,
    /// The bytes for k-mers.
    pub bytes: usize,
    /// The rows that are formatted at a time.
    pub chunk: usize,
}

impl MemoryPlan {
    pub fn new(allowance: u64) -> Self {
        let affordable = (allowance / (4 * THREAD_BYTES)).max(1) as usize;
        let threads = rayon::current_num_threads().min(affordable);
        let overhead = (PROGRAM_BYTES + THREAD_BYTES * threads as u64).min(allowance / 4 * 3);
        let chunk = (allowance as usize / threads / BYTES_A_ROW).clamp(16, 1 << 15);
        Self { threads, bytes: (allowance - overhead) as usize, chunk }
    }

    pub fn workers<W: Default>(self) -> Vec<W> {
        (0..self.threads).map(|_| W::default()).collect()
    }
}
