//! Finds the values that are used once, which can be written where they are used.
//!
//! A *run* is a stretch of instructions with the test of the `if` that follows, if one does.

use crate::ir::{Arithmetic, Expr, Op, Reg, Statement, Structured};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// The registers that some run reads before it assigns them. No other is live between runs.
pub struct Lasting(FixedBitSet);

/// Splits a body into stretches of instructions, each with the statement that ends it.
pub fn runs(body: &[Statement]) -> impl Iterator<Item = &[Statement]> {
    body.split_inclusive(|statement| !matches!(statement, Statement::Do(_)))
}

impl Lasting {
    pub fn of(program: &Structured) -> Lasting {
        let mut lasting = FixedBitSet::with_capacity(program.declarations.registers.len());
        lasting.insert(program.declarations.output.index());
        let mut bodies = vec![&program.body];
        while let Some(body) = bodies.pop() {
            for run in runs(body) {
                let mut assigned = FxHashSet::default();
                for statement in run {
                    lasting.extend(
                        reads(statement).into_iter().filter(|reg| !assigned.contains(reg)).map(Reg::index),
                    );
                    match statement {
                        Statement::Do(instruction) => assigned.extend(instruction.op.assigns()),
                        Statement::If { then, otherwise, .. } => bodies.extend([then, otherwise]),
                        Statement::While { test, body, .. } => {
                            lasting.extend(test.reads().map(Reg::index));
                            bodies.push(body);
                        }
                        Statement::Case { counter, arms, otherwise } => {
                            lasting.insert(counter.index());
                            bodies.extend(arms.iter().map(|arm| &arm.1).chain([otherwise]));
                        }
                        Statement::Switch { .. } => unreachable!("a program on nats has no symbols"),
                    }
                }
            }
        }
        Lasting(lasting)
    }

    /// For each statement of a run, whether it assigns a value that is read exactly once.
    pub fn single_uses(&self, run: &[Statement]) -> Vec<bool> {
        let at_end = |reg: Reg| if self.0.contains(reg.index()) { 2 } else { 0 };
        let mut uses: FxHashMap<Reg, usize> = FxHashMap::default();
        let mut is_single = vec![false; run.len()];
        for (statement, is_single) in run.iter().zip(&mut is_single).rev() {
            if let Statement::Do(instruction) = statement
                && let Some(target) = instruction.op.assigns()
            {
                *is_single = uses.insert(target, 0) == Some(1);
            }
            for reg in reads(statement) {
                *uses.entry(reg).or_insert(at_end(reg)) += 1;
            }
        }
        is_single
    }
}

/// Each register as often as the text names it. The guard against a divisor of 0 repeats operands.
fn reads(statement: &Statement) -> Vec<Reg> {
    match statement {
        Statement::Do(instruction) => {
            let repeated = match &instruction.op {
                Op::Assign(_, Expr::Arithmetic(Arithmetic::Divide, _, divisor)) => [None, divisor.as_reg()],
                Op::Assign(_, Expr::Arithmetic(Arithmetic::Remainder, left, divisor)) => {
                    [divisor.as_reg().and(left.as_reg()), divisor.as_reg()]
                }
                _ => [None, None],
            };
            instruction.op.reads().chain(repeated.into_iter().flatten()).collect()
        }
        Statement::If { test, .. } => test.reads().collect(),
        _ => Vec::new(),
    }
}
