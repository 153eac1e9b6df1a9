//! Gathering what the report of a PCR or a digest draws, in memory that does not grow with the input.

use std::collections::BTreeMap;

const LANES: usize = 16;
/// Lengths within about 2% of each other are one band.
const BANDS_AN_OCTAVE: f64 = 32.0;
const MAPPED_CUTS: usize = 60;

#[derive(Clone, Debug, Default)]
pub struct Gel {
    pub lanes: Vec<GelLane>,
    /// The lanes that did not fit.
    pub left_out: u64,
}

#[derive(Clone, Debug)]
pub struct GelLane {
    pub name: String,
    /// For each band, the first length in it and the number of molecules.
    pub bands: BTreeMap<u32, (u64, u64)>,
}

impl Gel {
    /// Adds a lane if there is room, and gives its number.
    pub fn add_lane(&mut self, name: &str) -> Option<usize> {
        if self.lanes.len() == LANES {
            self.left_out += 1;
            return None;
        }
        self.lanes.push(GelLane { name: name.to_owned(), bands: BTreeMap::new() });
        Some(self.lanes.len() - 1)
    }

    /// Adds a molecule to a lane, if there is such a lane.
    pub fn load(&mut self, lane: usize, length: u64) {
        if let Some(lane) = self.lanes.get_mut(lane) {
            lane.bands.entry(((length as f64).log2() * BANDS_AN_OCTAVE) as u32).or_insert((length, 0)).1 += 1;
        }
    }
}

/// The cuts of one record.
#[derive(Clone, Debug, Default)]
pub struct CutMap {
    pub id: String,
    pub length: u64,
    pub is_circular: bool,
    /// The first cuts, each as the bases before it and its enzymes, and the number of all.
    pub cuts: Vec<(u64, String)>,
    pub count: u64,
}

impl CutMap {
    pub fn add(&mut self, position: u64, enzymes: &str) {
        self.count += 1;
        if self.cuts.len() < MAPPED_CUTS {
            self.cuts.push((position, enzymes.to_owned()));
        }
    }
}
