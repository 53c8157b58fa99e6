//! Statements and their steps.

use super::code::{Role, nat};
use super::number::Number;
use super::storage::{Home, Place};
use super::{Lowered, Lowering};
use crate::ir::{Arithmetic, BlockId, Operand};
use crate::models::c::typed::{Expr, Form, Loop, Statement, VariableId};
use crate::models::c::types::Type;
use crate::source::Span;
use crate::value::Nat;

/// What comes after a statement, which tells whether a call in it can be a jump.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    More,
    /// A bare `return`.
    Return,
    /// The end of a `void` function.
    End,
}

impl Lowering<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement], last: Sequel) -> Lowered {
        for (position, statement) in statements.iter().enumerate() {
            let sequel = match statements.get(position + 1) {
                None => last,
                Some(Statement::Return(None, _)) => Sequel::Return,
                Some(_) => Sequel::More,
            };
            self.statement(statement, sequel)?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement, sequel: Sequel) -> Lowered {
        match statement {
            Statement::Evaluate(expr) => match self.as_tail_call(expr).filter(|_| sequel != Sequel::More) {
                Some((callee, arguments)) => {
                    // The `return` that is jumped over still takes its step.
                    self.code.start_statement(expr.span, 1 + u32::from(sequel == Sequel::Return));
                    self.tail_call(callee, arguments);
                }
                None => {
                    self.code.start_statement(expr.span, 1);
                    self.effect(expr);
                }
            },
            Statement::Initialise { variable, values, is_step } => {
                self.initialise(*variable, values, *is_step)
            }
            Statement::Block(statements) => self.statements(statements, sequel)?,
            Statement::If(arms, otherwise) => {
                let done = self.code.builder().block();
                for (test, body) in arms {
                    let [yes, no] = self.code.builder().blocks();
                    self.test(test, yes, no);
                    self.code.builder().start(yes);
                    self.statement(body, sequel)?;
                    self.code.builder().rejoin(done);
                    self.code.builder().start(no);
                }
                otherwise.iter().try_for_each(|body| self.statement(body, sequel))?;
                self.code.builder().start(done);
            }
            Statement::Loop(parts) => self.repetition(parts)?,
            Statement::Dispatch { on, cases, otherwise } => {
                self.code.start_statement(on.span, 1);
                let value = self.value(on);
                self.dispatch(&value, cases, *otherwise);
            }
            Statement::Label(label) => {
                let block = self.label(*label);
                match &self.unit.labels[*label] {
                    Some(name) => self.code.builder().start_anchor(block, name.clone()),
                    None => self.code.builder().start(block),
                }
            }
            Statement::Goto(label, span) => {
                self.code.start_statement(*span, 1);
                let target = self.label(*label);
                self.code.builder().jump(target);
            }
            Statement::Return(value, span) => {
                self.code.start_statement(*span, 1);
                match value {
                    Some(value) => self.return_value(value),
                    None => self.code.builder().jump(self.current.exit),
                }
            }
            Statement::Finish(value, span) => {
                self.code.start_statement(*span, value.is_some().into());
                let value = value.as_ref().map_or(Number::natural(nat(0)), |value| self.value(value));
                self.set_result(&value, self.unit.result);
                self.code.builder().jump(self.finish);
            }
        }
        self.context.check_size(self.code.size(), Span::NONE)
    }

    fn test(&mut self, test: &Expr, yes: BlockId, no: BlockId) {
        self.code.start_statement(test.span, 1);
        self.condition(test, yes, no);
    }

    fn repetition(&mut self, parts: &Loop) -> Lowered {
        let ran_once = std::mem::replace(&mut self.current.runs_once, false);
        let top = self.code.builder().here();
        let [next, done] = [parts.next, parts.done].map(|label| self.label(label));
        if parts.tests_first {
            let body = self.code.builder().block();
            self.test(&parts.test, body, done);
            self.code.builder().start(body);
        }
        self.statement(&parts.body, Sequel::More)?;
        self.code.builder().start(next);
        if let Some(step) = &parts.step {
            self.code.start_statement(step.span, 1);
            self.effect(step);
        }
        if parts.tests_first {
            self.code.builder().jump(top);
        } else {
            self.test(&parts.test, top, done);
        }
        self.code.builder().start(done);
        self.current.runs_once = ran_once;
        Ok(())
    }

    fn return_value(&mut self, value: &Expr) {
        let returns = &self.unit.functions[self.current.id].returns;
        match &value.form {
            // Each side may be a tail call.
            Form::Conditional(parts) if value.ty == *returns => {
                let [yes, no] = self.code.builder().blocks();
                self.condition(&parts[0], yes, no);
                for (block, side) in [(yes, &parts[1]), (no, &parts[2])] {
                    self.code.builder().start(block);
                    self.return_value(side);
                }
            }
            _ if let Some((callee, arguments)) = self.as_tail_call(value) => {
                self.tail_call(callee, arguments)
            }
            _ => {
                let value = self.value(value);
                if *returns != Type::Void {
                    self.set_result(&value, returns.numeric());
                }
                self.code.builder().jump(self.current.exit);
            }
        }
    }

    fn initialise(&mut self, id: VariableId, values: &[(Nat, Expr)], is_step: bool) {
        let variable = &self.unit.variables[id];
        let ty = variable.ty.numeric();
        let is_static_data = variable.owner.is_none() && !is_step;
        let is_fresh = (self.current.runs_once || is_static_data) && (variable.ty.is_array() || !is_step);
        let span = match values {
            [(_, value)] if !variable.ty.is_array() => variable.span.to(value.span),
            _ => variable.span,
        };
        self.code.start_statement(span, is_step.into());
        if !is_fresh && variable.ty.size() > values.len().into() {
            self.clear(id);
        }
        for (offset, value) in values {
            if is_fresh && matches!(&value.form, Form::Literal(literal) if literal.numerator.is_zero()) {
                continue;
            }
            self.code.start_statement(variable.span, 0);
            let value = self.value(value);
            let place = match self.home(id) {
                Place::Memory(start) => {
                    Place::Memory(self.displaced(&start, &Number::natural(nat(1)), offset))
                }
                registers => registers,
            };
            self.write(&place, ty, &value);
        }
    }

    /// Sets a whole variable to 0. Each element of an array takes a step, so that limits apply.
    fn clear(&mut self, id: VariableId) {
        let variable = &self.unit.variables[id];
        let ty = variable.ty.numeric();
        let zero = Number::natural(nat(0));
        let place = self.home(id);
        if !variable.ty.is_array() {
            return self.write(&place, ty, &zero);
        }
        // An array at a fixed address is all 0 the first time, however long it is.
        let is_fixed = matches!(self.storage.homes[id], Home::Fixed(_));
        let used = is_fixed.then(|| self.code.declare(format!("{}_used", variable.name), Role::Shared));
        let start = place.address();
        let end = self.displaced(&start, &Number::natural(nat(1)), &variable.ty.size());
        let stride = Operand::nat(self.storage.stride);
        self.code.when(&used.map_or(nat(1), Operand::from), |code| {
            let cursor = code.copy(&start);
            code.while_less(&cursor.into(), &end, |code| {
                code.builder().charge(1);
                for part in 0..code.width(ty) {
                    let cell = code.add(&cursor.into(), &Operand::nat(part));
                    code.store(&cell, &nat(0));
                }
                code.update(cursor, Arithmetic::Add, &stride);
            });
        });
        used.into_iter().for_each(|used| self.code.assign(used, &nat(1)));
    }
}
