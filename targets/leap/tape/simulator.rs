//! Runs a macro machine on a tape of runs, by single steps, chain steps and proved rules.

use super::check::Checker;
use super::history::History;
use super::macro_machine::{Block, MacroMachine, MacroState, StateId};
use super::multiplier::Multiplier;
use super::proof::Prover;
use super::regroup::{Blocks, Regrouped};
use super::rule::{Effect, Reach, Rule, Rules};
use super::run_tape::{RunTape, SIDES};
use super::step_count::StepCount;
use super::table::{Configuration, Table};
use crate::ir::Program;
use crate::targets::engine::{Divergence, Ending, Limit, Method, Outcome, State, Watch};
use crate::targets::interp;
use crate::value::symbolic::{Integer, Undecided};
use crate::value::{Direction, Inscription, Nat, Run, Symbol, Tally, Tape, Value};
use dashu_base::BitTest;
use dashu_int::IBig;
use std::borrow::Cow;

/// Why a simulator goes no further.
pub enum Stop {
    /// The run ends, or reaches the step limit, within the next macro step.
    InWindow,
    /// Only where [`Watch::may_prove`].
    Diverges(Divergence),
    Limit(Limit),
}

impl From<Undecided> for Stop {
    fn from(question: Undecided) -> Stop {
        Stop::Limit(Limit::Undecided(question))
    }
}

/// A term of a symbolic number is about as much work as a written number of this many bits.
const BITS_PER_TERM: usize = 2048;

/// Under a step limit, its counts and its steps are always written.
pub struct Simulator {
    pub machine: MacroMachine,
    pub rules: Rules,
    multiplier: Multiplier,
    history: History,
    state: StateId,
    tape: RunTape,
    steps: StepCount,
    steps_left: Option<IBig>,
    may_prove: bool,
    /// The effort so far, in units of about one macro step on small counts.
    pub work: usize,
    /// Whether it started after the first trial. Where its blocks lie then depends on where the JIT happened to
    /// pause, which should not show in how its result is printed.
    pub started_late: bool,
}

impl Simulator {
    /// `None` if the tape has more than `max_runs` runs of such blocks.
    pub fn new(
        start: &Configuration,
        block_size: usize,
        max_runs: usize,
        watch: &Watch,
    ) -> Option<Simulator> {
        let mut machine = MacroMachine::new(block_size);
        let mut tape = RunTape::default();
        let cells = start.tape.cells();
        let head = start.tape.head();
        let (left, right) = cells.split_at(head);
        let (left, behind) = left.split_at(head.saturating_sub(block_size));
        let mut name = |side, cells: &[Symbol]| {
            let mut block = vec![Symbol::BLANK; block_size];
            let start = if side == Direction::Left { block_size - cells.len() } else { 0 };
            block[start..start + cells.len()].copy_from_slice(cells);
            machine.block(&block)
        };
        let behind = name(Direction::Left, behind);
        let left = left.rchunks(block_size).rev().map(|cells| (Direction::Left, cells));
        let right = right.chunks(block_size).rev().map(|cells| (Direction::Right, cells));
        let mut blocks = left.chain(right).peekable();
        while let Some(block @ (side, cells)) = blocks.next() {
            let count = 1 + std::iter::from_fn(|| blocks.next_if_eq(&block)).count();
            tape.push(side, name(side, cells), count.into());
            if tape.run_count() > max_runs {
                return None;
            }
        }
        let place = start.place;
        let head = block_size as u32;
        let state = machine.state_id(MacroState { place, behind, facing: Direction::Right, head });
        let steps_left = watch.max_steps().map(|max| (max - &start.steps).into());
        Some(Simulator::starting(
            machine,
            state,
            tape,
            StepCount::new(start.steps.clone()),
            steps_left,
            watch.may_prove(),
        ))
    }

    /// The same run on the blocks that `regroup` makes of these.
    pub fn regrouped(&self, regroup: impl FnOnce(Blocks) -> Option<Regrouped>) -> Option<Simulator> {
        let Regrouped { machine, state, tape } =
            regroup(Blocks { machine: &self.machine, state: self.state, tape: &self.tape })?;
        let steps = self.steps.clone();
        let new = Simulator::starting(machine, state, tape, steps, self.steps_left.clone(), self.may_prove);
        Some(Simulator { started_late: self.started_late, ..new })
    }

    fn starting(
        machine: MacroMachine,
        state: StateId,
        tape: RunTape,
        steps: StepCount,
        steps_left: Option<IBig>,
        may_prove: bool,
    ) -> Simulator {
        let rules = Rules::default();
        let multiplier = Multiplier::default();
        let history = History::new();
        Simulator {
            machine,
            rules,
            multiplier,
            history,
            state,
            tape,
            steps,
            steps_left,
            may_prove,
            work: 0,
            started_late: false,
        }
    }

    pub fn run_count(&self) -> usize {
        self.tape.run_count()
    }

    /// The steps that are written. Symbolic ones may come on top.
    pub fn steps(&self) -> &Nat {
        self.steps.written()
    }

    pub fn step_count(&self) -> &StepCount {
        &self.steps
    }

    /// The steps per unit of work since it had these. With symbolic steps, more than any other way can reach.
    pub fn pace_since(&self, steps: &Nat, work: usize) -> Nat {
        if self.steps.is_symbolic() { u64::MAX.into() } else { (self.steps() - steps) / (self.work - work) }
    }

    /// Goes on for about this much work.
    pub fn advance(&mut self, table: &mut Table, work: usize, watch: &Watch) -> Result<(), Stop> {
        let progress = self.advance_until(table, self.work + work, watch);
        self.steps.settle();
        progress
    }

    fn advance_until(&mut self, table: &mut Table, end: usize, watch: &Watch) -> Result<(), Stop> {
        while self.work < end {
            self.work += 1;
            // Units of work say little about the time that a remainder of a tower takes.
            if self.steps.is_symbolic()
                && let Some(limit) = watch.poll_when_due(self.steps())
            {
                return Err(Stop::Limit(limit));
            }
            let ahead = self.tape.nearest_block(self.state.facing);
            if self.follow_rule(table, ahead)? {
                continue;
            }
            let period = self.history.visit(self.tape.shape(self.state.number.into()));
            if !period.is_some_and(|period| self.prove_rule(table, ahead, period)) {
                self.step(table, ahead)?;
            }
        }
        Ok(())
    }

    fn prove_rule(&mut self, table: &mut Table, ahead: Block, period: usize) -> bool {
        let mut work = 0;
        let mut prover = Prover { table, machine: &mut self.machine, rules: &self.rules, work: &mut work };
        let rule = prover.prove(self.state, &self.tape, period);
        self.work += work;
        self.history.charge(work);
        rule.map(|rule| self.rules.add(self.state, ahead, rule)).is_some()
    }

    /// Takes as many rounds as it can of the first rule that applies.
    fn follow_rule(&mut self, table: &mut Table, ahead: Block) -> Result<bool, Stop> {
        for at in 0..self.rules.starting(self.state, ahead).len() {
            let rule = &self.rules.starting(self.state, ahead)[at];
            let run =
                |side, depth| self.tape.run(side, depth).map(|run| (run.block, Cow::Borrowed(&run.count)));
            let Some(values) = rule.bind(run)? else { continue };
            self.work += 4;
            let rounds = match (rule.reach(&values)?, &self.steps_left) {
                (None, _) => continue,
                (Some(Reach::Until { rounds, .. }), _) => rounds,
                (Some(Reach::Once), _) => Integer::ONE,
                (Some(Reach::ForEver), Some(left)) if !self.may_prove => (left + 1u8).into(),
                (Some(Reach::ForEver), _) => {
                    if !(Checker { table, machine: &mut self.machine })
                        .accepts_endless(rule, self.state, &values)
                    {
                        debug_assert!(false, "the checker rejects a rule that was proved");
                        continue;
                    }
                    return Err(Stop::Diverges(why_endless(rule)));
                }
            };
            if self.take_rounds(&rule.clone(), &values, rounds)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes these rounds, or as many as the limit allows. Returns whether that was any.
    fn take_rounds(
        &mut self,
        rule: &Rule,
        values: &[Integer],
        mut rounds: Integer,
    ) -> Result<bool, Undecided> {
        let mut steps =
            self.steps.is_exact().then(|| rule.steps(values, &rounds, &mut self.multiplier).ok()).flatten();
        if let Some(left) = &self.steps_left {
            let limit = Integer::from(left.clone());
            if !steps.as_ref().is_some_and(|steps| steps.compare(&limit).is_ok_and(|order| order.is_le())) {
                rounds = rule.rounds_within(values, left, rounds.write_out()?).into();
                steps = Some(rule.steps(values, &rounds, &mut self.multiplier)?);
            }
            steps = steps.map(written).transpose()?;
        }
        self.work += rule.weight * (4 + steps.as_ref().map_or(BITS_PER_TERM, bits_of_work) / 256);
        if rounds.is_zero() {
            return Ok(false);
        }
        self.change_counts(rule, values, &rounds)?;
        match steps {
            Some(steps) => self.spend(&steps),
            None => self.steps.add_estimate(rule.step_bounds(values, &rounds)),
        }
        Ok(true)
    }

    /// If this fails, it has changed nothing.
    fn change_counts(&mut self, rule: &Rule, values: &[Integer], rounds: &Integer) -> Result<(), Undecided> {
        if let Effect::Adds(changes) = &rule.effect
            && values.iter().chain([rounds]).all(|value| value.as_written().is_some())
        {
            for (side, pattern) in SIDES.into_iter().zip(&rule.patterns) {
                self.tape.adjust(side, pattern.count_changes(changes), |count, change| {
                    count.add_multiple(rounds, &change)
                });
            }
            return Ok(());
        }
        let mut values = rule.after(values, rounds)?;
        if self.steps_left.is_some() {
            values = values.into_iter().map(written).collect::<Result<_, _>>()?;
        }
        let [left, right] = &rule.patterns;
        for (side, counts) in SIDES.into_iter().zip([left.counts(&values)?, right.counts(&values)?]) {
            self.tape.adjust(side, counts.into_iter(), |count, new| *count = new);
        }
        Ok(())
    }

    /// One macro step, or as many as cross the run ahead.
    fn step(&mut self, table: &mut Table, ahead: Block) -> Result<(), Stop> {
        let facing = self.state.facing;
        let step = self.machine.step(table, self.state, ahead, &mut self.work).ok_or(Stop::InWindow)?;
        let (count, steps) = if step.chains(self.state) {
            self.cross(step.cost)?
        } else {
            let steps = Integer::from(step.cost);
            if !self.allows(&steps) {
                return Err(Stop::InWindow);
            }
            self.tape.take(facing, &Integer::ONE);
            (Integer::ONE, steps)
        };
        self.tape.push(step.onto, step.write, count);
        self.state = step.next;
        self.spend(&steps);
        Ok(())
    }

    /// Takes as much of the run ahead as the limit allows at `cost` a block. Returns the blocks, and the steps that
    /// are yet to be counted.
    fn cross(&mut self, cost: u64) -> Result<(Integer, Integer), Stop> {
        /// A longer number needs an allocation for its product.
        const MAX_QUICK_BITS: usize = 128;
        let facing = self.state.facing;
        if self.steps_left.is_none()
            && let Some(blocks) = self.tape.run(facing, 0).and_then(|run| run.count.as_written())
            && blocks.bit_len() > MAX_QUICK_BITS
        {
            self.work += blocks.bit_len() / 2048;
            self.steps.add_crossing(blocks, cost);
            return Ok((self.tape.pop(facing), Integer::ZERO));
        }
        let whole = self.tape.run(facing, 0).map(|run| run.count.scaled(&cost.into()));
        match (whole, &self.steps_left) {
            (Some(steps), _) if self.allows(&steps) => {
                self.work += bits_of_work(&steps) / 2048;
                Ok((self.tape.pop(facing), steps))
            }
            (whole, Some(left)) if whole.is_some() || !self.may_prove => {
                let count = Integer::from(if cost == 0 { IBig::ONE } else { left / cost });
                if count.is_zero() {
                    return Err(Stop::InWindow);
                }
                self.tape.take(facing, &count);
                let steps = count.scaled(&cost.into());
                Ok((count, steps))
            }
            _ => {
                let side = if facing == Direction::Left { "left" } else { "right" };
                let reason = format!("the head runs {side} into the blank tape for ever");
                Err(Stop::Diverges(Method::TranslatedCycle.because(reason)))
            }
        }
    }

    #[inline]
    fn allows(&self, steps: &Integer) -> bool {
        self.steps_left.as_ref().is_none_or(|left| under_limit(steps) <= left)
    }

    #[inline]
    fn spend(&mut self, steps: &Integer) {
        if let Some(left) = &mut self.steps_left {
            *left -= under_limit(steps);
        }
        self.steps.add(steps);
    }

    /// A run whose tape has shrunk again can go back to the JIT only with written steps.
    pub fn write_steps_out_if_short(&mut self) {
        if self.steps.is_symbolic() && self.fits(usize::MAX) {
            self.steps.write_out();
        }
    }

    /// Whether its tape has at most about so many cells.
    pub fn fits(&self, max_len: usize) -> bool {
        let mut runs = SIDES.iter().flat_map(|&side| self.tape.side(side));
        let blocks = runs.try_fold(0usize, |sum, run| sum.checked_add(run.count.as_usize()?));
        blocks.is_some_and(|blocks| blocks <= max_len / self.machine.block_size)
    }

    /// The run with its tape cell by cell, if that takes at most about `max_len` cells.
    pub fn configuration(&self, max_len: usize) -> Option<Configuration> {
        if !self.fits(max_len) || self.steps.is_symbolic() {
            return None;
        }
        let spell = |runs: Vec<Run>| -> Vec<Symbol> {
            let count = |run: &Run| run.count.as_usize().expect("the tape is short");
            runs.iter().map(|run| run.block.repeat(count(run))).collect::<Vec<_>>().concat()
        };
        let (left, Configuration { place, tape, steps }, right) = self.split();
        let left = spell(left);
        let cells = [&left, tape.cells(), &spell(right)].concat();
        Some(Configuration { place, tape: Tape::new(cells, left.len() + tape.head()), steps })
    }

    /// The run on its window alone, between the runs left and right of that, each from left to right.
    fn split(&self) -> (Vec<Run>, Configuration, Vec<Run>) {
        let [left, mut right] = SIDES.map(|side| {
            let runs = self
                .tape
                .side(side)
                .iter()
                .map(|run| Run { block: self.machine.cells(run.block).to_vec(), count: run.count.clone() });
            let mut runs: Vec<Run> = runs.collect();
            if let Some(nearest) = runs.last_mut().filter(|_| side == self.state.facing) {
                nearest.count -= &Integer::ONE;
            }
            runs
        });
        right.reverse();
        let MacroState { place, facing, head, .. } = self.machine.state(self.state);
        let tape = Tape::new(self.machine.window(self.state, self.tape.nearest_block(facing)), head as usize);
        (left, Configuration { place, tape, steps: self.steps().clone() }, right)
    }

    /// The interpreter takes the last steps, on the window.
    pub fn outcome(&self, stop: Stop, program: &Program, watch: &Watch) -> Outcome {
        let (left, window, right) = self.split();
        let mut state = State::from(window);
        let ending = match stop {
            Stop::InWindow => interp::finish(program, &mut state, watch),
            Stop::Diverges(divergence) => Ending::Diverges(divergence),
            Stop::Limit(limit) => Ending::Limit(limit),
        };
        let window = Configuration::from(state.clone()).tape;
        let steps = self.steps.tally(state.steps.clone());
        let mut outcome = Outcome { steps, ..Outcome::of(program, state, ending) };
        let outside: Integer = left.iter().chain(&right).map(Run::nonblank).sum();
        outcome.nonblank = Some(Tally::of(&(outside + &window.nonblank().into())));
        if let Some(result) = &mut outcome.result {
            let place = program.declarations.convention.result;
            let cells = Inscription::result_between(left, &window, right, place);
            *result = Value::Tape(if self.started_late { cells.aligned() } else { cells });
        }
        outcome
    }
}

fn why_endless(rule: &Rule) -> Divergence {
    match &rule.effect {
        Effect::Adds(changes) if changes.iter().all(IBig::is_zero) => {
            Method::Cycle.because("its configuration repeats")
        }
        Effect::Adds(_) => {
            Method::Rule.because("a proved rule, which lengthens runs on the tape, applies for ever")
        }
        Effect::Grows { .. } => {
            Method::Rule.because("a proved rule, which multiplies runs on the tape, applies for ever")
        }
    }
}

fn written(number: Integer) -> Result<Integer, Undecided> {
    if number.as_written().is_some() { Ok(number) } else { number.write_out().map(Integer::from) }
}

fn under_limit(steps: &Integer) -> &IBig {
    steps.as_written().expect("nothing is symbolic under a step limit")
}

fn bits_of_work(number: &Integer) -> usize {
    number.as_written().map_or(BITS_PER_TERM * number.term_count(), IBig::bit_len)
}
