//! From structured IR to WHILE's syntax, statement for statement.

use crate::ir::{self, Op, Reg, Structured, Test};
use crate::models::tree_while::syntax::{
    Arm, Body, Command, Dialect, Expr, Program, Spelling, Statement, Sugar,
};
use crate::source::Span;

pub fn lift(structured: Structured) -> Program {
    Program {
        dialect: Dialect::Paper,
        name: None,
        declarations: structured.declarations,
        read: Span::NONE,
        body: body(structured.body, None),
        write: Span::NONE,
        calls: Vec::new(),
    }
}

/// `counter` is that of the enclosing `case`, whose values are written as numbers.
fn body(statements: Vec<ir::Statement>, counter: Option<Reg>) -> Body {
    Body::of(statements.into_iter().map(|each| statement(each, counter)).collect())
}

fn statement(statement: ir::Statement, counter: Option<Reg>) -> Statement {
    match statement {
        ir::Statement::Do(ir::Instruction { op: Op::Assign(target, operation), span, .. }) => {
            let value = Expr::from(&operation);
            Command::Assign(target, if counter == Some(target) { as_number(value) } else { value }).at(span)
        }
        ir::Statement::While { test: Test::NonEmpty(tested), body: inner, span } => {
            Command::While(Expr::Variable(tested), body(inner, counter)).at(span)
        }
        ir::Statement::If { test: Test::NonEmpty(tested), then, otherwise, span } => {
            let (then, otherwise) = (body(then, counter), body(otherwise, counter));
            Sugar::If { condition: Expr::Variable(tested), then, otherwise }.at(span)
        }
        ir::Statement::Case { counter, arms, otherwise } => {
            let arms = arms.into_iter().map(|(value, statements)| Arm {
                pattern: as_number(Expr::Constant(value.tree().clone(), Spelling::Plain)),
                span: Span::NONE,
                body: body(statements, Some(counter)),
            });
            let (subject, otherwise) = (Expr::Variable(counter), body(otherwise, Some(counter)));
            Sugar::Case { subject, arms: arms.collect(), otherwise }.at(Span::NONE)
        }
        other => unreachable!("{other:?} does not work on trees"),
    }
}

fn as_number(expr: Expr) -> Expr {
    match expr {
        Expr::Constant(tree, _) if tree.is_nil() => Expr::Constant(tree, Spelling::Word("0")),
        other => other,
    }
}
