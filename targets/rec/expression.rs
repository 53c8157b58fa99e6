//! The right side of an equation.

use crate::ir::{Arithmetic, Comparison, Expr, Operand, Reg, Test};
use crate::models::rec::Operator;
use crate::value::Nat;
use dashu_base::BitTest;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Every function that is called while equations are being built is total.
#[derive(Clone, PartialEq, Eq)]
pub enum Expression {
    Variable(Reg),
    Constant(Nat),
    Infix(Arithmetic, Box<[Expression; 2]>),
    Call(Rc<str>, Vec<Expression>),
}

impl Expression {
    pub fn number(number: usize) -> Expression {
        Expression::Constant(number.into())
    }

    pub fn call(name: &str, arguments: impl IntoIterator<Item = Expression>) -> Expression {
        Expression::Call(name.into(), arguments.into_iter().collect())
    }

    /// Item `index` of a list.
    pub fn item(self, index: usize) -> Expression {
        Expression::call("get", [self, Expression::number(index)])
    }

    /// `self` and `right` under an operation, with small constants folded.
    pub fn infix(self, operation: Arithmetic, right: Expression) -> Expression {
        use Arithmetic::{Add, Multiply, Subtract};
        use Expression::{Constant, Infix};
        match (self, operation, right) {
            (Constant(x), _, Constant(y)) if x.bit_len() + y.bit_len() <= 128 => {
                Constant(operation.apply(&x, &y))
            }
            (kept, Add | Subtract, Constant(zero)) | (Constant(zero), Add, kept) if zero.is_zero() => kept,
            (Constant(zero), Multiply, _) | (_, Multiply, Constant(zero)) if zero.is_zero() => Constant(zero),
            (Infix(inner @ (Add | Subtract), sides), Add | Subtract, Constant(y)) => {
                match (*sides, inner, operation) {
                    ([left, Constant(x)], Add, Subtract) if x >= y => left.infix(Add, Constant(x - y)),
                    ([left, Constant(x)], Add, Subtract) => left.infix(Subtract, Constant(y - x)),
                    ([left, Constant(x)], ..) if inner == operation => left.infix(operation, Constant(x + y)),
                    (sides, ..) => Infix(operation, Box::new([Infix(inner, Box::new(sides)), Constant(y)])),
                }
            }
            (left, _, right) => Infix(operation, Box::new([left, right])),
        }
    }

    fn parts(&self) -> &[Expression] {
        match self {
            Expression::Variable(_) | Expression::Constant(_) => &[],
            Expression::Infix(_, sides) => &sides[..],
            Expression::Call(_, arguments) => arguments,
        }
    }

    /// Whether writing it twice costs neither time nor space.
    pub fn is_atom(&self) -> bool {
        match self {
            Expression::Constant(number) => number.bit_len() <= 64,
            other => matches!(other, Expression::Variable(_)),
        }
    }

    pub fn operations(&self) -> usize {
        usize::from(!self.is_atom()) + self.parts().iter().map(Expression::operations).sum::<usize>()
    }

    pub fn occurrences(&self, variable: Reg) -> usize {
        match self {
            Expression::Variable(reg) => usize::from(*reg == variable),
            other => other.parts().iter().map(|part| part.occurrences(variable)).sum(),
        }
    }

    pub fn add_variables(&self, variables: &mut BTreeSet<Reg>) {
        match self {
            Expression::Variable(reg) => drop(variables.insert(*reg)),
            other => other.parts().iter().for_each(|part| part.add_variables(variables)),
        }
    }

    /// With each variable replaced by its `value`, where it has one.
    pub fn substitute(self, value: &impl Fn(Reg) -> Option<Expression>) -> Expression {
        match self {
            Expression::Variable(reg) => value(reg).unwrap_or(self),
            Expression::Constant(_) => self,
            Expression::Infix(operation, sides) => {
                let [left, right] = sides.map(|side| side.substitute(value));
                left.infix(operation, right)
            }
            Expression::Call(name, arguments) => Expression::Call(
                name,
                arguments.into_iter().map(|argument| argument.substitute(value)).collect(),
            ),
        }
    }

    /// `names` has those of the variables. An operator below `floor` needs parentheses.
    pub fn print(&self, names: &[String], floor: u8, out: &mut String) {
        match self {
            Expression::Variable(reg) => out.push_str(&names[reg.index()]),
            Expression::Constant(number) => out.push_str(&number.to_string()),
            Expression::Infix(operation, sides) => {
                let Operator { sign, precedence, .. } = (*operation).into();
                out.extend((precedence < floor).then_some('('));
                sides[0].print(names, precedence, out);
                out.extend([" ", sign, " "]);
                sides[1].print(names, precedence + 1, out);
                out.extend((precedence < floor).then_some(')'));
            }
            Expression::Call(name, arguments) => {
                out.extend([name, "("]);
                for (place, argument) in arguments.iter().enumerate() {
                    out.push_str(if place == 0 { "" } else { ", " });
                    argument.print(names, 0, out);
                }
                out.push(')');
            }
        }
    }
}

impl From<Reg> for Expression {
    fn from(reg: Reg) -> Expression {
        Expression::Variable(reg)
    }
}

impl From<&Operand> for Expression {
    fn from(operand: &Operand) -> Expression {
        match operand {
            Operand::Reg(reg) => Expression::Variable(*reg),
            Operand::Const(value) => Expression::Constant(value.nat().clone()),
        }
    }
}

impl From<&Expr> for Expression {
    fn from(expr: &Expr) -> Expression {
        let (left, operation, right) = match expr {
            Expr::Copy(value) => return value.into(),
            Expr::Successor(value) => (value, Arithmetic::Add, Expression::number(1)),
            Expr::Predecessor(value) => (value, Arithmetic::Subtract, Expression::number(1)),
            Expr::Arithmetic(operation, left, right) => (left, *operation, right.into()),
            _ => unreachable!("the program has only nats"),
        };
        Expression::from(left).infix(operation, right)
    }
}

/// Other than 0 exactly if the test holds.
impl From<&Test> for Expression {
    fn from(test: &Test) -> Expression {
        match test {
            Test::NonEmpty(reg) => Expression::Variable(*reg),
            Test::Compare(Comparison::Equal, left, right) => {
                Expression::call("eq", [left.into(), right.into()])
            }
            Test::Compare(Comparison::Less, left, right) => {
                Expression::call("lt", [left.into(), right.into()])
            }
        }
    }
}
