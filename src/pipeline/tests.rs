//! Results and errors come in order, whatever the threads and the lanes do.

use std::sync::atomic::{AtomicU32, Ordering};

use super::queue::{Parcel, USUAL_WEIGHT};
use super::*;
use crate::{Error, Result};

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// Job `n` sends its number `n % 4` times.
fn run(threads: usize, fail_from: u32, stop_at: u32) -> (Vec<u32>, Result<()>) {
    let (mut jobs, mut seen) = (0..500, Vec::new());
    let work = |_: &mut (), job: u32, outbox: &Outbox<u32>| {
        if job >= fail_from {
            return Err(Error::request(job));
        }
        (0..job % 4).try_for_each(|_| outbox.send(job))
    };
    let sink = |job| {
        seen.push(job);
        if job == stop_at { Ok(Flow::Stop) } else { MORE }
    };
    let outcome = pool(threads).install(|| ordered(&mut workers(), |_| jobs.next(), work, sink));
    (seen, outcome)
}

#[test]
fn results_and_the_first_error_come_in_order() {
    let sent = |end| (0..end).flat_map(|job| vec![job; job as usize % 4]).collect::<Vec<_>>();
    for threads in [1, 2, 7] {
        assert_eq!(run(threads, 500, 500).0, sent(500));
        let (seen, outcome) = run(threads, 300, 500);
        assert_eq!((seen, outcome.unwrap_err().to_string()), (sent(300), "300".into()));
        let (seen, outcome) = run(threads, 102, 101);
        assert_eq!((seen, outcome.is_ok()), (sent(102), true));
    }
}

#[test]
fn a_sink_may_wait_on_rayon_while_workers_are_still_to_start() {
    let (mut jobs, mut sum) = (0..100, 0);
    let sink = |job: u32| {
        rayon::yield_now();
        sum += job;
        MORE
    };
    pool(1)
        .install(|| ordered(&mut [(); 3], |_| jobs.next(), |(), job, outbox| outbox.send(job), sink))
        .unwrap();
    assert_eq!(sum, 4950);
}

/// Five lanes of 40 jobs, each of which sends its lane and number three times. The lanes are slow
/// to read, so workers spread over them.
fn run_five_lanes(
    threads: usize,
    order: LaneOrder,
    failing: Option<(usize, u32)>,
) -> (Vec<(usize, u32)>, bool) {
    let (next, mut seen) = ([0; 5].map(AtomicU32::new), Vec::new());
    let work = |job: &Job| {
        let id = (job.lane(), next[job.lane()].fetch_add(1, Ordering::SeqCst));
        std::thread::yield_now();
        job.release_lane(id.1 < 39);
        job.in_turn(|| if Some(id) == failing { Err(Error::request("bad")) } else { Ok(()) })?;
        let copies = if order == LaneOrder::InStep { 1 } else { 3 };
        (0..copies).try_for_each(|_| job.send(Box::new(id), USUAL_WEIGHT))
    };
    let mut sink = |parcel: Parcel| {
        let id: (usize, u32) = *parcel.downcast().unwrap();
        seen.push(id);
        if order == LaneOrder::InStep { Ok(Flow::SwitchTo((id.0 + 1) % 5)) } else { MORE }
    };
    let outcome = pool(threads).install(|| run_lanes(5, order, threads, &work, &mut sink));
    (seen, outcome.is_ok())
}

#[test]
fn lanes_deliver_one_after_another_or_as_the_sink_asks() {
    let by_lane: Vec<_> = (0..5).flat_map(|lane| (0..40).flat_map(move |job| [(lane, job); 3])).collect();
    let in_step: Vec<_> = (0..40).flat_map(|job| (0..5).map(move |lane| (lane, job))).collect();
    for threads in [1, 2, 3, 9].repeat(5) {
        for order in [LaneOrder::OneByOne, LaneOrder::SideBySide] {
            assert_eq!(run_five_lanes(threads, order, None), (by_lane.clone(), true));
            assert_eq!(run_five_lanes(threads, order, Some((2, 1))), (by_lane[..3 * 81].to_vec(), false));
        }
        assert_eq!(run_five_lanes(threads, LaneOrder::InStep, None), (in_step.clone(), true));
        assert_eq!(run_five_lanes(threads, LaneOrder::InStep, Some((2, 9))), (in_step[..47].to_vec(), false));
    }
}

#[test]
fn chores_give_their_results_in_order_inside_a_run_and_outside() {
    let squares = || {
        let mut queue = ChoreQueue::new();
        (0..50_u32).for_each(|number| queue.submit(move || number * number));
        std::iter::from_fn(|| queue.take()).collect::<Vec<_>>()
    };
    let expected: Vec<_> = (0..50).map(|number| number * number).collect();
    assert_eq!(squares(), expected);
    assert_eq!(pool(3).install(squares), expected);
    let mut jobs = 0..20;
    let sink = |found| {
        assert_eq!(found, expected);
        MORE
    };
    let work = |(): &mut (), _, outbox: &Outbox<_>| outbox.send(squares());
    pool(3).install(|| ordered(&mut workers(), |_| jobs.next(), work, sink)).unwrap();
}
