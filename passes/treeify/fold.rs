//! Folds values that are used once into the expression that uses them.
//!
//! `T := e` moves into the statement right after it if that reads T once and nothing later reads the same
//! value. Since it passes no other statement on the way, the variables of `e` still hold the same values:
//!
//! ```text
//! A := hd X;  B := tl X;  Y := cons B A      becomes      Y := cons (tl X) (hd X)
//! ```
//!
//! Bodies are walked backwards, along with the live variables. So the last statement absorbs `B`, and then
//! `A`, which has become its neighbour.

use super::live::Live;
use super::{Body, Command, Operator, Statement, Term};
use crate::ir::{Arithmetic, Operand, Reg};

/// What a target's expressions allow.
#[derive(Clone, Copy)]
pub struct Folding {
    /// The most operators in one term.
    pub max_operators: usize,
    /// Whether the test of a loop may absorb the code that computes it.
    pub into_loop_tests: bool,
    /// Whether `a / b` is written `b ? a / b : 0`, and `a % b` as `b ? a % b : a`, which repeats operands.
    pub guards_division: bool,
}

/// Only `result` is live at the end of `body`.
pub fn fold(body: &mut Body, result: Reg, folding: Folding) {
    let mut live = Live::default();
    live.insert(result);
    folding.body(body, &mut live);
}

impl Folding {
    /// Turns `live` from the variables live after `body` into those live before it.
    fn body(self, body: &mut Body, live: &mut Live) {
        let mut earlier = std::mem::take(body);
        while let Some(mut statement) = earlier.pop() {
            match &mut statement.kind {
                Command::Assign(target, value) => {
                    live.remove(target);
                    self.absorb(&mut [value], &mut earlier, live);
                }
                Command::Store { address, value, .. } => {
                    self.absorb(&mut [address, value], &mut earlier, live)
                }
                Command::While { test, body } => self.while_loop(test, body, &mut earlier, live),
                Command::If { test, then, otherwise } => {
                    live.alternatives([then, otherwise], |body, live| self.body(body, live));
                    self.absorb(&mut [test], &mut earlier, live);
                }
                Command::Case { subject, arms, otherwise } => {
                    let bodies = arms.iter_mut().map(|arm| &mut arm.body);
                    live.alternatives(bodies.chain([otherwise]), |body, live| self.body(body, live));
                    self.absorb(&mut [subject], &mut earlier, live);
                }
            }
            body.push(statement);
        }
        body.reverse();
    }

    /// Moves what it can from the end of `earlier` into the terms of one statement, and then marks what
    /// they read as live.
    fn absorb(self, terms: &mut [&mut Term], earlier: &mut Body, live: &mut Live) {
        while let Some(Statement { kind: Command::Assign(temporary, value), .. }) = earlier.last_mut()
            && !live.contains(temporary)
            && terms.iter().map(|term| term.operators()).sum::<usize>() + value.operators()
                <= self.max_operators
            && terms.iter().map(|term| self.times_written(term, *temporary)).sum::<usize>() == 1
        {
            terms.iter_mut().for_each(|term| substitute(term, *temporary, value));
            earlier.pop();
        }
        terms.iter().for_each(|term| mark_read(term, live));
    }

    /// `T := e; while T do …; T := e end` becomes `while e do … end` if only the test reads T.
    fn while_loop(self, test: &mut Term, body: &mut Body, earlier: &mut Body, live: &mut Live) {
        let tested = test.as_variable().filter(|tested| self.into_loop_tests && !live.contains(tested));
        mark_read(test, live);
        live.optional(|live| step_back(body, live));
        // T is live at the end of the body. If walking the body changes that, the body never reads the old T.
        let changed_by_body = live.trying(|live| self.body(body, live));
        if let Some(tested) = tested.filter(|tested| changed_by_body.contains(tested))
            && let Some(Statement { kind: Command::Assign(target, again), .. }) = body.last()
            && *target == tested
            && let Some(taken) = self.computes(earlier, tested, again, live)
        {
            *test = again.clone();
            body.pop();
            earlier.truncate(earlier.len() - taken);
            live.remove(&tested);
            mark_read(test, live);
        }
    }

    /// How many statements at the end of `statements` fold into `tested := wanted`, if some do.
    fn computes(self, statements: &[Statement], tested: Reg, wanted: &Term, live: &Live) -> Option<usize> {
        let mut term = Term::variable(tested);
        for (statement, taken) in statements.iter().rev().zip(1..) {
            let Command::Assign(temporary, value) = &statement.kind else { break };
            let is_dead = *temporary == tested || !live.contains(temporary);
            if !is_dead || self.times_written(&term, *temporary) != 1 {
                break;
            }
            substitute(&mut term, *temporary, value);
            if term == *wanted {
                return Some(taken);
            } else if term.operators() > wanted.operators() {
                break;
            }
        }
        None
    }

    /// How often the text of `term` names `variable`.
    fn times_written(self, term: &Term, variable: Reg) -> usize {
        let Term::Node(operator, operands) = term else {
            return usize::from(term.as_variable() == Some(variable));
        };
        let is_guarded =
            self.guards_division && !matches!(operands.last(), Some(Term::Leaf(Operand::Const(_))));
        let copies = match operator {
            Operator::Arithmetic(Arithmetic::Divide) if is_guarded => [1, 2],
            Operator::Arithmetic(Arithmetic::Remainder) if is_guarded => [2, 2],
            _ => [1, 1],
        };
        operands
            .iter()
            .zip(copies)
            .map(|(operand, copies)| copies * self.times_written(operand, variable))
            .sum()
    }
}

/// Updates `live` as [`Folding::body`] does, but changes nothing.
fn step_back(body: &Body, live: &mut Live) {
    for statement in body.iter().rev() {
        let read = match &statement.kind {
            Command::Assign(target, value) => {
                live.remove(target);
                value
            }
            Command::Store { address, value, .. } => {
                mark_read(address, live);
                value
            }
            Command::While { test, body } => {
                live.optional(|live| step_back(body, live));
                test
            }
            Command::If { test, then, otherwise } => {
                live.alternatives([then, otherwise], step_back);
                test
            }
            Command::Case { subject, arms, otherwise } => {
                live.alternatives(arms.iter().map(|arm| &arm.body).chain([otherwise]), step_back);
                subject
            }
        };
        mark_read(read, live);
    }
}

fn mark_read(term: &Term, live: &mut Live) {
    match term {
        Term::Leaf(operand) => operand.as_reg().into_iter().for_each(|variable| live.insert(variable)),
        Term::Node(_, operands) => operands.iter().for_each(|operand| mark_read(operand, live)),
    }
}

fn substitute(term: &mut Term, variable: Reg, value: &Term) {
    match term {
        Term::Node(_, operands) => {
            operands.iter_mut().for_each(|operand| substitute(operand, variable, value))
        }
        Term::Leaf(operand) if operand.as_reg() == Some(variable) => *term = value.clone(),
        Term::Leaf(_) => {}
    }
}
