//! The reorder queue: which job may start next, and which result is due. It is plain state, with
//! no locks and no waiting; the crew adds those.

use std::any::Any;
use std::collections::VecDeque;

use crate::Result;

/// A sink's answer to a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    /// End the run early, and successfully.
    Stop,
    /// With [`LaneOrder::InStep`]: the next result should come from this lane.
    SwitchTo(usize),
}

/// The sink wants more.
pub const MORE: Result<Flow> = Ok(Flow::Continue);

/// How the lanes of a run share the workers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaneOrder {
    /// A lane starts when the one before has no more jobs.
    OneByOne,
    /// Later lanes start while earlier ones are busy. Results still come lane by lane.
    SideBySide,
    /// All lanes run, and the sink says which one it needs next.
    InStep,
}

/// A result of any type. Erasing the type lets the pipeline and the readers be compiled once.
pub type Parcel = Box<dyn Any + Send>;

/// The bytes that a result is assumed to take where its sender does not say.
pub const USUAL_WEIGHT: usize = 512 << 10;
/// The bytes of results, for each worker, that may wait in lanes that are not due yet.
const AHEAD_WEIGHT: usize = 4 << 20;

/// A job: its lane, and its number in that lane.
#[derive(Clone, Copy)]
pub struct Ticket {
    pub lane: usize,
    pub number: u64,
}

#[derive(Default)]
struct Slot {
    results: VecDeque<(Result<Parcel>, usize)>,
    weight: usize,
    is_closed: bool,
}

#[derive(Default)]
struct Lane {
    /// Whether a worker is taking a job from it.
    is_claimed: bool,
    has_ended: bool,
    /// The jobs that are not delivered whole, from number `first` on.
    slots: VecDeque<Slot>,
    first: u64,
    weight: usize,
    /// The job that may do its in-order step next.
    turn: u64,
    /// The first job that failed.
    failed: Option<u64>,
}

pub struct ReorderQueue {
    order: LaneOrder,
    lanes: Vec<Lane>,
    /// The lane whose results are due, and the first one that has not ended.
    due: usize,
    first_open: usize,
    /// No lane from here on starts, since an error before it will end the run.
    lane_limit: usize,
    weight: usize,
    /// The lane of each job that is running.
    running: Vec<usize>,
    /// The workers that have arrived.
    pub workers: usize,
    pub is_delivering: bool,
    pub has_stopped: bool,
}

impl ReorderQueue {
    pub fn new(lanes: usize, order: LaneOrder) -> Self {
        Self {
            order,
            lanes: (0..lanes).map(|_| Lane::default()).collect(),
            due: 0,
            first_open: 0,
            lane_limit: lanes,
            weight: 0,
            running: Vec::new(),
            workers: 0,
            is_delivering: false,
            has_stopped: false,
        }
    }

    /// Whether no job will start again.
    pub fn is_finished(&self) -> bool {
        self.has_stopped || self.first_open >= self.lane_limit
    }

    /// Claims the most urgent lane that is free and has room for more results.
    pub fn claim(&mut self) -> Option<Ticket> {
        let urgent = if self.lanes[self.due].has_ended { self.first_open } else { self.due };
        let has_room = self.lanes[urgent].weight <= (self.workers + 2) * USUAL_WEIGHT;
        let lane = if !self.lanes[urgent].is_claimed && has_room { urgent } else { self.lane_ahead(urgent)? };
        self.running.push(lane);
        let state = &mut self.lanes[lane];
        state.is_claimed = true;
        state.slots.push_back(Slot::default());
        Some(Ticket { lane, number: state.first + state.slots.len() as u64 - 1 })
    }

    /// A job that is ahead may have to wait for room, so one worker is kept for the urgent lane.
    fn lane_ahead(&self, urgent: usize) -> Option<usize> {
        let jobs_ahead = self.running.iter().filter(|&&lane| lane > urgent).count();
        let is_allowed = self.order != LaneOrder::OneByOne
            && jobs_ahead + 1 < self.workers
            && self.weight <= self.workers * AHEAD_WEIGHT;
        let open = (self.first_open..self.lane_limit).filter(|&lane| !self.lanes[lane].has_ended);
        let width = if is_allowed { self.workers } else { 0 };
        open.take(width).find(|&lane| lane != urgent && !self.lanes[lane].is_claimed)
    }

    pub fn release(&mut self, lane: usize, has_more: bool) {
        self.lanes[lane].is_claimed = false;
        if !has_more {
            self.end(lane);
        }
    }

    fn end(&mut self, lane: usize) {
        self.lanes[lane].has_ended = true;
        while self.lanes.get(self.first_open).is_some_and(|lane| lane.has_ended) {
            self.first_open += 1;
        }
    }

    pub fn is_turn_of(&self, ticket: Ticket) -> bool {
        self.lanes[ticket.lane].turn == ticket.number
    }

    pub fn pass_turn(&mut self, ticket: Ticket) {
        self.lanes[ticket.lane].turn += 1;
    }

    /// Whether the job's results can no longer reach the sink.
    pub fn is_void(&self, ticket: Ticket) -> bool {
        self.has_stopped || self.lanes[ticket.lane].failed.is_some_and(|failed| failed < ticket.number)
    }

    /// Whether the job may go on making results. That bounds the memory of one with very many.
    pub fn has_room(&self, ticket: Ticket) -> bool {
        let lane = &self.lanes[ticket.lane];
        let weight = lane.slots[(ticket.number - lane.first) as usize].weight;
        weight < 2 * USUAL_WEIGHT || self.order == LaneOrder::InStep
    }

    fn slot(&mut self, ticket: Ticket) -> &mut Slot {
        let lane = &mut self.lanes[ticket.lane];
        &mut lane.slots[(ticket.number - lane.first) as usize]
    }

    pub fn push(&mut self, ticket: Ticket, result: Result<Parcel>, weight: usize) {
        let slot = self.slot(ticket);
        slot.results.push_back((result, weight));
        slot.weight += weight;
        self.lanes[ticket.lane].weight += weight;
        self.weight += weight;
    }

    pub fn close(&mut self, ticket: Ticket, outcome: Result<()>) {
        self.slot(ticket).is_closed = true;
        if let Some(place) = self.running.iter().position(|&lane| lane == ticket.lane) {
            self.running.swap_remove(place);
        }
        let Err(error) = outcome else { return };
        self.push(ticket, Err(error), 0);
        let failed = self.lanes[ticket.lane].failed.get_or_insert(ticket.number);
        *failed = ticket.number.min(*failed);
        self.end(ticket.lane);
        if self.order != LaneOrder::InStep {
            self.lane_limit = self.lane_limit.min(ticket.lane + 1);
        }
    }

    /// Takes the next result, if it is there.
    pub fn pop_due(&mut self) -> Option<Result<Parcel>> {
        let is_spent = |lane: &Lane| lane.has_ended && lane.slots.is_empty();
        while !self.has_stopped {
            let lane = &mut self.lanes[self.due];
            let Some(slot) = lane.slots.front_mut() else {
                if !lane.has_ended {
                    return None;
                }
                let count = self.lanes.len();
                let mut others = (self.due + 1..count).chain(0..self.due);
                self.due = others.find(|&other| !is_spent(&self.lanes[other]))?;
                continue;
            };
            if let Some((result, weight)) = slot.results.pop_front() {
                slot.weight -= weight;
                lane.weight -= weight;
                self.weight -= weight;
                return Some(result);
            } else if !slot.is_closed {
                return None;
            }
            lane.slots.pop_front();
            lane.first += 1;
        }
        None
    }

    pub fn switch_to(&mut self, lane: usize) {
        self.due = lane;
    }
}
