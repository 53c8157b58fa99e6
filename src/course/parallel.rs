//! Work on all cores whose results arrive in order, in constant memory.

use crate::api::with_deep_stack;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::sync_channel;

/// The most items in one message, which spreads the cost of sending it.
const MAX_BATCH: u64 = 256;

/// Gives `consume` the work on each of `indices` in turn, until it fails. Each thread has its own
/// `worker`, which need not be able to leave it, as a JIT cannot.
pub fn in_order<T: Send, Stop, Worker: FnMut(u64) -> T>(
    indices: Range<u64>,
    worker: impl Fn() -> Worker + Sync,
    consume: impl FnMut(T) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let count = indices.end.saturating_sub(indices.start);
    let threads = (std::thread::available_parallelism().map_or(1, usize::from) as u64).min(count.max(1));
    let batch = (count / (64 * threads)).clamp(1, MAX_BATCH);
    let stopped = AtomicBool::new(false);
    std::thread::scope(|scope| {
        // Thread t takes the batches t, t + threads, …, so reading the threads in turn restores the order.
        let spawn = |thread: u64| {
            let (sender, receiver) = sync_channel::<Vec<T>>(8);
            let (indices, worker, stopped) = (indices.clone(), &worker, &stopped);
            scope.spawn(move || {
                with_deep_stack(|| {
                    let mut work = worker();
                    (indices.start + thread * batch..indices.end)
                        .step_by((threads * batch) as usize)
                        .try_for_each(|first| {
                            let own = first..first.saturating_add(batch).min(indices.end);
                            sender.send(
                                own.take_while(|_| !stopped.load(Ordering::Relaxed)).map(&mut work).collect(),
                            )
                        })
                })
            });
            receiver
        };
        let receivers: Vec<_> = (0..threads).map(spawn).collect();
        let outcome = receivers
            .iter()
            .cycle()
            .map_while(|receiver| receiver.recv().ok())
            .flatten()
            .try_for_each(consume);
        stopped.store(true, Ordering::Relaxed);
        outcome
    })
}
