//! From structured code on trees to WHILE's syntax, statement for statement.

use crate::ir::{Declarations, Operand, Reg};
use crate::models::tree_while::syntax::{
    Arm, Body, Command, Dialect, Expr, Program, Spelling, Statement, Sugar,
};
use crate::passes::Style;
use crate::passes::treeify::{self, Operator, Term};
use crate::source::Span;

pub fn lift(declarations: Declarations, body: treeify::Body, style: Style) -> Program {
    Program {
        dialect: Dialect::Paper,
        name: None,
        declarations,
        read: Span::NONE,
        body: Lifter { style, counter: None }.body(body),
        write: Span::NONE,
        calls: Vec::new(),
    }
}

#[derive(Clone, Copy)]
struct Lifter {
    style: Style,
    /// The program counter of the textbook style, within its `case`. Its nil is written `0`.
    counter: Option<Reg>,
}

impl Lifter {
    fn body(self, statements: treeify::Body) -> Body {
        Body::of(statements.into_iter().map(|statement| self.statement(statement)).collect())
    }

    fn statement(self, treeify::Statement { kind, span }: treeify::Statement) -> Statement {
        match kind {
            treeify::Command::Assign(target, value) => {
                let value = match expression(&value) {
                    Expr::Constant(nil, _) if nil.is_nil() && self.counter == Some(target) => {
                        Expr::Constant(nil, Spelling::Word("0"))
                    }
                    value => value,
                };
                Command::Assign(target, value).at(span)
            }
            treeify::Command::While { test, body } => {
                Command::While(expression(&test), self.body(body)).at(span)
            }
            treeify::Command::If { test, then, otherwise } => Sugar::If {
                condition: expression(&test),
                then: self.body(then),
                otherwise: self.body(otherwise),
            }
            .at(span),
            treeify::Command::Case { subject, arms, otherwise } => {
                let inner = Lifter {
                    counter: subject.as_variable().filter(|_| self.style == Style::Textbook),
                    ..self
                };
                let arm = |treeify::Arm { value, span, body }| Arm {
                    pattern: Expr::from(&Operand::Const(value)),
                    span,
                    body: inner.body(body),
                };
                let arms = arms.into_iter().map(arm).collect();
                Sugar::Case { subject: expression(&subject), arms, otherwise: inner.body(otherwise) }.at(span)
            }
            treeify::Command::Store { .. } => unreachable!("a program on trees has no memory"),
        }
    }
}

fn expression(term: &Term) -> Expr {
    let (operator, operands) = match term {
        Term::Leaf(operand) => return operand.into(),
        Term::Node(operator, operands) => (operator, &operands[..]),
    };
    match (operator, operands) {
        (Operator::Head, [pair]) => Expr::Head(Box::new(expression(pair))),
        (Operator::Tail, [pair]) => Expr::Tail(Box::new(expression(pair))),
        (Operator::Cons, [head, tail]) => Expr::cons(expression(head), expression(tail)),
        (Operator::Equal, [left, right]) => Expr::equal(expression(left), expression(right)),
        _ => unreachable!("{operator:?} is not an operation on trees"),
    }
}
