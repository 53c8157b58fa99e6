//! Writes statements with the library's macros.

use super::cases::{Action, Statement};
use super::listing::Listing;
use super::variables::Variables;
use crate::ir::{Arithmetic, Comparison, Expr, Operand, Test};
use crate::source::{Sources, Span};
use crate::targets::writer::Citations;

pub fn program(body: &[Statement], variables: &Variables, sources: &Sources, listing: &mut Listing) {
    listing.heading(Span::NONE, &format!("PROGRAM(X{})", variables.input));
    Printer { variables, citations: Citations::new(sources), listing }.block(body);
    listing.heading(Span::NONE, &format!("RESULT(X{})", variables.result));
}

struct Printer<'p, 'r> {
    variables: &'p Variables,
    citations: Citations<'r>,
    listing: &'p mut Listing,
}

impl Printer<'_, '_> {
    fn block(&mut self, body: &[Statement]) {
        self.listing.indent();
        if body.is_empty() {
            self.listing.statement(Span::NONE, "SKIP");
        }
        body.iter().for_each(|statement| self.statement(statement));
        self.listing.outdent();
    }

    fn first_line(&mut self, statement: &Statement, text: String) {
        self.listing.statement(statement.span, &text);
        if let Some(line) = self.citations.next(statement.span) {
            self.listing.comment_beside(&format!("-- line {line}"));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.action {
            Action::Assign(target, expr) => {
                self.first_line(
                    statement,
                    format!("X{} := {}", self.variables.number(*target), self.expr(expr)),
                );
            }
            Action::If(test, then, otherwise) => {
                let holds = !then.is_empty() || otherwise.is_empty();
                self.first_line(statement, format!("IF {} THEN", self.test(test, holds)));
                self.block(if holds { then } else { otherwise });
                if holds && !otherwise.is_empty() {
                    self.listing.continuation("ELSE");
                    self.block(otherwise);
                }
                self.listing.continuation("FI");
            }
            Action::While(test, body) => {
                self.first_line(statement, format!("WHILE {} DO", self.test(test, true)));
                self.block(body);
                self.listing.continuation("END");
            }
        }
    }

    /// The test if it `holds`, and otherwise its opposite.
    fn test(&self, test: &Test, holds: bool) -> String {
        let (left, signs, right) = match test {
            Test::NonEmpty(reg) => (&(*reg).into(), ["=", "=/"], &Operand::nat(0u8)),
            Test::Compare(Comparison::Equal, left, right) => (left, ["=/", "="], right),
            Test::Compare(Comparison::Less, left, right) => (left, [">=", "<"], right),
        };
        format!("{} {} {}", self.operand(left), signs[usize::from(holds)], self.operand(right))
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Copy(value) => self.operand(value),
            Expr::Successor(value) => format!("SUC({})", self.operand(value)),
            Expr::Predecessor(value) => format!("PRED({})", self.operand(value)),
            Expr::Arithmetic(operation, left, right) => {
                let sign = match operation {
                    Arithmetic::Add => "+",
                    Arithmetic::Subtract => "-",
                    Arithmetic::Multiply => "*",
                    Arithmetic::Divide => "DIV",
                    Arithmetic::Remainder => "MOD",
                };
                format!("{} {sign} {}", self.operand(left), self.operand(right))
            }
            _ => unreachable!("the program has only nats"),
        }
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Reg(reg) => format!("X{}", self.variables.number(*reg)),
            Operand::Const(value) => value.nat().to_string(),
        }
    }
}
