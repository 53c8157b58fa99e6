//! Structured code whose operands are expression trees, for the targets that can nest expressions.
//!
//! [`treeify`] gives each instruction a tree of one operator, and [`fold`] grows the trees.

mod fold;
mod live;

pub use fold::{Folding, fold};

use crate::ir::{self, Arithmetic, Comparison, Expr, Op, Operand, Reg, Test};
use crate::source::Span;
use crate::value::Value;

#[derive(Clone, PartialEq)]
pub enum Term {
    Leaf(Operand),
    Node(Operator, Vec<Term>),
}

/// The operations of [`Expr`] on nats and on trees, and the comparisons of [`Test`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Successor,
    Predecessor,
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Load(Reg),
    Head,
    Tail,
    Cons,
    Equal,
}

pub type Body = Vec<Statement>;

pub struct Statement {
    pub kind: Command,
    pub span: Span,
}

/// A test holds if it is a comparison that holds, or any other term that is not empty.
pub enum Command {
    Assign(Reg, Term),
    Store { memory: Reg, address: Term, value: Term },
    If { test: Term, then: Body, otherwise: Body },
    While { test: Term, body: Body },
    Case { subject: Term, arms: Vec<Arm>, otherwise: Body },
}

pub struct Arm {
    pub value: Value,
    pub span: Span,
    pub body: Body,
}

/// The same statements, with one operator in each term.
pub fn treeify(statements: Vec<ir::Statement>) -> Body {
    statements.into_iter().map(statement).collect()
}

fn statement(statement: ir::Statement) -> Statement {
    let (kind, span) = match statement {
        ir::Statement::Do(ir::Instruction { op, span, .. }) => match op {
            Op::Assign(target, expr) => (Command::Assign(target, expr.into()), span),
            Op::Store { memory, address, value } => {
                (Command::Store { memory, address: Term::Leaf(address), value: Term::Leaf(value) }, span)
            }
            other => unreachable!("{other:?} is neither on nats nor on trees"),
        },
        ir::Statement::If { test, then, otherwise, span } => {
            (Command::If { test: test.into(), then: treeify(then), otherwise: treeify(otherwise) }, span)
        }
        ir::Statement::While { test, body, span } => {
            (Command::While { test: test.into(), body: treeify(body) }, span)
        }
        ir::Statement::Case { counter, arms, otherwise } => {
            let arms =
                arms.into_iter().map(|(value, body)| Arm { value, span: Span::NONE, body: treeify(body) });
            let subject = Term::variable(counter);
            (Command::Case { subject, arms: arms.collect(), otherwise: treeify(otherwise) }, Span::NONE)
        }
        ir::Statement::Switch { .. } => unreachable!("only words have symbols to switch on"),
    };
    Statement { kind, span }
}

impl Term {
    pub fn variable(reg: Reg) -> Term {
        Term::Leaf(Operand::Reg(reg))
    }

    pub fn as_variable(&self) -> Option<Reg> {
        match self {
            Term::Leaf(operand) => operand.as_reg(),
            Term::Node(..) => None,
        }
    }

    /// A load from a fixed address reads like a variable, and does not count.
    pub fn operators(&self) -> usize {
        match self {
            Term::Node(Operator::Load(_), address)
                if matches!(address[..], [Term::Leaf(Operand::Const(_))]) =>
            {
                0
            }
            Term::Leaf(_) => 0,
            Term::Node(_, operands) => 1 + operands.iter().map(Term::operators).sum::<usize>(),
        }
    }

    fn node<const N: usize>(operator: Operator, operands: [Operand; N]) -> Term {
        Term::Node(operator, operands.map(Term::Leaf).into())
    }
}

impl From<Expr> for Term {
    fn from(expr: Expr) -> Term {
        match expr {
            Expr::Copy(value) => Term::Leaf(value),
            Expr::Successor(value) => Term::node(Operator::Successor, [value]),
            Expr::Predecessor(value) => Term::node(Operator::Predecessor, [value]),
            Expr::Arithmetic(operation, left, right) => {
                Term::node(Operator::Arithmetic(operation), [left, right])
            }
            Expr::Load(memory, address) => Term::node(Operator::Load(memory), [address]),
            Expr::Head(pair) => Term::node(Operator::Head, [pair]),
            Expr::Tail(pair) => Term::node(Operator::Tail, [pair]),
            Expr::Cons(head, tail) => Term::node(Operator::Cons, [head, tail]),
            Expr::Equal(left, right) => Term::node(Operator::Equal, [left, right]),
            other => unreachable!("{other:?} is neither on nats nor on trees"),
        }
    }
}

impl From<Test> for Term {
    fn from(test: Test) -> Term {
        match test {
            Test::NonEmpty(reg) => Term::variable(reg),
            Test::Compare(comparison, left, right) => {
                Term::node(Operator::Compare(comparison), [left, right])
            }
        }
    }
}
