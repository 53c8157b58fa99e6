//! The expressions whose values are needed before the program runs.

use super::{Checked, Checker};
use crate::models::c::syntax::{self, Connective, Operator, Relation};
use crate::models::c::typed::{Expr, Form, Operation, Unit};
use crate::source::Diagnostic;
use crate::value::Numeric;
use dashu_base::BitTest;
use dashu_int::IBig;

/// The most bits that a shift or a power may give a constant.
const MAX_BITS: usize = 1 << 16;

impl Checker {
    /// `role` says what the constant is for, and `hint` what to do if it is none.
    pub(super) fn constant(&mut self, expr: syntax::Expr, role: &str, hint: &str) -> Checked<IBig> {
        let expr = self.value(expr)?;
        evaluate(&expr).ok_or_else(|| {
            Diagnostic::error(expr.span, format!("{role} must be a constant integer")).hint(hint)
        })
    }
}

pub fn evaluate(expr: &Expr) -> Option<IBig> {
    let truth = |expr: &Expr| evaluate(expr).map(|value| !value.is_zero());
    let value = match &expr.form {
        _ if !expr.ty.is_integer() => return None,
        Form::Literal(literal) => literal.numerator.clone().into(),
        Form::Cast(inner) => match &inner.form {
            Form::Literal(literal) => (&literal.numerator / &literal.denominator).into(),
            _ => evaluate(inner)?,
        },
        Form::Not(inner) => (!truth(inner)?).into(),
        Form::Logical(connective, operands) => {
            let decisive = *connective == Connective::Or;
            let first = operands.iter().map(truth).find(|&truth| truth != Some(!decisive));
            first.unwrap_or(Some(!decisive))?.into()
        }
        Form::Conditional(parts) => evaluate(&parts[if truth(&parts[0])? { 1 } else { 2 }])?,
        Form::Chain(first, links) => links.iter().try_fold(evaluate(first)?, |left, link| {
            let Operation::Numbers(operator, ty @ (Numeric::Natural | Numeric::Integer)) = link.operation
            else {
                return None;
            };
            Some(within(ty, apply(operator, left, evaluate(&link.right)?)?))
        })?,
        _ => return None,
    };
    Some(within(expr.ty.numeric(), value))
}

fn within(ty: Numeric, value: IBig) -> IBig {
    if ty == Numeric::Natural { value.max(IBig::ZERO) } else { value }
}

fn apply(operator: Operator, left: IBig, right: IBig) -> Option<IBig> {
    let count =
        |bits_each: usize| usize::try_from(&right).ok().filter(|&count| count <= MAX_BITS / bits_each);
    Some(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide | Operator::Remainder if right.is_zero() => return None,
        Operator::Divide => left / right,
        Operator::Remainder => left % right,
        Operator::ShiftLeft => left << count(1)?,
        Operator::ShiftRight => left >> count(1)?,
        Operator::BitAnd => left & right,
        Operator::BitOr => left | right,
        Operator::BitXor => left ^ right,
        Operator::Power => left.pow(count(left.bit_len() + 1)?),
        Operator::Compare(relation) => IBig::from(match relation {
            Relation::Equal => left == right,
            Relation::Unequal => left != right,
            Relation::Less => left < right,
            Relation::AtMost => left <= right,
            Relation::Greater => left > right,
            Relation::AtLeast => left >= right,
        }),
    })
}

/// Whether `expr` has the same value wherever and whenever it is evaluated.
pub fn is_static(expr: &Expr, unit: &Unit) -> bool {
    let all = |operands: &[Expr]| operands.iter().all(|operand| is_static(operand, unit));
    match &expr.form {
        Form::Literal(_) => true,
        Form::Cast(inner) | Form::Not(inner) => is_static(inner, unit),
        Form::Chain(first, links) => {
            is_static(first, unit) && links.iter().all(|link| is_static(&link.right, unit))
        }
        Form::Logical(_, operands) | Form::Sequence(operands) => all(operands),
        // A conversion keeps its operand in a hidden variable.
        Form::Variable(variable) => unit.variables[*variable].is_hidden,
        Form::Assign(operands) => all(&**operands),
        Form::Conditional(operands) => all(&**operands),
        Form::Address(place) => match &place.form {
            Form::Variable(variable) => unit.variables[*variable].owner.is_none(),
            Form::Element(operands) => all(&**operands),
            _ => false,
        },
        _ => false,
    }
}
