//! Writes statements in the core. A conditional is a loop that clears its own flag.

use super::arithmetic::{self, Number};
use super::{Program, Writer};
use crate::ir::{Arithmetic, Comparison, Expr, Operand, Test};
use crate::models::check_size;
use crate::models::p::syntax::Variable;
use crate::source::Diagnostic;
use crate::targets::Request;
use crate::targets::p::cases::{Action, Statement};
use crate::targets::p::variables::Variables;
use crate::targets::writer::Citations;
use crate::value::Nat;

type Written = Result<(), Diagnostic>;

pub fn program(body: &[Statement], variables: &Variables, request: &Request) -> Result<Program, Diagnostic> {
    let mut translator = Translator {
        variables,
        citations: Citations::new(request.sources),
        max_size: request.max_program_size,
    };
    let (body, written) = Writer::new(variables.first_free()).block(|writer| translator.block(writer, body));
    written.map(|()| Program { input: variables.input, body, result: variables.result })
}

struct Translator<'p, 'r> {
    variables: &'p Variables,
    citations: Citations<'r>,
    max_size: usize,
}

impl Translator<'_, '_> {
    fn block(&mut self, writer: &mut Writer, body: &[Statement]) -> Written {
        body.iter().try_for_each(|statement| {
            if let Some(line) = self.citations.next(statement.span) {
                writer.push(super::Statement::Comment(format!("line {line}").into()));
            }
            writer.for_statement(statement.span, |writer| self.action(writer, &statement.action))?;
            check_size(writer.size(), self.max_size, statement.span)
        })
    }

    fn action(&mut self, writer: &mut Writer, action: &Action) -> Written {
        match action {
            Action::Assign(target, expr) => {
                self.assign(writer, self.variables.number(*target), expr);
                Ok(())
            }
            Action::If(test, then, otherwise) => {
                let flag = writer.fresh();
                let (set, unset) =
                    if self.evaluate(writer, flag, test) { (then, otherwise) } else { (otherwise, then) };
                if unset.is_empty() {
                    return writer.once_if(flag, |writer| self.block(writer, set));
                }
                let other = writer.fresh();
                writer.numeral(other, &Nat::ONE);
                writer.once_if(flag, |writer| {
                    writer.zero(other);
                    self.block(writer, set)
                })?;
                writer.once_if(other, |writer| self.block(writer, unset))
            }
            Action::While(Test::NonEmpty(reg), body) => {
                writer.while_loop(self.variables.number(*reg), |writer| self.block(writer, body))
            }
            Action::While(test, body) => {
                let flag = writer.fresh();
                self.set_if(writer, flag, test);
                writer.while_loop(flag, |writer| {
                    self.block(writer, body).map(|()| self.set_if(writer, flag, test))
                })
            }
        }
    }

    fn assign(&self, writer: &mut Writer, target: Variable, expr: &Expr) {
        let one = Number::Constant(Nat::ONE);
        let (operation, left, right) = match expr {
            Expr::Copy(value) => return arithmetic::load(writer, target, &self.number(value)),
            Expr::Successor(value) => (Arithmetic::Add, value, one),
            Expr::Predecessor(value) => (Arithmetic::Subtract, value, one),
            Expr::Arithmetic(operation, left, right) => (*operation, left, self.number(right)),
            _ => unreachable!("the program has only nats"),
        };
        arithmetic::apply(writer, target, operation, &self.number(left), &right);
    }

    /// Makes `flag` other than 0 exactly if the test holds.
    fn set_if(&self, writer: &mut Writer, flag: Variable, test: &Test) {
        if !self.evaluate(writer, flag, test) {
            writer.scoped(|writer| {
                let opposite = writer.fresh();
                writer.copy(opposite, flag);
                writer.numeral(flag, &Nat::ONE);
                writer.once_if(opposite, |writer| writer.zero(flag));
            });
        }
    }

    /// Sets `flag` by the test, and returns the outcome that a value other than 0 stands for.
    /// A constant is always what gets subtracted, so that a small one needs no loop.
    fn evaluate(&self, writer: &mut Writer, flag: Variable, test: &Test) -> bool {
        let (comparison, left, right) = match test {
            Test::NonEmpty(reg) => {
                writer.copy(flag, self.variables.number(*reg));
                return true;
            }
            Test::Compare(comparison, left, right) => (comparison, self.number(left), self.number(right)),
        };
        match (comparison, &left, &right) {
            (Comparison::Less, _, Number::Constant(_)) => {
                arithmetic::reaches(writer, flag, &left, &right);
                return false;
            }
            (Comparison::Less, ..) => arithmetic::apply(writer, flag, Arithmetic::Subtract, &right, &left),
            (Comparison::Equal, constant @ Number::Constant(_), other)
            | (Comparison::Equal, other, constant) => {
                // x + 1 - y is 1 exactly if x = y.
                arithmetic::reaches(writer, flag, other, constant);
                writer.scoped(|writer| {
                    let beyond = writer.fresh();
                    writer.minus(beyond, flag, 1);
                    writer.once_if(beyond, |writer| writer.zero(flag));
                });
            }
        }
        true
    }

    fn number(&self, operand: &Operand) -> Number {
        match operand {
            Operand::Reg(reg) => Number::Variable(self.variables.number(*reg)),
            Operand::Const(value) => Number::Constant(value.nat().clone()),
        }
    }
}
