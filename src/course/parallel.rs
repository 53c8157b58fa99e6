//! Work on all cores whose results arrive in order, in constant memory.
//!
//! Each thread claims a range of indices and works through it into one *batch*. Ranges start with one index
//! and double, so that a hand-over costs little even where an item takes nanoseconds. A batch that gets large
//! or takes long is cut short, and the rest of its range goes back for any thread to claim. So slow items are
//! spread over the cores, and their results are not held back.

use crate::api::with_deep_stack;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How often the consumer is called even if nothing is finished. A batch is cut short at its second tick.
const TICK: Duration = Duration::from_millis(20);

/// How many finished batches for each thread may wait behind a slow one.
const BATCHES_AHEAD: usize = 32;

/// What the work on some consecutive indices has given.
pub trait Batch: Default + Send {
    /// Whether it should be handed over now.
    fn is_full(&self) -> bool;
}

/// Gives `consume` the work on all `indices` in order, until it fails. While it waits, it gets an empty batch
/// at each tick. Each thread makes its own `worker`, which need not be `Send`, as a JIT is not.
pub fn in_order<B: Batch, Stop, Worker: FnMut(u64, &mut B)>(
    indices: Range<u64>,
    worker: impl Fn() -> Worker + Sync,
    mut consume: impl FnMut(B) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let threads = (crate::system::threads() as u64).min(indices.end.saturating_sub(indices.start));
    let pool = Pool::new(indices.clone(), threads as usize * BATCHES_AHEAD);
    std::thread::scope(|scope| {
        let _stop = StopOnDrop(&pool);
        let work = || {
            let _stop = StopOnDrop(&pool);
            with_deep_stack(|| pool.work(worker()));
        };
        let spawned = (0..threads).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok());
        if spawned.count() > 0 {
            return pool.deliver(indices.end, consume);
        }
        with_deep_stack(|| {
            let mut work = worker();
            indices.clone().try_for_each(|index| {
                let mut batch = B::default();
                work(index, &mut batch);
                consume(batch)
            })
        })
    })
}

struct Pool<B> {
    queue: Mutex<Queue<B>>,
    has_work: Condvar,
    has_batch: Condvar,
    max_finished: usize,
    /// Counted by the consumer, so that workers need not look at the clock.
    ticks: AtomicU64,
    stopped: AtomicBool,
}

/// Ranges are kept by their start, with their end.
struct Queue<B> {
    unclaimed: BTreeMap<u64, u64>,
    finished: BTreeMap<u64, (u64, B)>,
    /// The first index that has not been delivered.
    next: u64,
}

/// Ends the work when the consumer has had enough, or when any thread panics.
struct StopOnDrop<'p, B>(&'p Pool<B>);

impl<B> Drop for StopOnDrop<'_, B> {
    fn drop(&mut self) {
        let _queue = self.0.lock();
        self.0.stopped.store(true, Ordering::Relaxed);
        self.0.has_work.notify_all();
    }
}

impl<B> Pool<B> {
    fn lock(&self) -> MutexGuard<'_, Queue<B>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }
}

impl<B: Batch> Pool<B> {
    fn new(indices: Range<u64>, max_finished: usize) -> Pool<B> {
        let unclaimed = BTreeMap::from([(indices.start, indices.end)]);
        Pool {
            queue: Mutex::new(Queue { unclaimed, finished: BTreeMap::new(), next: indices.start }),
            has_work: Condvar::new(),
            has_batch: Condvar::new(),
            max_finished,
            ticks: AtomicU64::new(0),
            stopped: AtomicBool::new(false),
        }
    }

    fn work(&self, mut work: impl FnMut(u64, &mut B)) {
        let mut len = 1;
        while let Some(range) = self.claim(len) {
            let mut batch = B::default();
            let last_tick = self.ticks.load(Ordering::Relaxed) + 1;
            let mut end = range.start;
            while end < range.end {
                work(end, &mut batch);
                end += 1;
                if batch.is_full() || self.ticks.load(Ordering::Relaxed) > last_tick || self.is_stopped() {
                    break;
                }
            }
            let done = end - range.start;
            len = if end == range.end { done.saturating_mul(2) } else { done };

            let mut queue = self.lock();
            queue.finished.insert(range.start, (end, batch));
            if end < range.end {
                queue.unclaimed.insert(end, range.end);
                self.has_work.notify_all();
            }
            if range.start == queue.next {
                self.has_batch.notify_one();
            }
        }
    }

    /// The first `len` indices of the first unclaimed range, or `None` once the work has stopped.
    fn claim(&self, len: u64) -> Option<Range<u64>> {
        let can_claim = |queue: &Queue<B>| {
            let has_room = queue.finished.len() < self.max_finished;
            queue.unclaimed.keys().next().is_some_and(|&start| has_room || start == queue.next)
        };
        let mut queue =
            self.has_work.wait_while(self.lock(), |queue| !self.is_stopped() && !can_claim(queue)).ok()?;
        let (start, end) = queue.unclaimed.pop_first().filter(|_| !self.is_stopped())?;
        let split = start.saturating_add(len).min(end);
        if split < end {
            queue.unclaimed.insert(split, end);
        }
        Some(start..split)
    }

    fn deliver<Stop>(&self, end: u64, mut consume: impl FnMut(B) -> Result<(), Stop>) -> Result<(), Stop> {
        let mut last_tick = Instant::now();
        while self.lock().next < end && !self.is_stopped() {
            consume(self.next_batch().unwrap_or_default())?;
            if last_tick.elapsed() >= TICK {
                last_tick = Instant::now();
                self.ticks.fetch_add(1, Ordering::Relaxed);
            }
        }
        Ok(())
    }

    /// Waits for a tick at most.
    fn next_batch(&self) -> Option<B> {
        let is_pending = |queue: &mut Queue<B>| !queue.finished.contains_key(&queue.next);
        let (mut queue, _) = self.has_batch.wait_timeout_while(self.lock(), TICK, is_pending).ok()?;
        let start = queue.next;
        let (end, batch) = queue.finished.remove(&start)?;
        queue.next = end;
        self.has_work.notify_all();
        Some(batch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Default)]
    struct Indices(Vec<u64>);

    impl Batch for Indices {
        fn is_full(&self) -> bool {
            self.0.last().is_some_and(|index| index % 97 == 0)
        }
    }

    #[test]
    fn batches_that_are_cut_short_still_arrive_in_order() {
        let work = |index, batch: &mut Indices| {
            if index == 500 {
                std::thread::sleep(3 * TICK);
            }
            batch.0.push(index);
        };
        let mut seen = Vec::new();
        let collect = |batch: Indices| {
            seen.extend(batch.0);
            Ok::<(), ()>(())
        };
        assert_eq!(in_order(7..50_000, || work, collect), Ok(()));
        assert!(seen.into_iter().eq(7..50_000));
    }

    #[test]
    fn workers_wait_for_a_slow_consumer_and_stop_with_it() {
        let done = AtomicU64::new(0);
        let work = |index, batch: &mut Indices| {
            done.fetch_add(1, Ordering::Relaxed);
            batch.0.push(index);
        };
        let give_up = |_| {
            std::thread::sleep(5 * TICK);
            Err("enough")
        };
        assert_eq!(in_order(0..u64::MAX, || work, give_up), Err("enough"));
        assert!(done.into_inner() <= (97 * (BATCHES_AHEAD + 4) * crate::system::threads()) as u64);
    }

    #[test]
    #[should_panic]
    fn a_panic_in_a_worker_reaches_the_caller() {
        let _ = in_order(0..1000, || |index, _: &mut Indices| assert_ne!(index, 300), |_| Ok::<(), ()>(()));
    }
}
