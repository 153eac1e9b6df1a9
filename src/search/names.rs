//! What a scanner keeps of its motifs for the tables.

/// The name and the pattern of each motif, end to end: a set can have millions.
#[derive(Default)]
pub struct MotifNames {
    text: String,
    /// Where each name ends, and each pattern.
    ends: Vec<[usize; 2]>,
}

impl MotifNames {
    pub fn push(&mut self, name: &str, pattern: &str) {
        self.text.push_str(name);
        let name_end = self.text.len();
        self.text.push_str(pattern);
        self.ends.push([name_end, self.text.len()]);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn name(&self, motif: usize) -> &str {
        let start = motif.checked_sub(1).map_or(0, |before| self.ends[before][1]);
        &self.text[start..self.ends[motif][0]]
    }

    pub fn pattern(&self, motif: usize) -> &str {
        let [start, end] = self.ends[motif];
        &self.text[start..end]
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|motif| self.name(motif))
    }
}
