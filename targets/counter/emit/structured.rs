//! LOOP and WHILE on naturals.
//!
//! The core has no conditional, so `IF x != 0 THEN a ELSE b END` is written with two flags:
//!
//! ```text
//! f := x; g := 1; WHILE f != 0 DO f := 0; g := 0; a END; WHILE g != 0 DO g := 0; b END
//! f := 0; LOOP x DO f := 1 END; g := 1; LOOP f DO a; g := 0 END; LOOP g DO b END
//! ```
//!
//! The second form is for LOOP, and for Kleene's normal form, which has just one `WHILE`. In both, the
//! conditionals inside a and b can use the same flags.

use super::numbering::Legend;
use super::variables::Variables;
use crate::ir::{self, Arithmetic, Exit, Expr, Op, Operand, Program, Reg, Structured, Test};
use crate::models::Model;
use crate::models::counter::Line;
use crate::models::counter::schoening::syntax::{
    Block, Condition, Expression, Relation, Statement, Variable,
};
use crate::passes::control::structure;
use crate::passes::{Style, Unbounded};
use crate::source::{Diagnostic, Span};
use crate::targets::Request;
use crate::targets::language::Control;
use crate::value::{Nat, Value};

pub fn block(program: Program, request: &Request) -> Result<Block, Diagnostic> {
    let is_counted = request.model == Model::Loop;
    // The textbooks keep the loops of a program that has them, and give one with jumps a single loop.
    let has_jumps = matches!(request.source.language().profile().control, Control::Jumps | Control::States);
    let is_normal_form = request.style == Style::Textbook && has_jumps && !is_counted;
    let Structured { declarations, body } = if is_normal_form {
        structure(block_for_each_line(program), Style::Textbook)
    } else {
        structure(program, Style::Compact)
    };
    let variables = Variables::new(&declarations, request.core);
    let in_core = if is_counted || is_normal_form { Conditionals::ByLoop } else { Conditionals::ByWhile };
    let conditionals = if request.core { in_core } else { Conditionals::Sugar };
    let flags = [1, 2].map(|number| variables.spare(number));
    Writer {
        variables,
        legend: Legend::new(&declarations),
        is_counted,
        conditionals,
        flags,
        span: Span::NONE,
    }
    .block(body)
}

/// Drops the blocks that a front end puts between its lines, so that case k of the normal form is line k.
fn block_for_each_line(program: Program) -> Program {
    let is_free = |block: &ir::Block| block.instructions.is_empty() && block.exit_cost == 0;
    let (declarations, mut blocks) = program.clone().into_parts();
    for block in &mut blocks {
        block.exit.retarget(|target| match program[target].exit {
            Exit::Jump(next) if is_free(&program[target]) && !program[target].anchor => next,
            _ => target,
        });
        if let Exit::Jump(next) = block.exit
            && is_free(&program[next])
            && matches!(program[next].exit, Exit::Halt { .. })
        {
            block.exit = program[next].exit.clone();
        }
    }
    Program::new(declarations, blocks).without_unreachable()
}

#[derive(Clone, Copy, PartialEq)]
enum Conditionals {
    Sugar,
    ByLoop,
    ByWhile,
}

struct Writer<'d> {
    variables: Variables,
    legend: Legend<'d>,
    /// Whether every loop is a counted one, and is to be a `LOOP`.
    is_counted: bool,
    conditionals: Conditionals,
    /// The f and the g above.
    flags: [Variable; 2],
    /// The place of the statement at hand.
    span: Span,
}

fn value_of(variable: &Variable) -> Expression {
    Expression::Variable(variable.clone())
}

impl Writer<'_> {
    fn line(&self, statement: Statement) -> Line<Statement> {
        Line::new(statement, self.span)
    }

    fn set(&self, flag: &Variable, value: u8) -> Line<Statement> {
        self.line(self.variables.set(flag.clone(), Expression::constant(value)))
    }

    fn repeat(&self, times: &Variable, body: Block) -> Line<Statement> {
        self.line(Statement::Loop(value_of(times), body))
    }

    fn block(&mut self, body: Vec<ir::Statement>) -> Result<Block, Diagnostic> {
        let mut block = Block::new();
        let mut statements = body.into_iter().peekable();
        while let Some(statement) = statements.next() {
            let first = block.len();
            let note = match statement {
                // A loop that is counted on a copy can read the original, since `LOOP` leaves that alone.
                ir::Statement::Do(ir::Instruction { op: Op::Assign(copy, Expr::Copy(count)), .. })
                    if let Some(ir::Statement::While { body, span, .. }) =
                        statements.next_if(|next| self.is_loop_on(next, copy, &count)) =>
                {
                    self.counted_loop(copy, &count, body, span, &mut block)?
                }
                statement => self.statement(statement, &mut block)?,
            };
            block[first].note = note;
        }
        Ok(block)
    }

    fn is_loop_on(&self, statement: &ir::Statement, counter: Reg, count: &Operand) -> bool {
        self.is_counted
            && (count.as_reg().is_some() || self.conditionals == Conditionals::Sugar)
            && matches!(statement, ir::Statement::While { test: Test::NonEmpty(tested), .. } if *tested == counter)
    }

    /// Writes one line or more, and returns the note for the first.
    fn statement(&mut self, statement: ir::Statement, out: &mut Block) -> Result<Option<String>, Diagnostic> {
        match statement {
            ir::Statement::Do(ir::Instruction { op, span, .. }) => {
                out.push(Line::new(self.variables.assignment(&op, &mut self.legend), span));
                Ok(self.legend.take_note())
            }
            ir::Statement::While { test: Test::NonEmpty(counter), body, span } if self.is_counted => {
                self.counted_loop(counter, &counter.into(), body, span, out)
            }
            ir::Statement::While { test, body, span } => {
                let condition = self.variables.condition(&test, true, &mut self.legend);
                let note = self.legend.take_note();
                out.push(Line::new(Statement::While(condition, self.block(body)?), span));
                Ok(note)
            }
            ir::Statement::If { test, then, otherwise, span } => {
                let is_inverted = then.is_empty() && self.conditionals == Conditionals::Sugar;
                let condition = self.variables.condition(&test, !is_inverted, &mut self.legend);
                let note = self.legend.take_note();
                let mut arms = [self.block(then)?, self.block(otherwise)?];
                arms.rotate_left(usize::from(is_inverted));
                self.span = span;
                self.conditional(condition, arms, out);
                Ok(note)
            }
            ir::Statement::Case { counter, arms, otherwise } => {
                self.cases(counter, arms, otherwise, out)?;
                Ok(None)
            }
            ir::Statement::Switch { .. } => unreachable!("the program has only nats"),
        }
    }

    fn counted_loop(
        &mut self,
        counter: Reg,
        count: &Operand,
        mut body: Vec<ir::Statement>,
        span: Span,
        out: &mut Block,
    ) -> Result<Option<String>, Diagnostic> {
        let decrement = Op::Assign(counter, Expr::Predecessor(counter.into()));
        let is_decrement =
            |statement: &ir::Statement| matches!(statement, ir::Statement::Do(it) if it.op == decrement);
        // Only code that nests too deeply is given loops that were not in the graph.
        body.remove(body.iter().rposition(is_decrement).ok_or_else(|| Unbounded::TooDeep.diagnostic())?);
        let count = self.variables.operand(count, &mut self.legend);
        let note = self.legend.take_note();
        out.push(Line::new(Statement::Loop(count, self.block(body)?), span));
        Ok(note)
    }

    /// In the core, `condition` says that a variable is not 0.
    fn conditional(&self, condition: Condition, [mut then, otherwise]: [Block; 2], out: &mut Block) {
        let [f, g] = &self.flags;
        let has_else = !otherwise.is_empty();
        match (self.conditionals, condition) {
            (Conditionals::ByLoop, Condition::Compare(_, Expression::Variable(tested), _))
                if then.is_empty() =>
            {
                out.extend([
                    self.set(g, 1),
                    self.repeat(&tested, vec![self.set(g, 0)]),
                    self.repeat(g, otherwise),
                ]);
            }
            (Conditionals::ByLoop, Condition::Compare(_, Expression::Variable(tested), _)) => {
                out.extend([self.set(f, 0), self.repeat(&tested, vec![self.set(f, 1)])]);
                out.extend(has_else.then(|| self.set(g, 1)));
                then.extend(has_else.then(|| self.set(g, 0)));
                out.push(self.repeat(f, then));
                out.extend(has_else.then(|| self.repeat(g, otherwise)));
            }
            (Conditionals::ByWhile, Condition::Compare(_, tested, _)) => {
                let once = |flag: &Variable, body: Block| {
                    let body = [self.set(flag, 0)].into_iter().chain(body).collect();
                    self.line(Statement::While(Condition::nonzero(value_of(flag)), body))
                };
                out.push(self.line(self.variables.set(f.clone(), tested)));
                out.extend(has_else.then(|| self.set(g, 1)));
                then.splice(..0, has_else.then(|| self.set(g, 0)));
                out.push(once(f, then));
                out.extend(has_else.then(|| once(g, otherwise)));
            }
            (_, condition) => out.push(self.line(Statement::If(condition, then, otherwise))),
        }
    }

    /// The body of Kleene's normal form: `IF pc = 1 THEN … END; IF pc = 2 THEN … END; …`, for arms that are
    /// numbered from 1. A jump forwards runs its arm in the same turn.
    fn cases(
        &mut self,
        counter: Reg,
        arms: Vec<(Value, Vec<ir::Statement>)>,
        otherwise: Vec<ir::Statement>,
        out: &mut Block,
    ) -> Result<(), Diagnostic> {
        let counter = self.variables.of(counter, &mut self.legend);
        let last = Nat::from(arms.len());
        let arms = arms.into_iter().map(|(number, arm)| (Relation::Equal, number.nat().clone(), arm));
        for (relation, number, arm) in arms.chain([(Relation::Greater, last, otherwise)]) {
            let arm = self.block(arm)?;
            self.span = arm.first().map_or(Span::NONE, |line| line.span);
            if self.conditionals == Conditionals::Sugar {
                let condition =
                    Condition::Compare(relation, value_of(&counter), Expression::Constant(number));
                out.push(self.line(Statement::If(condition, arm, Block::new())));
                continue;
            }
            let [f, g] = &self.flags;
            let excess = self.variables.spare(3);
            let above = if relation == Relation::Equal { number - 1u8 } else { number };
            let difference =
                Expression::arithmetic(Arithmetic::Subtract, value_of(&counter), Expression::Constant(above));
            out.push(self.line(Statement::Assign(excess.clone(), difference)));
            if relation == Relation::Greater {
                self.conditional(Condition::nonzero(value_of(&excess)), [arm, Block::new()], out);
                continue;
            }
            // This leaves f at 1 only if it takes exactly one turn.
            let shift = vec![self.line(self.variables.set(f.clone(), value_of(g))), self.set(g, 0)];
            out.extend([self.set(f, 0), self.set(g, 1), self.repeat(&excess, shift), self.repeat(f, arm)]);
        }
        Ok(())
    }
}
