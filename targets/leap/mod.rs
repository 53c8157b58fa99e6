//! Leaps. `tape` drives programs with one tape. For all others, this file shares a run between the JIT and the
//! searches for short cuts, so that a search in vain costs little.
//! Work is measured in steps of machine code, so a run is shared out the same way on every computer.

mod counter;
mod repetition;
pub mod tape;
#[cfg(test)]
mod tests;

use super::engine::{Ending, STRETCH, Watch};
use super::jit::Jit;
use crate::ir::{BlockId, Liveness, Program};
use crate::value::Kind;
use counter::Counters;
use repetition::Budget;
use std::cell::OnceCell;
use std::time::{Duration, Instant};

/// How long the run is watched at its start, and at most after a long leap.
const PATIENCE: u64 = 1 << 19;

/// The patience of the shortest look between stretches. Every other look has twice as much, every
/// fourth four times, and so on up to [`MAX_DOUBLINGS`], so that long periods are found too.
const GLANCE: u64 = 1 << 13;
const MAX_DOUBLINGS: u32 = 10;

/// The most stretches between two looks.
const MAX_INTERVAL: u32 = 32;

/// Looks and proofs are paid for by what leaps save, and by one part in this many of the JIT's work.
const SHARE: i64 = 64;
const MAX_FUNDS: i64 = 1 << 28;

/// The work for each block that a search for a repetition interprets, and each word that it copies.
const WORK_PER_BLOCK_AHEAD: u64 = 1 << 14;
const WORK_PER_WORD_COPIED: u64 = 1 << 10;

/// What has been learnt about one program.
#[derive(Default)]
pub struct Leaps {
    counters: Counters,
    liveness: OnceCell<Liveness>,
}

/// A run in the JIT, at the start of a block.
struct Run<'run> {
    jit: &'run mut Jit,
    program: &'run Program,
    watch: &'run Watch<'run>,
    liveness: &'run OnceCell<Liveness>,
    /// The first block of the loop that was proved endless. The run itself may be in a loop inside it.
    endless_loop: Option<BlockId>,
}

impl Run<'_> {
    fn liveness(&self) -> &Liveness {
        self.liveness.get_or_init(|| Liveness::of(self.program))
    }
}

/// Steers one run.
pub struct Pilot<'run> {
    program: &'run Program,
    liveness: &'run OnceCell<Liveness>,
    counters: &'run mut Counters,
    has_counters: bool,
    /// The run is watched until this is used up.
    patience: u64,
    /// What a long leap renews the patience to. It grows while such leaps follow each other in one look,
    /// and shrinks when they do not, so that ordinary code between them soon goes back to the JIT.
    renewal: u64,
    has_leapt: bool,
    funds: i64,
    looks: u64,
    /// The stretches between two looks, which double while no look pays, and those since the last.
    interval: u32,
    waited: u32,
    started: Instant,
    /// All work so far, and how much it will be at the next search for a repetition.
    work: u64,
    next_search: u64,
    /// As in [`Run`].
    pub endless_loop: Option<BlockId>,
}

impl<'run> Pilot<'run> {
    /// `leaps` is about `program`.
    pub fn new(leaps: &'run mut Leaps, program: &'run Program) -> Pilot<'run> {
        let has_counters = program.declarations.has(Kind::Nat) || program.declarations.has(Kind::Tree);
        leaps.counters.lose_track();
        Pilot {
            program,
            liveness: &leaps.liveness,
            counters: &mut leaps.counters,
            has_counters,
            patience: if has_counters { PATIENCE } else { 0 },
            renewal: PATIENCE,
            has_leapt: false,
            funds: 2 * PATIENCE as i64,
            looks: 0,
            interval: 1,
            waited: 0,
            started: Instant::now(),
            work: 0,
            next_search: 8 * STRETCH as u64,
            endless_loop: None,
        }
    }

    /// Goes on for about a millisecond at most. Of the limits, it watches only that on steps.
    pub fn advance(&mut self, jit: &mut Jit, watch: &Watch) -> Result<(), Ending> {
        let run = &mut Run { jit, program: self.program, watch, liveness: self.liveness, endless_loop: None };
        self.steer(run).inspect_err(|_| self.endless_loop = run.endless_loop)
    }

    fn steer(&mut self, run: &mut Run) -> Result<(), Ending> {
        if self.work >= self.next_search {
            self.next_search = self.work.saturating_mul(2);
            self.search_for_repetition(run)?;
        }
        if self.patience > 0 { self.look(run) } else { self.stretch(run) }
    }

    fn look(&mut self, run: &mut Run) -> Result<(), Ending> {
        let end = self.work + PATIENCE;
        while self.patience > 0 && self.work < end {
            let account = self.counters.advance(run, self.funds > 0)?;
            let (saving, cost) = (account.saving.min(MAX_FUNDS as u64), account.watching + account.proving);
            if saving >= PATIENCE {
                self.interval = 1;
                if std::mem::replace(&mut self.has_leapt, true) {
                    self.renewal = PATIENCE.min(2 * self.renewal);
                }
            }
            self.patience = (self.patience + saving).min(self.renewal.max(self.patience));
            self.patience = self.patience.saturating_sub(account.watching);
            self.funds = (self.funds + saving as i64 - cost as i64).min(MAX_FUNDS);
            self.work += cost;
        }
        if self.patience == 0 && std::mem::take(&mut self.has_leapt) {
            self.renewal = (self.renewal / 2).max(4 * GLANCE);
        }
        Ok(())
    }

    fn stretch(&mut self, run: &mut Run) -> Result<(), Ending> {
        run.jit.run(run.program, run.watch, STRETCH).unless_ended()?;
        self.work += STRETCH as u64;
        self.funds = (self.funds + STRETCH as i64 / SHARE).min(MAX_FUNDS);
        self.waited = self.waited.saturating_add(1);
        let patience = GLANCE << (self.looks + 1).trailing_zeros().min(MAX_DOUBLINGS);
        if self.has_counters && self.waited >= self.interval && self.funds >= patience.min(PATIENCE) as i64 {
            (self.patience, self.looks) = (patience, self.looks + 1);
            (self.waited, self.interval) = (0, MAX_INTERVAL.min(2 * self.interval));
            self.counters.lose_track();
        }
        Ok(())
    }

    fn search_for_repetition(&mut self, run: &mut Run) -> Result<(), Ending> {
        /// What a word of the JIT's data may take up as the interpreter's, with its checkpoint.
        const BYTES_PER_WORD: usize = 64;
        let budget = Budget {
            blocks: self.work / WORK_PER_BLOCK_AHEAD,
            words: (run.watch.max_value_bytes() / BYTES_PER_WORD)
                .min((self.work / WORK_PER_WORD_COPIED) as usize),
            deadline: Instant::now() + (self.started.elapsed() / 32).max(Duration::from_millis(1)),
        };
        repetition::skip_repeats(run, &budget)
    }
}
