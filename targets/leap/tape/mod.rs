//! Leaps for programs with one tape. `docs/leaps-tapes.md` explains the design.
//!
//! A run alternates between a *stretch*, in which the JIT or a simulator of blocks carries it on, and a
//! *trial*, which looks for a cycle and for a simulator that is faster. Stretches grow faster than trials,
//! so a run in which nothing is found loses little. Effort is counted in units of work and not in time,
//! so a run always ends in the same way.

mod affine;
mod cycle;
mod history;
mod macro_machine;
mod multiplier;
mod proof;
mod race;
mod rule;
mod run_tape;
mod simulator;
mod table;
#[cfg(test)]
mod tests;

use crate::ir::{Exit, Program};
use crate::targets::engine::{Ending, Outcome, POLL_EVERY, Watch};
use crate::targets::interp::{self, State};
use crate::targets::jit::{Jit, Pause};
use crate::value::{Kind, Nat};
use race::Finish;
use simulator::{Simulator, Stop};
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;
use table::{Configuration, Table};

/// The steps that the JIT takes in the time of one unit of a simulator's work.
const JIT_PACE: usize = 48;

/// The work of the first trial, and of the longest.
const FIRST_TRIAL: usize = 1 << 13;
const LONGEST_TRIAL: usize = 1 << 20;

/// The JIT's steps before the first trial. Each stretch is 8 times the last, up to 200 trials' worth.
const FIRST_STRETCH: usize = 1 << 13;
const MAX_STRETCH_IN_TRIALS: usize = 200;

/// A simulator's stretch takes as long as the JIT's, but at least this many trials.
const MIN_LEAD_IN_TRIALS: usize = 12;

/// A simulator that has learnt more macro steps than this gives way, which frees their memory.
const MAX_KNOWN_STEPS: usize = 1 << 18;

const FIRST_RUN_ALARM: usize = 1 << 10;

/// The work between two looks at the clock.
const SLICE: usize = 1 << 12;

/// Whether the program has one tape, and uses nothing else.
pub fn applies(program: &Program) -> bool {
    matches!(&program.declarations.registers[..], [only] if only.kind == Kind::Tape)
        && program.blocks().all(|(_, block)| !matches!(block.exit, Exit::Branch { .. }))
}

/// Takes the run that `jit` holds to its end.
pub fn finish(jit: &mut Jit, program: &Program, watch: &Watch) -> Outcome {
    let (table, next_poll) = (Table::new(program), Instant::now() + POLL_EVERY);
    let mut driver = Driver {
        jit,
        table,
        watch,
        next_poll,
        leader: None,
        snapshot: None,
        trials: 0,
        trial_work: FIRST_TRIAL,
        stretch: FIRST_STRETCH,
        run_alarm: FIRST_RUN_ALARM,
    };
    loop {
        if let Break(outcome) = driver.lap() {
            return outcome;
        }
    }
}

struct Driver<'a> {
    jit: &'a mut Jit,
    table: Table<'a>,
    watch: &'a Watch<'a>,
    next_poll: Instant,
    /// The simulator that carries the run, unless the JIT does.
    leader: Option<Simulator>,
    /// The latest point of the run at which its tape was short enough to start a trial from.
    snapshot: Option<Configuration>,
    trials: usize,
    trial_work: usize,
    /// The steps of the JIT's next stretch.
    stretch: usize,
    /// More runs than this on the leader's tape end its stretch, as its blocks may have ceased to fit.
    run_alarm: usize,
}

impl Driver<'_> {
    fn lap(&mut self) -> ControlFlow<Outcome> {
        match self.leader.take() {
            Some(leader) => self.lead(leader)?,
            None => self.run_jit()?,
        }
        self.trial()?;
        self.stretch = (8 * self.stretch).min(MAX_STRETCH_IN_TRIALS * JIT_PACE * self.trial_work);
        self.trial_work = LONGEST_TRIAL.min(2 * self.trial_work);
        self.trials += 1;
        Continue(())
    }

    /// The longest tape whose copies take a small share of a lap.
    fn max_snapshot_len(&self) -> usize {
        (8 * self.trial_work).max(self.stretch / 1024).min(self.watch.max_value_bytes() / 4)
    }

    fn run_jit(&mut self) -> ControlFlow<Outcome> {
        let (program, slice) = (self.table.program, self.stretch.min(SLICE * JIT_PACE));
        for _ in 0..self.stretch / slice {
            let ending = match self.jit.run(program, self.watch, slice) {
                Pause::Ended(ending) => Some(ending),
                _ => self.watch.poll_when_due(&mut self.next_poll, self.jit.steps()).map(Ending::Limit),
            };
            if let Some(ending) = ending {
                return Break(Outcome::of(program, self.jit.state(program, |_| true), ending));
            }
        }
        let now = Configuration::from(self.jit.state(program, |_| true));
        self.snapshot = (now.tape.cells().len() <= self.max_snapshot_len()).then_some(now);
        Continue(())
    }

    /// Runs a simulator for a stretch, and leaves it in the lead if it was faster than the JIT.
    fn lead(&mut self, mut leader: Simulator) -> ControlFlow<Outcome> {
        let program = self.table.program;
        let (steps, work) = (leader.steps().clone(), leader.work);
        while leader.work - work < (MIN_LEAD_IN_TRIALS * self.trial_work).max(self.stretch / JIT_PACE) {
            let stop = leader.advance(&mut self.table, SLICE).err();
            if let Some(stop) = stop
                .or_else(|| self.watch.poll_when_due(&mut self.next_poll, leader.steps()).map(Stop::Limit))
            {
                return Break(leader.outcome(stop, program, self.watch));
            }
            if leader.run_count() > self.run_alarm {
                self.run_alarm = 2 * leader.run_count();
                break;
            }
        }
        let pace = (leader.steps() - steps) / (leader.work - work);
        if (pace < Nat::from(JIT_PACE) || leader.machine.known_steps() > MAX_KNOWN_STEPS)
            && let Some(now) = leader.configuration(self.stretch.min(self.watch.max_value_bytes() / 4))
        {
            drop(leader);
            self.hand_to_jit(now.into())?;
            return self.run_jit();
        }
        self.snapshot = leader.configuration(self.max_snapshot_len()).or(self.snapshot.take());
        self.leader = Some(leader);
        Continue(())
    }

    fn hand_to_jit(&mut self, mut state: State) -> ControlFlow<Outcome> {
        let program = self.table.program;
        if let Some(ending) = interp::finish_block(program, &mut state, self.watch) {
            return Break(Outcome::of(program, state, ending));
        }
        self.jit.load(state);
        Continue(())
    }

    fn trial(&mut self) -> ControlFlow<Outcome> {
        let Some(start) = &self.snapshot else { return Continue(()) };
        let (program, work) = (self.table.program, self.trial_work);
        if let Some(cycle) = cycle::find(&mut self.table, start, work, self.watch.steps_left(&start.steps)) {
            return Break(cycle.outcome(program, self.watch));
        }
        let had_leader = self.leader.is_some();
        let entrants = race::entrants(start, self.leader.take(), self.trials, work, self.watch);
        match race::run(&mut self.table, entrants, work) {
            Some(Finish::Stopped(simulator, stop)) => {
                return Break(simulator.outcome(stop, program, self.watch));
            }
            Some(Finish::Winner(winner, pace)) if had_leader || pace >= Nat::from(JIT_PACE) => {
                self.leader = Some(winner);
            }
            Some(Finish::Winner(..)) | None => {}
        }
        Continue(())
    }
}
