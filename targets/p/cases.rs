//! The statements that P can express, with a case over a counter turned into a binary search.

use crate::ir::{self, Comparison, Expr, Op, Operand, Reg, Test};
use crate::source::Span;
use crate::value::Nat;

#[derive(Clone)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
}

#[derive(Clone)]
pub enum Action {
    Assign(Reg, Expr),
    If(Test, Vec<Statement>, Vec<Statement>),
    While(Test, Vec<Statement>),
}

pub fn to_conditionals(body: Vec<ir::Statement>) -> Vec<Statement> {
    let mut statements = Vec::with_capacity(body.len());
    for statement in body {
        let (action, span) = match statement {
            ir::Statement::Do(ir::Instruction { op: Op::Assign(target, expr), span, .. }) => {
                (Action::Assign(target, expr), span)
            }
            ir::Statement::If { test, then, otherwise, span } => {
                (Action::If(test, to_conditionals(then), to_conditionals(otherwise)), span)
            }
            ir::Statement::While { test, body, span } => (Action::While(test, to_conditionals(body)), span),
            ir::Statement::Case { counter, arms, otherwise } => {
                let arms = arms.into_iter().map(|(value, arm)| (value.nat().clone(), to_conditionals(arm)));
                statements.extend(search(counter, ranges(arms.collect(), to_conditionals(otherwise))));
                continue;
            }
            ir::Statement::Do(_) | ir::Statement::Switch { .. } => unreachable!("the program has only nats"),
        };
        statements.push(Statement { action, span });
    }
    statements
}

/// A body for the values from this one up to the start of the next range.
type Range = (Nat, Vec<Statement>);

fn ranges(mut arms: Vec<Range>, otherwise: Vec<Statement>) -> Vec<Range> {
    arms.sort_by(|left, right| left.0.cmp(&right.0));
    let mut ranges = Vec::new();
    let mut next = Nat::ZERO;
    for (value, arm) in arms {
        if next < value {
            ranges.push((next, otherwise.clone()));
        }
        next = &value + 1u8;
        ranges.push((value, arm));
    }
    ranges.push((next, otherwise));
    ranges
}

fn search(counter: Reg, mut low: Vec<Range>) -> Vec<Statement> {
    if low.len() == 1 {
        return low.remove(0).1;
    }
    let high = low.split_off(low.len() / 2);
    let test = Test::Compare(Comparison::Less, counter.into(), Operand::nat(high[0].0.clone()));
    vec![Statement {
        action: Action::If(test, search(counter, low), search(counter, high)),
        span: Span::NONE,
    }]
}
