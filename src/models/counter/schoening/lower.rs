//! Lowers LOOP, WHILE and GOTO. A statement with any expression in it is still one step.

use super::link::{ByName, built_in};
use super::syntax::{Block, Condition, Expression, Label, Relation, Statement, Variable, walk};
use crate::ir::{Arithmetic, BlockId, Comparison, Expr, Function, Operand, Program, Reg, Test};
use crate::models::counter::counters::Counters;
use crate::models::counter::labels::Labels;
use crate::models::counter::{Inputs, Line, Source, library};
use crate::models::{Interface, LoadOptions};
use crate::source::{Diagnostic, Errors, Span};
use crate::value::Kind;
use std::sync::Arc;

pub fn lower(
    body: &Block,
    source: &Source,
    options: &LoadOptions,
) -> Result<(Program, Interface), Diagnostic> {
    let mut functions = ByName::default();
    for subroutine in &source.subroutines {
        let convention = &subroutine.routine.convention;
        let inputs = match &convention.inputs {
            Inputs::From(first) => (*first..first + subroutine.arity).map(Variable::Indexed).collect(),
            Inputs::Exactly(inputs) => inputs.clone(),
        };
        let counters = lower_body(&subroutine.routine.body, &convention.result, &functions)?;
        let definition = counters.finish_routine(&inputs, &convention.result);
        functions.insert(subroutine, Function::new(subroutine.called.name.clone(), definition, None));
    }
    lower_body(body, &source.convention.result, &functions)?.finish(&source.convention, options)
}

/// Where a label leads.
#[derive(Clone, Copy)]
struct Target {
    block: BlockId,
    /// The innermost `LOOP` that it lies in.
    in_loop: Option<Span>,
}

struct Lowering<'p> {
    counters: Counters,
    functions: &'p ByName<Arc<Function>>,
    power: Arc<Function>,
    result: &'p Variable,
    labels: Labels<Target>,
    end: BlockId,
    /// The `LOOP`s around the statement being lowered, outermost first.
    loops: Vec<Span>,
    /// The turns left of the `LOOP` at each depth.
    turns: Vec<Reg>,
    temporaries: Vec<Reg>,
}

fn lower_body(
    body: &Block,
    result: &Variable,
    functions: &ByName<Arc<Function>>,
) -> Result<Counters, Diagnostic> {
    let mut counters = Counters::new("x");
    counters.variable(result);
    let end = counters.builder.block();
    let mut lowering = Lowering {
        counters,
        functions,
        power: library::power(),
        result,
        labels: Labels::default(),
        end,
        loops: Vec::new(),
        turns: Vec::new(),
        temporaries: Vec::new(),
    };
    let mut errors = Errors::default();
    lowering.declare_labels(body, None, &mut errors)?;
    let mut jumps = Vec::new();
    walk(body, &mut |line| match &line.instruction {
        Statement::Goto(label) | Statement::GotoIf(_, label) => jumps.push(label),
        _ => {}
    });
    for label in jumps {
        errors.recover(lowering.labels.find(label))?;
    }
    errors.finish()?;
    lowering.block(body)?;
    lowering.counters.builder.start(end);
    lowering.counters.builder.at(Span::NONE);
    Ok(lowering.counters)
}

impl Lowering<'_> {
    fn declare_labels(
        &mut self,
        block: &Block,
        in_loop: Option<Span>,
        errors: &mut Errors,
    ) -> Result<(), Diagnostic> {
        for Line { instruction, span, .. } in block {
            if let Statement::Label(label) = instruction {
                let target = Target { block: self.counters.builder.block(), in_loop };
                errors.recover(self.labels.define(label, target))?;
            }
            let in_loop = if matches!(instruction, Statement::Loop(..)) { Some(*span) } else { in_loop };
            instruction.blocks().try_for_each(|inner| self.declare_labels(inner, in_loop, errors))?;
        }
        Ok(())
    }

    fn target(&self, label: &Label) -> Result<BlockId, Diagnostic> {
        let Target { block, in_loop } = self.labels.find(label)?;
        match in_loop.filter(|inner| !self.loops.contains(inner)) {
            None => Ok(block),
            Some(inner) => {
                Err(Diagnostic::error(label.span, "this jumps into a `LOOP`, which then has no count")
                    .related(inner, "the label is inside this")
                    .hint("put the label before the `LOOP`"))
            }
        }
    }

    fn block(&mut self, block: &Block) -> Result<(), Diagnostic> {
        block.iter().try_for_each(|line| self.statement(&line.instruction, line.span))
    }

    fn statement(&mut self, statement: &Statement, span: Span) -> Result<(), Diagnostic> {
        if let Statement::While(test, body) = statement {
            return self.while_loop(test, body, span);
        }
        if let Statement::Label(label) = statement {
            let block = self.target(label)?;
            self.counters.builder.start_anchor(block, label.name.clone());
            return Ok(());
        }
        self.counters.builder.step(span);
        match statement {
            Statement::Assign(target, value) => self.assign(target, value),
            Statement::Loop(count, body) => self.counted_loop(count, body, span)?,
            Statement::If(test, then, otherwise) => {
                let [yes, no, done] = self.counters.builder.blocks();
                self.branch(test, yes, no);
                self.counters.builder.start(yes);
                self.block(then)?;
                self.counters.builder.rejoin(done);
                self.counters.builder.start(no);
                self.block(otherwise)?;
                self.counters.builder.start(done);
            }
            Statement::Goto(label) => {
                let target = self.target(label)?;
                self.counters.builder.jump(target);
            }
            Statement::GotoIf(test, label) => {
                let next = self.counters.builder.block();
                self.branch(test, self.target(label)?, next);
                self.counters.builder.start(next);
            }
            Statement::Return(value) => {
                self.assign(self.result, value);
                self.counters.builder.jump(self.end);
            }
            Statement::Halt => self.counters.builder.jump(self.end),
            Statement::Skip => {
                let next = self.counters.builder.block();
                self.counters.builder.jump(next);
                self.counters.builder.start(next);
            }
            Statement::While(..) | Statement::Label(_) => unreachable!("these were lowered above"),
        }
        Ok(())
    }

    fn assign(&mut self, target: &Variable, value: &Expression) {
        let value = self.operation(value, 0);
        let target = self.counters.variable(target);
        self.counters.builder.assign(target, value);
    }

    fn while_loop(&mut self, test: &Condition, body: &Block, span: Span) -> Result<(), Diagnostic> {
        let head = self.counters.builder.here();
        let [inside, done] = self.counters.builder.blocks();
        self.counters.builder.step(span);
        self.branch(test, inside, done);
        self.counters.builder.start(inside);
        self.block(body)?;
        self.counters.builder.at(span);
        self.counters.builder.rejoin(head);
        self.counters.builder.start(done);
        Ok(())
    }

    /// Only entering the loop is a step: its turns are counted down for free.
    fn counted_loop(&mut self, count: &Expression, body: &Block, span: Span) -> Result<(), Diagnostic> {
        if self.turns.len() == self.loops.len() {
            self.turns.push(self.counters.builder.declare("turns", Kind::Nat));
        }
        let turns = self.turns[self.loops.len()];
        let count = self.operation(count, 0);
        let builder = &mut self.counters.builder;
        builder.assign(turns, count);
        let head = builder.here();
        let [inside, done] = builder.blocks();
        builder.branch(Test::NonEmpty(turns), inside, done);
        builder.start(inside);
        self.counters.decrement(turns);
        self.loops.push(span);
        self.block(body)?;
        self.loops.pop();
        self.counters.builder.at(span);
        self.counters.builder.rejoin(head);
        self.counters.builder.start(done);
        Ok(())
    }

    fn branch(&mut self, condition: &Condition, yes: BlockId, no: BlockId) {
        match condition {
            Condition::Not(negated) => self.branch(negated, no, yes),
            Condition::And(left, right) | Condition::Or(left, right) => {
                let second = self.counters.builder.block();
                match condition {
                    Condition::And(..) => self.branch(left, second, no),
                    _ => self.branch(left, yes, second),
                }
                self.counters.builder.start(second);
                self.branch(right, yes, no);
            }
            Condition::Compare(relation, left, right) => {
                let left = self.operand(left, 0);
                let right = self.operand(right, 1);
                let (test, holds) = test_for(*relation, left, right);
                let [then, otherwise] = if holds { [yes, no] } else { [no, yes] };
                self.counters.builder.branch(test, then, otherwise);
            }
        }
    }

    /// The value of an expression. The temporaries before the one numbered `free` are in use.
    fn operand(&mut self, expression: &Expression, free: usize) -> Operand {
        match self.operation(expression, free) {
            Expr::Copy(operand) if operand.as_reg().is_none_or(|reg| !self.temporaries.contains(&reg)) => {
                operand
            }
            value => {
                while self.temporaries.len() <= free {
                    self.temporaries.push(self.counters.builder.declare("part", Kind::Nat));
                }
                self.counters.builder.assign(self.temporaries[free], value);
                self.temporaries[free].into()
            }
        }
    }

    /// The last operation of an expression, once the others are written.
    fn operation(&mut self, expression: &Expression, free: usize) -> Expr {
        match expression {
            Expression::Constant(value) => Expr::Copy(Operand::nat(value.clone())),
            Expression::Variable(variable) => Expr::copy(self.counters.variable(variable)),
            Expression::Arithmetic(operator, left, right) => {
                let left = self.operand(left, free);
                arithmetic(*operator, left, self.operand(right, free + 1))
            }
            Expression::Power(base, exponent) => {
                let arguments = vec![self.operand(base, free), self.operand(exponent, free + 1)];
                Expr::Call(self.power.clone(), arguments)
            }
            Expression::Call(name, arguments) => {
                let mut values: Vec<Operand> = arguments
                    .iter()
                    .zip(free..)
                    .map(|(argument, free)| self.operand(argument, free))
                    .collect();
                match (self.functions.get(name), built_in(&name.name)) {
                    (Some(function), _) => {
                        values.resize(function.definition.declarations.inputs.len(), Operand::nat(0u8));
                        Expr::Call(function.clone(), values)
                    }
                    (None, Some(true)) => Expr::Successor(values.remove(0)),
                    (None, _) => Expr::Predecessor(values.remove(0)),
                }
            }
        }
    }
}

/// Adding or subtracting 0 or 1 is written so that a program that only counts is seen to.
fn arithmetic(operator: Arithmetic, left: Operand, right: Operand) -> Expr {
    let small = right.as_const().and_then(|value| u8::try_from(value.nat()).ok());
    match (operator, small) {
        (Arithmetic::Add | Arithmetic::Subtract, Some(0)) => Expr::Copy(left),
        (Arithmetic::Add, Some(1)) => Expr::Successor(left),
        (Arithmetic::Subtract, Some(1)) => Expr::Predecessor(left),
        _ => Expr::Arithmetic(operator, left, right),
    }
}

/// A test, and its outcome when the relation holds.
fn test_for(relation: Relation, left: Operand, right: Operand) -> (Test, bool) {
    let against_zero = left.as_reg().filter(|_| right == Operand::nat(0u8));
    match (relation, against_zero) {
        (Relation::Unequal | Relation::Greater, Some(reg)) => (Test::NonEmpty(reg), true),
        (Relation::Equal | Relation::AtMost, Some(reg)) => (Test::NonEmpty(reg), false),
        (Relation::Equal, _) => (Test::Compare(Comparison::Equal, left, right), true),
        (Relation::Unequal, _) => (Test::Compare(Comparison::Equal, left, right), false),
        (Relation::Less, _) => (Test::Compare(Comparison::Less, left, right), true),
        (Relation::AtLeast, _) => (Test::Compare(Comparison::Less, left, right), false),
        (Relation::Greater, _) => (Test::Compare(Comparison::Less, right, left), true),
        (Relation::AtMost, _) => (Test::Compare(Comparison::Less, right, left), false),
    }
}
