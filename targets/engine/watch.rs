//! The limits of a run, and the clock and the scales that enforce them.

use super::Limit;
use crate::value::Nat;
use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub const POLL_EVERY: Duration = Duration::from_millis(2);

/// Is told the steps so far, now and then, during a long run.
pub type Progress = Arc<dyn Fn(&Nat) + Send + Sync>;

#[derive(Clone)]
pub struct Limits {
    pub max_steps: Option<Nat>,
    /// Whether a run that is proved endless before `max_steps` ends there, and does not go on to the limit.
    pub prefers_proof: bool,
    pub timeout: Option<Duration>,
    /// The bytes by which the process may grow during the run.
    pub max_memory: usize,
    /// Ends the run once it is set.
    pub interrupt: Option<Arc<AtomicBool>>,
    pub progress: Option<Progress>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            max_steps: None,
            prefers_proof: false,
            timeout: None,
            max_memory: 2 << 30,
            interrupt: None,
            progress: None,
        }
    }
}

pub struct Watch<'run> {
    limits: &'run Limits,
    started: Instant,
    /// Taken at the first look, so that a run too short to be looked at does not pay for it.
    memory_at_start: OnceCell<usize>,
}

impl<'run> Watch<'run> {
    pub fn start(limits: &'run Limits) -> Watch<'run> {
        Watch { limits, started: Instant::now(), memory_at_start: OnceCell::new() }
    }

    pub fn max_steps(&self) -> Option<&'run Nat> {
        self.limits.max_steps.as_ref()
    }

    /// Whether a proof that the run never halts ends it.
    pub fn may_prove(&self) -> bool {
        self.limits.max_steps.is_none() || self.limits.prefers_proof
    }

    /// The steps still allowed after `steps`, or `u64::MAX` if there are more.
    pub fn steps_left(&self, steps: &Nat) -> u64 {
        let left = |max: &Nat| if max > steps { u64::try_from(max - steps).ok() } else { Some(0) };
        self.limits.max_steps.as_ref().and_then(left).unwrap_or(u64::MAX)
    }

    /// The size past which a single value is not even attempted: computing it takes several times that.
    pub fn max_value_bytes(&self) -> usize {
        self.limits.max_memory / 16
    }

    /// Reports progress and looks at the limits. Engines call it every few milliseconds.
    pub fn poll(&self, steps: &Nat) -> Option<Limit> {
        if let Some(progress) = &self.limits.progress {
            progress(steps);
        }
        self.exceeded()
    }

    /// Polls if `next_poll` has come, and then moves that on.
    pub fn poll_when_due(&self, next_poll: &mut Instant, steps: &Nat) -> Option<Limit> {
        let now = Instant::now();
        if now < *next_poll {
            return None;
        }
        *next_poll = now + POLL_EVERY;
        self.poll(steps)
    }

    /// The limit other than that on steps that has been passed, if any. This takes microseconds.
    pub fn exceeded(&self) -> Option<Limit> {
        if self.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Some(Limit::Interrupt)
        } else if self.limits.timeout.is_some_and(|timeout| self.started.elapsed() >= timeout) {
            Some(Limit::Time)
        } else if self.growth() > self.limits.max_memory {
            Some(Limit::Memory)
        } else {
            None
        }
    }

    fn growth(&self) -> usize {
        let now = resident_bytes();
        now.saturating_sub(*self.memory_at_start.get_or_init(|| now))
    }
}

fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}
