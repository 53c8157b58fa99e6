//! The syntax tree of LOOP, WHILE and GOTO. One tree serves all three, with and without sugar.

use crate::ir::Arithmetic;
use crate::models::counter::{Convention, Line};
use crate::value::Nat;
use std::fmt;
use std::sync::Arc;

pub use crate::models::counter::reader::Name as Label;

pub type Block = Vec<Line<Statement>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variable {
    /// `x0`, `x1` and so on, which are the only variables of the core.
    Indexed(usize),
    /// Neither a keyword nor of the form `x7`.
    Named(Arc<str>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Assign(Variable, Expression),
    Loop(Expression, Block),
    While(Condition, Block),
    If(Condition, Block, Block),
    /// Names the place before the next statement, and is no step.
    Label(Label),
    Goto(Label),
    /// `IF c THEN GOTO l`, which is one step whichever way it goes.
    GotoIf(Condition, Label),
    Halt,
    /// Halts with this result.
    Return(Expression),
    Skip,
}

/// A main program or a subroutine.
#[derive(Clone, Debug)]
pub struct Routine {
    pub body: Block,
    pub convention: Convention,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Constant(Nat),
    Variable(Variable),
    Arithmetic(Arithmetic, Box<Expression>, Box<Expression>),
    Power(Box<Expression>, Box<Expression>),
    Call(Label, Vec<Expression>),
}

#[derive(Clone, Debug)]
pub enum Condition {
    Compare(Relation, Expression, Expression),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Expression {
    pub fn constant(value: impl Into<Nat>) -> Expression {
        Expression::Constant(value.into())
    }

    pub fn arithmetic(operator: Arithmetic, left: Expression, right: Expression) -> Expression {
        Expression::Arithmetic(operator, Box::new(left), Box::new(right))
    }
}

impl Statement {
    /// The blocks directly inside it.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let blocks = match self {
            Statement::Loop(_, body) | Statement::While(_, body) => [Some(body), None],
            Statement::If(_, then, otherwise) => [Some(then), Some(otherwise)],
            _ => [None, None],
        };
        blocks.into_iter().flatten()
    }
}

/// Calls `visit` on every statement, in the order of the text.
pub fn walk<'b>(block: &'b Block, visit: &mut impl FnMut(&'b Line<Statement>)) {
    for line in block {
        visit(line);
        line.instruction.blocks().for_each(|inner| walk(inner, visit));
    }
}

impl Condition {
    pub fn nonzero(value: Expression) -> Condition {
        Condition::Compare(Relation::Unequal, value, Expression::Constant(Nat::ZERO))
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Variable::Indexed(index) => write!(f, "x{index}"),
            Variable::Named(name) => f.write_str(name),
        }
    }
}
