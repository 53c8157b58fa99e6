//! Undoes Proposition 27. `T := e` goes into the statement right after it if that reads T once and
//! nothing later reads the same value. Bodies are walked backwards, along with the live variables.

use super::live::Live;
use crate::ir::Reg;
use crate::models::tree_while::syntax::{Body, Command, Expr, Program, Statement, Sugar};

pub fn fold(program: &mut Program, max_operators: usize) {
    let mut live = Live::default();
    live.insert(program.declarations.output);
    Folder { max_operators }.body(&mut program.body, &mut live);
}

struct Folder {
    max_operators: usize,
}

impl Folder {
    /// Turns `live` from the variables live after `body` into those live before it.
    fn body(&self, body: &mut Body, live: &mut Live) {
        let mut earlier = std::mem::take(&mut body.statements);
        while let Some(mut statement) = earlier.pop() {
            match &mut statement.kind {
                Command::Assign(target, value)
                | Command::Sugar(Sugar::Call { target, argument: value, .. }) => {
                    live.remove(target);
                    self.absorb(value, &mut earlier, live);
                }
                Command::While(condition, body) => self.while_loop(condition, body, &mut earlier, live),
                Command::Sugar(Sugar::If { condition, then, otherwise }) => {
                    live.alternatives([&mut *then, &mut *otherwise], |body, live| self.body(body, live));
                    self.absorb(condition, &mut earlier, live);
                    if then.is_empty() && !otherwise.is_empty() && condition.operators() < self.max_operators
                    {
                        *condition = Expr::equal(std::mem::replace(condition, Expr::NIL), Expr::NIL);
                        std::mem::swap(then, otherwise);
                    }
                }
                Command::Sugar(Sugar::Case { subject, arms, otherwise }) => {
                    let bodies = arms.iter_mut().map(|arm| &mut arm.body);
                    live.alternatives(bodies.chain([otherwise]), |body, live| self.body(body, live));
                    arms.iter().for_each(|arm| mark_read(&arm.pattern, live));
                    self.absorb(subject, &mut earlier, live);
                }
            }
            body.statements.push(statement);
        }
        body.statements.reverse();
    }

    /// Moves into `expr` what it can from the end of `earlier`, and then marks what it reads as live.
    fn absorb(&self, expr: &mut Expr, earlier: &mut Vec<Statement>, live: &mut Live) {
        while let Some(Statement { kind: Command::Assign(temporary, value), .. }) = earlier.last_mut()
            && !live.contains(temporary)
            && expr.operators() + value.operators() <= self.max_operators
            && let [only_use] = &mut uses(expr, *temporary)[..]
        {
            std::mem::swap(*only_use, value);
            earlier.pop();
        }
        mark_read(expr, live);
    }

    /// `T := e; while T do …; T := e end` becomes `while e do … end` if only the test reads T.
    fn while_loop(
        &self,
        condition: &mut Expr,
        body: &mut Body,
        earlier: &mut Vec<Statement>,
        live: &mut Live,
    ) {
        let tested = match *condition {
            Expr::Variable(tested) if !live.contains(&tested) => Some(tested),
            _ => None,
        };
        mark_read(condition, live);
        live.optional(|live| step_back(body, live));
        let changed_by_body = live.trying(|live| self.body(body, live));
        if let Some(tested) = tested.filter(|tested| changed_by_body.contains(tested))
            && let Some(Statement { kind: Command::Assign(target, again), .. }) = body.statements.last()
            && *target == tested
            && let Some(taken) = computes(earlier, tested, again, live)
        {
            *condition = again.clone();
            body.statements.pop();
            earlier.truncate(earlier.len() - taken);
            live.remove(&tested);
            mark_read(condition, live);
        }
    }
}

/// How many statements at the end of `statements` fold into `tested := wanted`, if some do.
fn computes(statements: &[Statement], tested: Reg, wanted: &Expr, live: &Live) -> Option<usize> {
    let mut expr = Expr::Variable(tested);
    for (statement, taken) in statements.iter().rev().zip(1..) {
        let Command::Assign(temporary, value) = &statement.kind else { break };
        let is_dead = *temporary == tested || !live.contains(temporary);
        match &mut uses(&mut expr, *temporary)[..] {
            [only_use] if is_dead => **only_use = value.clone(),
            _ => break,
        }
        if expr == *wanted {
            return Some(taken);
        } else if expr.operators() > wanted.operators() {
            break;
        }
    }
    None
}

fn step_back(body: &Body, live: &mut Live) {
    for statement in body.statements.iter().rev() {
        let read = match &statement.kind {
            Command::Assign(target, value) | Command::Sugar(Sugar::Call { target, argument: value, .. }) => {
                live.remove(target);
                value
            }
            Command::While(condition, body) => {
                live.optional(|live| step_back(body, live));
                condition
            }
            Command::Sugar(Sugar::If { condition, then, otherwise }) => {
                live.alternatives([then, otherwise], step_back);
                condition
            }
            Command::Sugar(Sugar::Case { subject, arms, otherwise }) => {
                live.alternatives(arms.iter().map(|arm| &arm.body).chain([otherwise]), step_back);
                arms.iter().for_each(|arm| mark_read(&arm.pattern, live));
                subject
            }
        };
        mark_read(read, live);
    }
}

fn mark_read(expr: &Expr, live: &mut Live) {
    if let Expr::Variable(variable) = expr {
        live.insert(*variable);
    }
    expr.operands().iter().for_each(|operand| mark_read(operand, live));
}

fn uses(expr: &mut Expr, variable: Reg) -> Vec<&mut Expr> {
    match *expr == Expr::Variable(variable) {
        true => vec![expr],
        false => expr.operands_mut().iter_mut().flat_map(|operand| uses(operand, variable)).collect(),
    }
}
