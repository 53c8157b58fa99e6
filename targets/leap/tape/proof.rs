//! Proves a rule by running the macro machine with variables for the counts, until it is back in its state
//! with the same runs, each longer or shorter by a constant.
//!
//! The actual counts only choose the path. Whatever a choice relies on becomes a guard of the rule, and a
//! choice that no guard can express narrows the counts that the rule accepts, and starts the proof again.

use super::affine::Affine;
use super::macro_machine::{Block, MacroMachine, StateId};
use super::rule::{Cost, Count, InnerRounds, Pattern, Reach, Rule, Rules};
use super::run_tape::{RunTape, SIDES};
use super::table::Table;
use crate::value::Direction;
use dashu_base::{DivRem, Gcd};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::Rc;

/// The work of a macro step on expressions.
pub const STEP_WORK: usize = 6;

const MAX_ATTEMPTS: usize = 12;
const MAX_MODULUS: u32 = 12;
/// A rule for one exact count past this would hardly be used again.
const MAX_EXACT_COUNT: u32 = 64;
const MAX_WEIGHT: usize = 1 << 10;

/// A run of the tape at the start of the round: its side and its depth.
type Origin = (Direction, usize);

/// The modulus under which a run's count is fixed, where that is not the default. 0 fixes the count itself.
type Moduli = FxHashMap<Origin, u32>;

pub struct Prover<'a, 'p> {
    pub table: &'a mut Table<'p>,
    pub machine: &'a mut MacroMachine,
    pub rules: &'a Rules,
    pub work: &'a mut usize,
}

impl Prover<'_, '_> {
    /// A rule whose round starts here, where the tape had the same shape `period` macro steps ago.
    pub fn prove(&mut self, state: StateId, tape: &RunTape, period: usize) -> Option<Rule> {
        let mut moduli = Moduli::default();
        for _ in 0..MAX_ATTEMPTS {
            // It takes several periods for a count to come back to its residue.
            let length = period * moduli.values().fold(2, |most, &modulus| most.max(modulus as usize));
            match self.attempt(Round::new(tape, &mut moduli), state, length) {
                Ok(rule) => return (rule.weight <= MAX_WEIGHT).then_some(rule),
                Err(Failure::Narrowed) => {}
                Err(Failure::NoRule) => break,
            }
        }
        None
    }

    fn attempt(&mut self, mut round: Round, start: StateId, length: usize) -> Result<Rule, Failure> {
        let mut state = start;
        for _ in 0..length {
            *self.work += STEP_WORK;
            state = self.advance(&mut round, state)?;
            if state == start
                && round.has_cost
                && let Some(changes) = round.changes()
            {
                return Ok(Rule::new(round.patterns, changes, round.margins, round.cost));
            }
        }
        Err(Failure::NoRule)
    }

    fn advance(&mut self, round: &mut Round, state: StateId) -> Result<StateId, Failure> {
        let ahead = round.nearest(state.facing).map_or(Block::BLANK, |run| run.0);
        for rule in self.rules.starting(state, ahead) {
            if round.apply(rule)? {
                *self.work += 4 * STEP_WORK;
                return Ok(state);
            }
        }
        let step = self.machine.step(self.table, state, ahead, self.work).ok_or(Failure::NoRule)?;
        let count = if step.chains(state) {
            round.stacks[state.facing as usize].pop_front().ok_or(Failure::NoRule)?.1
        } else {
            round.take_one(state.facing)?
        };
        round.cost.direct.add(&count, &step.cost.into());
        round.has_cost |= step.cost > 0;
        round.push(step.onto, step.write, count);
        Ok(step.next)
    }
}

enum Failure {
    /// The moduli have changed, and another attempt may succeed.
    Narrowed,
    NoRule,
}

/// A round in progress. Runs of the actual tape are drawn into it when it first looks at them.
struct Round<'a> {
    tape: &'a RunTape,
    moduli: &'a mut Moduli,
    /// The runs drawn, as they were at the start.
    patterns: [Pattern; 2],
    /// What has become of them, from the head outwards. Under `margins`, every count is at least 1.
    stacks: [VecDeque<(Block, Affine)>; 2],
    /// The run and the actual value of each variable.
    origins: Vec<Origin>,
    values: Vec<IBig>,
    margins: Vec<Affine>,
    cost: Cost,
    has_cost: bool,
}

impl<'a> Round<'a> {
    fn new(tape: &'a RunTape, moduli: &'a mut Moduli) -> Round<'a> {
        let (patterns, stacks, origins, values, margins, cost) = Default::default();
        Round { tape, moduli, patterns, stacks, origins, values, margins, cost, has_cost: false }
    }

    /// Draws runs until a side has `len`, or the endless blank comes first.
    fn draw(&mut self, side: Direction, len: usize) {
        let pattern = &mut self.patterns[side as usize];
        let stack = &mut self.stacks[side as usize];
        while stack.len() < len {
            let depth = pattern.runs.len();
            let Some(run) = self.tape.run(side, depth) else {
                pattern.reaches_end = true;
                return;
            };
            let modulus = self.moduli.get(&(side, depth)).copied().unwrap_or(u32::from(!run.count.is_one()));
            let (count, expression) = if modulus == 0 {
                (Count::Exactly(run.count.clone()), Affine::constant(run.count.clone()))
            } else {
                let variable = self.values.len();
                let (value, constant) = (&run.count).div_rem(IBig::from(modulus));
                let residue = u32::try_from(&constant).expect("a count is positive");
                self.values.push(value);
                self.origins.push((side, depth));
                let terms = vec![(variable, modulus.into())];
                (Count::Any { variable, modulus, residue }, Affine { constant, terms })
            };
            pattern.runs.push((run.block, count));
            stack.push_back((run.block, expression));
        }
    }

    fn nearest(&mut self, side: Direction) -> Option<&mut (Block, Affine)> {
        self.draw(side, 1);
        self.stacks[side as usize].front_mut()
    }

    fn push(&mut self, side: Direction, block: Block, count: Affine) {
        match self.nearest(side) {
            Some(run) if run.0 == block => run.1.add(&count, &IBig::ONE),
            None if block == Block::BLANK => {}
            _ => self.stacks[side as usize].push_front((block, count)),
        }
    }

    fn take_one(&mut self, side: Direction) -> Result<Affine, Failure> {
        if let Some((block, count)) = self.stacks[side as usize].pop_front() {
            let rest = count.plus(-1);
            if !rest.value(&self.values).is_zero() {
                self.require(rest.clone().plus(-1));
                self.stacks[side as usize].push_front((block, rest));
            } else if !rest.is_constant() {
                return Err(self.fix(&rest));
            }
        }
        Ok(Affine::constant(1))
    }

    /// Makes it a guard that `margin`, which is not negative now, never is.
    fn require(&mut self, margin: Affine) {
        match self.margins.iter_mut().find(|known| known.terms == margin.terms) {
            Some(known) if margin.constant < known.constant => *known = margin,
            None if !margin.is_constant() => self.margins.push(margin),
            _ => {}
        }
    }

    /// Narrows the rule so that `expression` is a constant.
    fn fix(&mut self, expression: &Affine) -> Failure {
        for &(variable, _) in &expression.terms {
            if self.values[variable] > IBig::from(MAX_EXACT_COUNT) {
                return Failure::NoRule;
            }
            self.moduli.insert(self.origins[variable], 0);
        }
        Failure::Narrowed
    }

    /// Rounds down. If the quotient is not affine, narrows the rule so that it is.
    fn divide(&mut self, dividend: &Affine, divisor: &IBig) -> Result<Affine, Failure> {
        dividend.divided(divisor).ok_or_else(|| {
            for (variable, coefficient) in &dividend.terms {
                let modulus = self.moduli.entry(self.origins[*variable]).or_insert(1);
                match u32::try_from(divisor / IBig::from(divisor.gcd(coefficient)) * *modulus) {
                    Ok(finer) if finer <= MAX_MODULUS => *modulus = finer,
                    _ => return Failure::NoRule,
                }
            }
            Failure::Narrowed
        })
    }

    /// A run with its actual count, whether or not it has been drawn.
    fn actual_run(&self, side: Direction, depth: usize) -> Option<(Block, Cow<'a, IBig>)> {
        let stack = &self.stacks[side as usize];
        let drawn = self.patterns[side as usize].runs.len();
        match stack.get(depth) {
            Some((block, count)) => Some((*block, Cow::Owned(count.value(&self.values)))),
            None => self
                .tape
                .run(side, drawn + depth - stack.len())
                .map(|run| (run.block, Cow::Borrowed(&run.count))),
        }
    }

    /// Takes all the rounds of an inner rule, if it applies.
    fn apply(&mut self, rule: &Rc<Rule>) -> Result<bool, Failure> {
        let actual = rule.bind(|side, depth| self.actual_run(side, depth));
        let last_guard = match actual.and_then(|values| rule.reach(&values)) {
            Some(Reach::Until { guard, .. }) => guard,
            Some(Reach::ForEver) => return Err(Failure::NoRule),
            None => return Ok(false),
        };
        let mut values = vec![Affine::default(); rule.changes.len()];
        for (side, pattern) in SIDES.into_iter().zip(&rule.patterns) {
            self.draw(side, pattern.runs.len() + usize::from(pattern.reaches_end));
            for (depth, (_, wanted)) in pattern.runs.iter().enumerate() {
                let count = self.stacks[side as usize][depth].1.clone();
                match *wanted {
                    Count::Exactly(_) if count.is_constant() => {}
                    Count::Exactly(_) => return Err(self.fix(&count)),
                    Count::Any { variable, modulus, .. } => {
                        values[variable] = self.divide(&count, &modulus.into())?
                    }
                }
            }
        }
        let later_rounds = self.divide(&last_guard.margin.substituted(&values), &last_guard.loss)?;
        // A margin changes steadily, so it is enough to check the first round and the last.
        for guard in &rule.guards {
            let mut margin = guard.margin.substituted(&values);
            self.require(margin.clone());
            if guard.loss > IBig::ZERO {
                margin.add(&later_rounds, &-&guard.loss);
                self.require(margin);
            }
        }
        let rounds = later_rounds.plus(1);
        for side in SIDES {
            let runs = self.stacks[side as usize].iter_mut().zip(rule.count_changes(side));
            runs.for_each(|((_, count), change)| count.add(&rounds, &change));
        }
        self.cost.inner.push(InnerRounds { rule: rule.clone(), values, rounds });
        self.has_cost = true;
        Ok(true)
    }

    /// What has been added to each variable, if nothing else has changed.
    fn changes(&self) -> Option<Vec<IBig>> {
        let sides = || self.patterns.iter().zip(&self.stacks);
        if sides().any(|(pattern, stack)| pattern.runs.len() != stack.len()) {
            return None;
        }
        let mut changes = vec![IBig::ZERO; self.values.len()];
        for ((block, before), (block_now, now)) in
            sides().flat_map(|(pattern, stack)| pattern.runs.iter().zip(stack))
        {
            match *before {
                _ if block != block_now => return None,
                Count::Exactly(ref count) if now.is_constant() && now.constant == *count => {}
                Count::Any { variable, modulus, residue } if now.terms == [(variable, modulus.into())] => {
                    let (change, rest) = (&now.constant - residue).div_rem(IBig::from(modulus));
                    changes[variable] = rest.is_zero().then_some(change)?;
                }
                _ => return None,
            }
        }
        Some(changes)
    }
}
