//! The budget for leaps: how much work the searches for them may still do.
//!
//! A search in vain should cost a small part of the time, in one long run and in a million short ones. So
//! the searches spend *credit*, which a program keeps from run to run. It starts at [`ALLOWANCE`], and grows
//! by what leaps save and by a fixed share of the JIT's work.
//!
//! Take an enumeration whose runs have 50,000 steps each, with a share of 1/64:
//!
//! - If nothing leaps, the first run spends half the allowance. Each later one earns 781, so some hundreds
//!   of them go by in machine code before one is watched again.
//! - If a leap takes most of each run, it earns more than it costs, and every run is watched from its start.
//!
//! Whether a run is proved endless should not depend on the runs before it. So a run that gets long has its
//! credit refilled, once, and is then searched as a first run would be.

use crate::targets::engine::Watch;

/// The credit of a program's first run, and the most that a later one starts with: under a millisecond.
pub const ALLOWANCE: u64 = 1 << 20;

/// A leap can save more work than a machine word counts.
const MAX_CREDIT: u64 = 1 << 28;

/// The work after which a run's credit is refilled. The allowance is a small part of it.
const LONG_RUN: u64 = 8 * ALLOWANCE;

/// Machine code takes about this many steps of a tight loop in the time of one unit of a search's work.
const STEPS_PER_UNIT: u64 = 4;

/// The credit that a leap over so many steps earns.
pub fn worth_of(steps_saved: u64) -> u64 {
    (steps_saved / STEPS_PER_UNIT).min(MAX_CREDIT)
}

pub struct Credit {
    /// Negative after a search that cost more than there was.
    balance: i64,
    runs: u64,
    /// The work of this run at which the credit is refilled, unless that is done or not needed.
    refill_at: Option<u64>,
}

impl Default for Credit {
    fn default() -> Credit {
        Credit { balance: ALLOWANCE as i64, runs: 0, refill_at: None }
    }
}

impl Credit {
    pub fn begin_run(&mut self, watch: &Watch) {
        self.balance = self.balance.min(ALLOWANCE as i64);
        let max_steps = watch.must_prove_within();
        let halfway = max_steps.and_then(|max| u64::try_from(max).ok()).map_or(LONG_RUN, |max| max / 2);
        self.runs += 1;
        self.refill_at = (!self.is_first_run()).then_some(halfway.min(LONG_RUN));
    }

    pub fn is_first_run(&self) -> bool {
        self.runs == 1
    }

    /// Brings the credit back up to the allowance, as after a proof that has ended or sped up a run.
    pub fn restore(&mut self) {
        self.balance = self.balance.max(ALLOWANCE as i64);
    }

    pub fn covers(&self, cost: u64) -> bool {
        self.balance >= cost as i64
    }

    pub fn earn(&mut self, credit: u64) {
        self.balance = self.balance.saturating_add_unsigned(credit).min(MAX_CREDIT as i64);
    }

    pub fn spend(&mut self, cost: u64) {
        self.balance = self.balance.saturating_sub_unsigned(cost);
    }

    /// How much further a run that has done `work` can go before the refill.
    pub fn until_refill(&self, work: u64) -> u64 {
        self.refill_at.map_or(u64::MAX, |due| due.saturating_sub(work))
    }

    /// Returns whether it did refill.
    pub fn refill_if_due(&mut self, work: u64) -> bool {
        let is_due = self.refill_at.take_if(|due| work >= *due).is_some();
        if is_due {
            self.restore();
        }
        is_due
    }
}
