//! Parallel work whose results come out in order.
//!
//! Jobs come from *lanes*, such as the input files of a run. Each rayon worker claims a lane, takes
//! its next job, and sends the job's results to the [`queue`]. One sink gets them in order. Errors
//! wait their turn too, so the error that a run reports does not depend on the number of threads.

mod chores;
mod crew;
mod queue;
mod signal;
mod source;
mod typed;

pub use chores::ChoreQueue;
pub use crew::{Job, RawSink, run_lanes};
pub use queue::{Flow, LaneOrder, MORE};
pub use signal::lock;
pub use source::{BlockWork, Letters, Source};
pub use typed::{Outbox, ordered, pieces, process_blocks, workers};

#[cfg(test)]
mod tests;
