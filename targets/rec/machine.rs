//! Kleene's normal form, for any program: a primitive recursive step function and one use of M.
//!
//! The state is a list of a label and the live registers. A *label* numbers a block where paths join, and one
//! step runs from a label to the next, reading and writing only the items that it needs. Label 0 means that
//! the program has halted, and a step leaves that state as it is. In outline:
//!
//! ```text
//! after(0, x)   = the state with label 1 and the input x
//! after(n+1, x) = step(after(n, x))
//! running(y, x) = the label of after(4^y, x)
//! main(x)       = the result in after(4^M(running)(x), x)
//! ```
//!
//! Each trial of M runs from the start again. Trying 1, 2, 3, … steps would take quadratic time, so it tries
//! the powers of `GROWTH`, which together take a constant times as long as the run itself.

use super::equations::{Equations, applied, variables_of};
use super::expression::Expression;
use crate::ir::{BlockId, Exit, Liveness, Program, Reg};
use crate::source::{Diagnostic, Span};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const GROWTH: usize = 4;

/// The items that hold the label and, at label 0, the result.
const LABEL: usize = 0;
const RESULT: usize = 1;

/// `order` is a postorder.
pub fn result(
    program: &Program,
    order: &[BlockId],
    equations: &mut Equations,
) -> Result<Expression, Diagnostic> {
    let mut machine = Machine::new(program, order, equations);
    let mut steps = Vec::new();
    for &block in order {
        let value = machine.block(block);
        match machine.labels.get(&block).copied() {
            Some(label) => steps.push((label, machine.step_from(label, value))),
            None => machine.values[block.index()] = value,
        }
        machine.equations.check_size()?;
    }
    steps.sort_by_key(|step| step.0);
    let mut steps: Vec<Expression> = steps.into_iter().map(|step| step.1).collect();
    if program.blocks().any(|(_, block)| matches!(block.exit, Exit::Diverge(_))) {
        steps.push(machine.equations.state.into());
    }
    Ok(machine.run(steps))
}

struct Machine<'p, 'r> {
    program: &'p Program,
    equations: &'p mut Equations<'r>,
    liveness: Liveness,
    /// Counted from 1, which is the entry.
    labels: FxHashMap<BlockId, usize>,
    /// The item of each register that is live at a label.
    items: FxHashMap<Reg, usize>,
    /// For each block, the label that its step starts from, and the registers assigned since then
    /// up to its exit.
    since: Vec<(usize, BTreeSet<Reg>)>,
    /// The next state, in terms of `state` and the registers on entry to each block.
    values: Vec<Expression>,
}

impl<'p, 'r> Machine<'p, 'r> {
    fn new(program: &'p Program, order: &[BlockId], equations: &'p mut Equations<'r>) -> Self {
        let liveness = Liveness::of(program);
        let is_join = |&block: &BlockId| block == program.entry() || program.predecessors(block).count() > 1;
        let joins = || program.blocks().map(|(id, _)| id).filter(is_join);
        let labels: FxHashMap<BlockId, usize> = joins().zip(1..).collect();
        let kept: BTreeSet<Reg> = joins().flat_map(|block| liveness.at_entry(block)).collect();
        let names = kept.iter().map(|&reg| equations.name_of(reg));
        let names: Vec<&str> = std::iter::once("label").chain(names).collect();
        let names = names.iter().enumerate().map(|(item, name)| format!("{item} {name}")).collect::<Vec<_>>();
        let legend: Vec<String> = names.chunks(8).map(|line| line.join(", ")).collect();
        equations.comment(&format!("The items of a state: {}.", legend.join(",\n--   ")));

        let mut since = vec![(0, BTreeSet::new()); program.block_count()];
        for &block in order.iter().rev() {
            let (label, mut assigned) = match (labels.get(&block), program.predecessors(block).next()) {
                (None, Some(before)) => since[before.index()].clone(),
                (label, _) => (label.copied().unwrap_or(1), BTreeSet::new()),
            };
            assigned.retain(|&reg| liveness.is_live_at(block, reg));
            assigned.extend(program[block].instructions.iter().map(|instruction| instruction.op.changes()));
            since[block.index()] = (label, assigned);
        }
        let values = vec![Expression::number(0); program.block_count()];
        Machine {
            program,
            equations,
            liveness,
            labels,
            items: kept.into_iter().zip(1..).collect(),
            since,
            values,
        }
    }

    fn block(&mut self, id: BlockId) -> Expression {
        let block = &self.program[id];
        self.equations.at(block.exit_span);
        let blank = Expression::number(0);
        let after = match &block.exit {
            Exit::Jump(next) => self.edge(id, *next),
            Exit::Branch { test, then, otherwise } => {
                let then = self.edge(id, *then);
                let otherwise = self.edge(id, *otherwise);
                self.equations.choose("cases", test.into(), then, otherwise)
            }
            Exit::Halt { .. } => {
                self.equations.updated(blank, vec![(RESULT, self.program.declarations.output.into())])
            }
            // To diverge, go to an extra label after the last, whose step changes nothing.
            Exit::Diverge(_) => {
                self.equations.updated(blank, vec![(LABEL, Expression::number(self.labels.len() + 1))])
            }
            Exit::Switch { .. } | Exit::Table { .. } => unreachable!("only tests of nats are left"),
        };
        self.equations.before_block(block, after)
    }

    fn edge(&mut self, from: BlockId, to: BlockId) -> Expression {
        let Some(&label) = self.labels.get(&to) else {
            return std::mem::replace(&mut self.values[to.index()], Expression::number(0));
        };
        let (start, assigned) = &self.since[from.index()];
        let moved = (label != *start).then(|| (LABEL, Expression::number(label)));
        let changed = assigned.iter().filter(|&&reg| self.liveness.is_live_at(to, reg));
        let items = moved.into_iter().chain(changed.map(|&reg| (self.items[&reg], reg.into()))).collect();
        self.equations.updated(self.equations.state.into(), items)
    }

    /// The step from a label, given its `value` in terms of the registers.
    fn step_from(&mut self, label: usize, value: Expression) -> Expression {
        let state = self.equations.state;
        let read = variables_of([&value], &[state]);
        let shares = read.iter().any(|&reg| value.occurrences(reg) > 1);
        let value = if shares { self.equations.named(&format!("from_{label}"), &value) } else { value };
        let value =
            value.substitute(&|reg| self.items.get(&reg).map(|&item| Expression::from(state).item(item)));
        Expression::call(&self.equations.function(&format!("step_{label}"), &[state], &value), [state.into()])
    }

    /// Chooses by binary search among `steps`, the first of which is for the label `first`.
    fn dispatch(&mut self, first: usize, mut steps: Vec<Expression>) -> Expression {
        if steps.len() == 1 {
            return steps.remove(0);
        }
        let upper = steps.split_off(steps.len() / 2);
        let middle = first + steps.len();
        let last = first + steps.len() + upper.len() - 1;
        let lower = self.dispatch(first, steps);
        let upper = self.dispatch(middle, upper);
        let below = Expression::call("lt", [self.equations.label.into(), Expression::number(middle)]);
        self.equations.choose(&format!("steps_{first}_to_{last}"), below, lower, upper)
    }

    /// The program's result, given the step from each label.
    fn run(&mut self, steps: Vec<Expression>) -> Expression {
        let turn = self.equations.counter;
        let state = self.equations.state;
        let label = self.equations.label;
        self.equations.at(Span::NONE);
        self.equations.comment(
            "One step, from any label. At label 0 the program has halted, with its result in item 1.",
        );
        let running = self.dispatch(1, steps);
        let step = self.equations.choose("unless_halted", label.into(), running, state.into());
        let step = self.equations.before(label, Expression::from(state).item(LABEL), step);
        let step = self.equations.function("step", &[state], &step);

        self.equations.comment("Run for longer and longer, until the program has halted.");
        let inputs = self.program.declarations.inputs.iter().copied();
        let inputs: Vec<Reg> =
            inputs.filter(|&reg| self.liveness.is_live_at(self.program.entry(), reg)).collect();
        let items = inputs.iter().map(|&reg| (self.items[&reg], reg.into()));
        let items = std::iter::once((LABEL, Expression::number(1))).chain(items).collect();
        let start = self.equations.updated(Expression::number(0), items);
        let after = self.equations.claim("after");
        self.equations.recursion(
            &after,
            &inputs,
            &start,
            &Expression::call(&step, [applied(&after, turn.into(), &inputs)]),
        );
        let after_power =
            |power| applied(&after, Expression::call("pow", [Expression::number(GROWTH), power]), &inputs);
        let parameters = [&[turn], &inputs[..]].concat();
        let running = self.equations.function("running", &parameters, &after_power(turn.into()).item(LABEL));
        after_power(Expression::call(&format!("M({running})"), inputs.iter().map(|&reg| reg.into())))
            .item(RESULT)
    }
}
