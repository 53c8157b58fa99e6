//! Which types go together.

use super::Checked;
use super::constant::evaluate;
use crate::models::c::syntax::Operator;
use crate::models::c::typed::{Expr, Link, Operation};
use crate::models::c::types::{Type, common};
use crate::source::{Diagnostic, Span};
use crate::value::Numeric;

/// Applies `operator` to a value of type `left` and to `right`, and gives the type of the result.
pub fn link(left: &Type, operator: Operator, right: Expr, span: Span) -> Checked<(Link, Type)> {
    let Some((operation, ty)) = operation(left, operator, &right) else {
        let message = format!("`{}` cannot be applied to {left} and {}", operator.mark(), right.ty);
        let fault = Diagnostic::error(span, message);
        return Err(match left.is_number() && right.ty.is_number() {
            true => fault.hint("it needs an integer, which the cast `(int)` makes of a `float`"),
            false => fault,
        });
    };
    Ok((Link { operation, right }, ty))
}

fn operation(left: &Type, operator: Operator, right: &Expr) -> Option<(Operation, Type)> {
    use Operator::*;
    let numbers = |ty: Numeric| Some((Operation::Numbers(operator, ty), Type::Number(ty)));
    let size = |pointee: &Type| (*pointee != Type::Void).then(|| pointee.size());
    match (left, operator, &right.ty) {
        (Type::Number(_), Compare(_), Type::Number(_)) => numbers(Numeric::Integer),
        (Type::Number(a), Add | Subtract | Multiply | Divide, Type::Number(b)) => numbers(common(*a, *b)),
        (Type::Number(base), Power, exponent) if exponent.is_integer() => numbers(*base),
        (a, ShiftLeft | ShiftRight, b) if a.is_integer() && b.is_integer() => numbers(a.numeric()),
        (a, _, b) if a.is_integer() && b.is_integer() => numbers(common(a.numeric(), b.numeric())),
        (Type::Pointer(a), Add, b) if b.is_integer() => {
            Some((Operation::PointerPlus(size(a)?), left.clone()))
        }
        (Type::Pointer(a), Subtract, b) if b.is_integer() => {
            Some((Operation::PointerMinus(size(a)?), left.clone()))
        }
        (a, Add, Type::Pointer(b)) if a.is_integer() => {
            Some((Operation::PlusPointer(size(b)?), right.ty.clone()))
        }
        (Type::Pointer(a), Subtract, Type::Pointer(b)) if a == b => {
            Some((Operation::Distance(size(a)?), Type::INT))
        }
        (Type::Pointer(_), Compare(_), _) if fits(right, left) => numbers(Numeric::Integer),
        _ => None,
    }
}

pub fn is_null(expr: &Expr) -> bool {
    evaluate(expr).is_some_and(|value| value.is_zero())
}

/// Whether `value` may be stored in a variable of type `ty` with no cast.
pub fn fits(value: &Expr, ty: &Type) -> bool {
    converts(&value.ty, ty) || (ty.pointee().is_some() && is_null(value))
}

pub fn converts(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Number(_), Type::Number(_)) => true,
        (Type::Pointer(from), Type::Pointer(to)) => from == to || **from == Type::Void || **to == Type::Void,
        _ => false,
    }
}

pub fn mismatch(found: &Type, wanted: &Type, span: Span) -> Diagnostic {
    let hint = match (found.pointee(), wanted.pointee()) {
        (Some(pointee), _) if pointee == wanted => "`*` gives what a pointer points to",
        (_, Some(pointee)) if pointee == found => "`&` gives the address of a variable",
        _ => "if this is meant, write a cast",
    };
    Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(hint)
}

/// The type of `test ? then : otherwise`.
pub fn either(then: &Expr, otherwise: &Expr, span: Span) -> Checked<Type> {
    match (&then.ty, &otherwise.ty) {
        (Type::Number(a), Type::Number(b)) => Ok(Type::Number(common(*a, *b))),
        (Type::Void, Type::Void) => Ok(Type::Void),
        (a, b) if b.pointee() != Some(&Type::Void) && fits(then, b) && a.pointee().is_some() => Ok(b.clone()),
        (a @ Type::Pointer(_), _) if fits(otherwise, a) => Ok(a.clone()),
        (_, b @ Type::Pointer(_)) if fits(then, b) => Ok(b.clone()),
        (a, b) => Err(Diagnostic::error(span, format!("the two sides of this `:` are {a} and {b}"))),
    }
}
