//! From statements to blocks, in source order (Definition 28). An assignment, a test, a `case` and
//! a call are one step each, however many operators they have.

use super::split::Splitter;
use super::syntax::{Arm, Body, Command, Expr, Program, Statement, Sugar};
use crate::ir::{self, BlockId, Builder, Function, Reg, Test};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// `macros` has every name that the program calls.
pub fn lower(source: &Program, macros: &FxHashMap<String, Arc<Function>>) -> ir::Program {
    let builder = Builder::new(source.declarations.clone());
    let mut lowering = Lowering { builder, splitter: Splitter::default(), macros };
    lowering.body(&source.body);
    lowering.builder.at(source.write);
    lowering.builder.finish()
}

struct Lowering<'m> {
    builder: Builder,
    splitter: Splitter,
    macros: &'m FxHashMap<String, Arc<Function>>,
}

impl Lowering<'_> {
    fn body(&mut self, body: &Body) {
        body.statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        match &statement.kind {
            Command::Assign(target, value) => {
                let operation = self.splitter.operation(value, 0, &mut self.builder.declarations);
                self.assign(*target, operation, span);
            }
            Command::While(condition, body) => {
                self.builder.at(span);
                let header = self.builder.here();
                let done = self.enter_if(condition, span);
                self.body(body);
                self.builder.at(span);
                self.builder.jump(header);
                self.builder.start(done);
            }
            Command::Sugar(Sugar::If { condition, then, otherwise }) => {
                let mut next = self.enter_if(condition, span);
                self.body(then);
                if !otherwise.is_empty() {
                    let done = self.builder.block();
                    self.builder.jump(done);
                    self.builder.start(std::mem::replace(&mut next, done));
                    self.body(otherwise);
                }
                self.builder.start(next);
            }
            Command::Sugar(Sugar::Case { subject, arms, otherwise }) => {
                self.case(subject, arms, otherwise, span)
            }
            Command::Sugar(Sugar::Call { target, name, argument }) => {
                let argument = self.splitter.operand(argument, 0, &mut self.builder.declarations);
                self.assign(*target, ir::Expr::Call(self.macros[name].clone(), vec![argument]), span);
            }
        }
    }

    fn assign(&mut self, target: Reg, operation: ir::Expr, span: Span) {
        self.builder.step(span);
        self.compute_operands();
        self.builder.assign(target, operation);
    }

    fn compute_operands(&mut self) {
        for (auxiliary, operation) in self.splitter.take_assignments() {
            self.builder.assign(auxiliary, operation);
        }
    }

    /// Goes on where `condition` holds, and returns the block for where it does not.
    fn enter_if(&mut self, condition: &Expr, span: Span) -> BlockId {
        self.builder.step(span);
        let tested = self.splitter.variable(condition, 0, &mut self.builder.declarations);
        self.enter_unless_nil(tested)
    }

    fn enter_unless_nil(&mut self, tested: Reg) -> BlockId {
        self.compute_operands();
        let [yes, no] = self.builder.blocks();
        self.builder.branch(Test::NonEmpty(tested), yes, no);
        self.builder.start(yes);
        no
    }

    /// No test follows an arm, so the arms may reuse the auxiliary variable that holds the subject.
    fn case(&mut self, subject: &Expr, arms: &[Arm], otherwise: &Body, span: Span) {
        self.builder.step(span);
        let in_use = usize::from(!subject.operands().is_empty());
        let subject = self.splitter.operand(subject, 0, &mut self.builder.declarations);
        self.compute_operands();
        let done = self.builder.block();
        for arm in arms {
            self.builder.at(span);
            let variables = &mut self.builder.declarations;
            let pattern = self.splitter.operand(&arm.pattern, in_use, variables);
            let matches = self.splitter.store(ir::Expr::Equal(subject.clone(), pattern), in_use, variables);
            let next = self.enter_unless_nil(matches);
            self.body(&arm.body);
            self.builder.jump(done);
            self.builder.start(next);
        }
        if arms.is_empty() {
            // A `case` with no arms makes no test, so its one step is charged to this jump.
            let next = self.builder.block();
            self.builder.jump(next);
            self.builder.start(next);
        }
        self.body(otherwise);
        self.builder.start(done);
    }
}
