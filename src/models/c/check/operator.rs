//! The operators on numbers. [`super::conversion`] explains how they treat unsigned operands.

use super::constant::evaluate;
use super::conversion::{Conversion, is_between, unsaturated};
use super::{Checked, Checker};
use crate::models::c::bounds::Bounds;
use crate::models::c::syntax::{Connective, Operator, Prefix, Relation};
use crate::models::c::typed::{Expr, Form};
use crate::models::c::types::{Integer, Sign, Type};
use crate::source::{Diagnostic, Span};

impl Checker {
    /// The operands and the result may be modular.
    pub(super) fn operate(&mut self, left: Expr, operator: Operator, right: Expr) -> Checked<Expr> {
        use Operator::*;
        let span = left.span.to(right.span);
        Ok(match (&left.ty, operator, &right.ty) {
            (&Type::Integer(base), ShiftLeft | ShiftRight | Power, Type::Integer(_)) => {
                let left = if operator == ShiftLeft { self.factor(left) } else { self.reduce(left) };
                let ty = left.ty.integer().unwrap_or(base).promoted();
                let saturates = operator == ShiftLeft && left.saturates;
                Expr { saturates, ..left.then(operator, self.reduce(right), Type::Integer(ty)) }
            }
            (&Type::Integer(a), _, &Type::Integer(b)) => {
                self.operate_on_integers(left, operator, right, [a, b])
            }
            (base @ Type::Float(_), Power, Type::Integer(_)) => {
                let ty = base.clone();
                left.then(operator, self.reduce(right), ty)
            }
            (a, Add | Subtract | Multiply | Divide | Compare(_), b) if a.is_number() && b.is_number() => {
                let ty = if matches!(operator, Compare(_)) { Type::INT } else { wider_float(a, b) };
                self.fraction(left).then(operator, self.fraction(right), ty)
            }
            (a, Remainder, b) if a.is_number() && b.is_number() && self.cells.are_in_use => {
                self.fractional_remainder(left, right)
            }
            (a, _, b) if a.is_number() && b.is_number() => {
                let fault = inapplicable(a, operator, b, span);
                return Err(fault.hint("it needs an integer, which the cast `(int)` makes of a `float`"));
            }
            _ => return self.operate_on_pointers(left, operator, right),
        })
    }

    fn operate_on_integers(
        &mut self,
        left: Expr,
        operator: Operator,
        right: Expr,
        types: [Integer; 2],
    ) -> Expr {
        if self.cells.are_in_use && !(left.bounds.is_natural() && right.bounds.is_natural()) {
            // In the thesis a negative number stays negative beside an unsigned one.
            return left.then(operator, right, Type::LONG);
        }
        let common = types[0].common(types[1]);
        let mut operands = [left, right].map(|side| self.convert_lazily(side, common, Conversion::Implicit));
        if common.is_signed() || !operator.respects_congruence() {
            let [left, right] = operands.map(|side| self.reduce(side));
            let ty = if matches!(operator, Operator::Compare(_)) { Integer::INT } else { common };
            return left.then(operator, right, Type::Integer(ty));
        }
        let is_modular = |side: &Expr| side.ty.integer().is_some_and(Integer::is_modular);
        let is_bitwise = matches!(operator, Operator::BitAnd | Operator::BitOr | Operator::BitXor);
        let is_exact = is_bitwise || self.is_in_directive || operands.iter().any(is_modular);
        if is_exact {
            operands = operands.map(unsaturated);
        }
        if operator == Operator::Multiply {
            operands = operands.map(|side| self.factor(side));
        }
        let [left, right] = operands;
        let bounds = left.bounds.apply(operator, right.bounds);
        let sign = match modular_sign(types) {
            Sign::Modular if bounds.is_natural() => Sign::Unsigned,
            sign if is_exact => sign,
            _ => Sign::Unsigned,
        };
        let may_be_large = left.is_wrapped || right.ty.integer().is_some_and(|ty| ty.sign == Sign::Negated);
        if operator == Operator::Subtract && may_be_large && !right.bounds.is_natural() {
            return self.difference_of_large(left, right, Integer { sign, ..common });
        }
        let stops_at_zero = sign == Sign::Unsigned && !bounds.is_natural();
        if stops_at_zero
            && bounds.single().is_some()
            && evaluate(&left).is_some()
            && evaluate(&right).is_some()
        {
            let warning =
                Diagnostic::warning(left.span.to(right.span), "this unsigned difference is below 0");
            self.warn(warning.hint("unsigned subtraction stops at 0 in mcc, while gcc wraps around"));
        }
        let saturates = sign == Sign::Unsigned && (stops_at_zero || left.saturates || right.saturates);
        Expr { saturates, ..left.then(operator, right, Type::Integer(Integer { sign, ..common })) }
    }

    /// `left - right`, where both may be large in C though `right` is held as negative. `0xFFFFFFFF - ~0u` is
    /// 0, which the exact difference misses by 2^32.
    fn difference_of_large(&mut self, left: Expr, right: Expr, ty: Integer) -> Expr {
        let span = left.span.to(right.span);
        let ty = if ty.is_modular() { ty } else { Integer { sign: Sign::Modular, ..ty } };
        let most = ty.limits().1;
        let number = |value: i128| Expr::constant(value.into(), span);
        let mut steps = Vec::new();
        let mut keep =
            |side: Expr| if evaluate(&side).is_some() { side } else { self.hold(side, &mut steps) };
        let left = keep(left);
        let exact = left.clone().then(Operator::Subtract, keep(right), Type::Integer(ty));
        let has_carried = Expr::new(
            Form::Logical(
                Connective::And,
                vec![
                    is_between(&exact, 1, most, Bounds::ANY.high, span),
                    left.then(Operator::Compare(Relation::AtMost), number(most), Type::INT),
                ],
            ),
            Type::INT,
            span,
        );
        let corrected = exact.clone().then(Operator::Subtract, number(most + 1), Type::Integer(ty));
        Expr::sequence(
            steps,
            Expr::new(Form::Conditional(Box::new([has_carried, corrected, exact])), Type::Integer(ty), span),
        )
    }

    /// Applies `-` or `~`, which subtract from 0 and from −1.
    pub(super) fn negate(prefix: Prefix, operand: Expr, span: Span) -> Expr {
        let ty = match operand.ty.integer().map(Integer::promoted) {
            Some(ty) if ty.is_signed() => Type::Integer(ty),
            Some(ty) => Type::Integer(Integer { sign: Sign::Negated, ..ty }),
            None => operand.ty.clone(),
        };
        let from = Expr::constant(if prefix == Prefix::Minus { 0 } else { -1 }.into(), span);
        Expr { span, ..from.then(Operator::Subtract, unsaturated(operand), ty) }
    }

    /// `test ? then : otherwise`.
    pub(super) fn choose(&mut self, test: Expr, sides: [Expr; 2], span: Span) -> Checked<Expr> {
        let (ty, [then, otherwise]) = match (&sides[0].ty, &sides[1].ty) {
            (&Type::Integer(a), &Type::Integer(b)) => {
                let common = a.common(b);
                let mut sides = sides.map(|side| self.convert_lazily(side, common, Conversion::Implicit));
                if sides.iter().any(|side| side.ty.integer().is_some_and(Integer::is_modular)) {
                    sides = sides.map(unsaturated);
                    (Type::Integer(Integer { sign: modular_sign([a, b]), ..common }), sides)
                } else {
                    (Type::Integer(common), sides)
                }
            }
            (a, b) if a.is_number() && b.is_number() => {
                (wider_float(a, b), sides.map(|side| self.fraction(side)))
            }
            (Type::Void, Type::Void) => (Type::Void, sides),
            _ => {
                let ty = super::pointer::either(&sides[0], &sides[1], span)?;
                let sides = sides.map(|side| self.convert_pointer(side, &ty));
                (ty, sides)
            }
        };
        let saturates = then.saturates || otherwise.saturates;
        Ok(Expr { saturates, ..Expr::new(Form::Conditional(Box::new([test, then, otherwise])), ty, span) })
    }
}

/// The kind of modular result that operands of these types give.
fn modular_sign(types: [Integer; 2]) -> Sign {
    let is_negated = types.iter().all(|ty| matches!(ty.promoted().sign, Sign::Signed | Sign::Negated));
    if is_negated { Sign::Negated } else { Sign::Modular }
}

fn wider_float(a: &Type, b: &Type) -> Type {
    let floats = [a, b].into_iter().filter(|ty| ty.is_float());
    floats.max_by_key(|ty| ty.scalar_bytes()).cloned().unwrap_or(Type::FLOAT)
}

pub fn inapplicable(left: &Type, operator: Operator, right: &Type, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{}` cannot be applied to {left} and {right}", operator.mark()))
}
