//! Proposition 27: an expression becomes assignments of one operator each to auxiliary variables.

use super::syntax::Expr;
use crate::ir::{self, Declarations, Operand, Reg};
use crate::value::{Kind, Tree};

/// The auxiliary variables form a stack, which every statement uses afresh. A method that takes
/// `in_use` leaves that many of them as they are.
#[derive(Default)]
pub struct Splitter {
    auxiliaries: Vec<Reg>,
    assignments: Vec<(Reg, ir::Expr)>,
}

impl Splitter {
    /// The assignments that must run before what has been returned since the last call.
    pub fn take_assignments(&mut self) -> impl Iterator<Item = (Reg, ir::Expr)> {
        self.assignments.drain(..)
    }

    /// The outermost operation of `expr`.
    pub fn operation(&mut self, expr: &Expr, in_use: usize, variables: &mut Declarations) -> ir::Expr {
        match expr {
            Expr::Variable(_) | Expr::Constant(..) => ir::Expr::Copy(self.operand(expr, in_use, variables)),
            Expr::Head(operand) => ir::Expr::Head(self.operand(operand, in_use, variables)),
            Expr::Tail(operand) => ir::Expr::Tail(self.operand(operand, in_use, variables)),
            Expr::Cons(operands) | Expr::Equal(operands) => {
                let left = self.operand(&operands[0], in_use, variables);
                let in_use = in_use + usize::from(!operands[0].operands().is_empty());
                let right = self.operand(&operands[1], in_use, variables);
                if matches!(expr, Expr::Cons(_)) {
                    ir::Expr::Cons(left, right)
                } else {
                    ir::Expr::Equal(left, right)
                }
            }
            Expr::List(items) => {
                let (last, others) = items.split_last().expect("the empty list is a constant");
                let end = ir::Expr::Cons(self.operand(last, in_use, variables), Tree::NIL.into());
                others.iter().rfold(end, |rest, item| {
                    let rest = self.store(rest, in_use, variables);
                    ir::Expr::Cons(self.operand(item, in_use + 1, variables), rest.into())
                })
            }
        }
    }

    /// A variable or a constant with the value of `expr`.
    pub fn operand(&mut self, expr: &Expr, in_use: usize, variables: &mut Declarations) -> Operand {
        match expr {
            Expr::Constant(tree, _) => tree.clone().into(),
            _ => self.variable(expr, in_use, variables).into(),
        }
    }

    /// A variable with the value of `expr`.
    pub fn variable(&mut self, expr: &Expr, in_use: usize, variables: &mut Declarations) -> Reg {
        if let Expr::Variable(variable) = expr {
            return *variable;
        }
        let operation = self.operation(expr, in_use, variables);
        self.store(operation, in_use, variables)
    }

    pub fn store(&mut self, operation: ir::Expr, in_use: usize, variables: &mut Declarations) -> Reg {
        while self.auxiliaries.len() <= in_use {
            self.auxiliaries.push(variables.declare("W", Kind::Tree));
        }
        self.assignments.push((self.auxiliaries[in_use], operation));
        self.auxiliaries[in_use]
    }
}
