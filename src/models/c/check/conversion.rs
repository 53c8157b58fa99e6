//! C's conversions between numbers, on integers that have no bounds.
//!
//! The aim is gcc's result unless a value outgrows its type, so a conversion wraps in three cases only:
//!
//! - to `char` or `short`: `(unsigned char)300` is 44;
//! - a negative number to an unsigned type: `(unsigned)-1` is 2^32 − 1;
//! - a cast of a number that fits its own type but not the new one: `(int)4294967295u` is −1.
//!
//! The second wrap is put off for as long as only `+ - * << & | ^` use the number, since they respect
//! congruence. Until then its type is [`Sign::Modular`]. So `5u + -1` is computed as 5 − 1, where wrapping
//! first would give 2^32 + 4, and `x & ~mask` keeps the high bits of a large `x`.
//!
//! A wrap is written as a conditional expression, and is left out where the operand's bounds rule it out.

use super::Checker;
use super::constant::evaluate;
use crate::models::c::bounds::Bounds;
use crate::models::c::syntax::{Connective, Operator, Relation};
use crate::models::c::typed::{Expr, Form, Operation};
use crate::models::c::types::{Integer, Rank, Sign, Type};
use crate::source::{Diagnostic, Span};
use crate::value::Numeric;
use dashu_int::IBig;

/// On a unary target, building a constant takes as many steps as its value. So before a number is compared
/// with a large limit it is compared with this, and small numbers never pay for the limit.
const SMALL: i128 = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    Implicit,
    Cast,
}

/// Brings the numbers that are outside the limits of `to` into them, but only those within `only`.
#[derive(Clone, Copy)]
struct Wrap {
    to: Integer,
    only: Bounds,
}

impl Checker {
    /// `expr` as a value that may be stored in a `ty`. The store itself does what needs no wrap.
    pub(super) fn convert(&mut self, expr: Expr, ty: &Type, how: Conversion) -> Expr {
        match ty {
            Type::Integer(to) => {
                let converted = self.convert_lazily(expr, *to, how);
                self.reduce(converted)
            }
            Type::Float(_) => self.fraction(expr),
            Type::Pointer(_) => self.convert_pointer(expr, ty),
            Type::Void | Type::Array(..) => expr,
        }
    }

    /// Gives a modular result the value that it has in C.
    pub(super) fn reduce(&mut self, expr: Expr) -> Expr {
        let Some(from) = expr.ty.integer().filter(|from| from.is_modular()) else { return expr };
        let to = Integer::unsigned(from.rank);
        let is_wrapped = expr.is_wrapped || !expr.bounds.is_natural();
        let negatives = Bounds { high: -1, ..Bounds::ANY };
        Expr { is_wrapped, ..self.wrap(expr, Wrap { to, only: negatives }, to) }
    }

    /// A factor of a product. `~0xFFFFFFF0` is 15, but is held as nearly −2^32, whose multiples would seem to
    /// have outgrown their type. So it is brought nearer to 0 first.
    pub(super) fn factor(&mut self, expr: Expr) -> Expr {
        let Some(ty) = expr.ty.integer().filter(|ty| ty.is_modular() && expr.is_wrapped) else { return expr };
        let only = Bounds::new(ty.limits().0, -1);
        Expr { is_wrapped: true, ..self.wrap(expr, Wrap { to: Integer::signed(ty.rank), only }, ty) }
    }

    /// An operand of an operation on fractions.
    pub(super) fn fraction(&mut self, expr: Expr) -> Expr {
        let Some(Integer { sign: Sign::Negated, .. }) = expr.ty.integer() else { return self.reduce(expr) };
        if !expr.bounds.is_natural() {
            let warning = Diagnostic::warning(expr.span, "this unsigned value is taken as negative");
            self.warn(warning.hint("gcc makes a large number of it; cast the operand to `int` first"));
        }
        expr.retyped(Type::LONG)
    }

    /// `expr` as a `to`, or as its modular form.
    pub(super) fn convert_lazily(&mut self, expr: Expr, to: Integer, how: Conversion) -> Expr {
        if to.rank == Rank::Bool {
            let expr = self.reduce(expr);
            return expr.negation().negation().retyped(Type::Integer(to));
        }
        let Some(from) = expr.ty.integer() else {
            if to.is_narrow() {
                return self.convert_lazily(expr.cast(Type::LONG), to, how);
            }
            return expr.cast(Type::Integer(to));
        };
        let is_lossy = to.rank < from.rank || (to.rank == from.rank && to.is_signed() && !from.is_signed());
        // A negative number that was wrapped into an unsigned variable has not really overflowed, so
        // converting it back must wrap too.
        let is_cut = is_lossy && (how == Conversion::Cast || (expr.is_wrapped && !from.is_signed()));
        let expr = if to.rank > from.rank {
            self.reduce(expr)
        } else if to.is_signed() || to.is_narrow() || is_cut {
            unsaturated(expr)
        } else {
            expr
        };
        if to.is_narrow() {
            return self.wrap(expr, Wrap { to, only: Bounds::ANY }, to);
        }
        let is_wrapped = expr.is_wrapped && !to.is_signed();
        let held = if to.is_signed() || expr.bounds.is_natural() {
            to
        } else {
            Integer { sign: Sign::Modular, ..to }
        };
        let converted = if is_cut {
            let (least, most) = expr.ty.integer().unwrap_or(from).limits();
            let only = Bounds::new(if to.is_signed() { least } else { 0 }, most);
            self.wrap(expr, Wrap { to, only }, held)
        } else if from.is_modular()
            && held.is_modular()
            && to.rank == from.rank
            && how == Conversion::Implicit
        {
            expr
        } else {
            expr.retyped(Type::Integer(held))
        };
        Expr { is_wrapped, ..converted }
    }

    /// The result has the type `held`.
    fn wrap(&mut self, mut expr: Expr, wrap: Wrap, held: Integer) -> Expr {
        let (least, most) = wrap.to.limits();
        let span = expr.span;
        let bounds = expr.bounds;
        let ty = Type::Integer(held);
        let may_be_below = bounds.low.max(wrap.only.low) < least;
        let may_be_above = bounds.high.min(wrap.only.high) > most;
        if !may_be_below && !may_be_above {
            return expr.retyped(ty);
        }
        if let Some(value) = evaluate(&expr) {
            return Expr::constant(wrap.apply(value), span).retyped(ty);
        }
        // Each side by itself, so that one which needs no wrap can still be a tail call.
        if let Form::Conditional(parts) = expr.form {
            let [test, then, otherwise] = *parts;
            let parts = [test, self.wrap(then, wrap, held), self.wrap(otherwise, wrap, held)];
            return Expr::new(Form::Conditional(Box::new(parts)), ty, span);
        }
        let mut steps = Vec::new();
        if !matches!(expr.form, Form::Variable(_)) {
            expr = self.hold(expr, &mut steps);
        }
        // `%` keeps the sign of its dividend, so each direction counts from the limit that it has passed.
        let count = most - least + 1;
        let beyond = |limit: i128, only: i128, other_limit: i128, otherwise: Expr| {
            let number = |value: i128| Expr::constant(value.into(), span);
            let step = if limit == least { -1 } else { 1 };
            let distance = expr.clone().then(Operator::Subtract, number(limit + step), Type::LONG);
            let wrapped = distance.then(Operator::Remainder, number(count), Type::LONG);
            let wrapped = wrapped.then(Operator::Add, number(other_limit), Type::LONG);
            let parts = [is_between(&expr, step, limit, only, span), wrapped, otherwise];
            Expr::new(Form::Conditional(Box::new(parts)), ty.clone(), span)
        };
        let mut result = expr.clone();
        if may_be_above {
            result = beyond(most, wrap.only.high, least, result);
        }
        if may_be_below {
            result = beyond(least, wrap.only.low, most, result);
        }
        let low = if bounds.low < wrap.only.low { bounds.low } else { least };
        let high = if bounds.high > wrap.only.high { bounds.high.max(most) } else { most };
        Expr::sequence(steps, Expr { bounds: Bounds::new(low.min(least), high), ..result })
    }
}

impl Wrap {
    fn apply(self, value: IBig) -> IBig {
        let is_kept = |only: i128, is_past: bool| is_past && is_finite(only);
        if is_kept(self.only.low, value < self.only.low.into())
            || is_kept(self.only.high, value > self.only.high.into())
        {
            return value;
        }
        let (least, most) = self.to.limits();
        ((value - least) & IBig::from(most - least)) + least
    }
}

fn is_finite(bound: i128) -> bool {
    Bounds::ANY.low < bound && bound < Bounds::ANY.high
}

/// The test that `value` is past `limit` but not past `only`, going in the direction of `step`.
pub fn is_between(value: &Expr, step: i128, limit: i128, only: i128, span: Span) -> Expr {
    let is_past = |bound: i128| {
        let relation = if step < 0 { Relation::Less } else { Relation::Greater };
        value.clone().then(Operator::Compare(relation), Expr::constant(bound.into(), span), Type::INT)
    };
    let guard = (limit.abs() > 2 * SMALL).then(|| is_past(step * SMALL));
    let is_within = is_finite(only).then(|| is_past(only).negation());
    let tests = guard.into_iter().chain([is_past(limit)]).chain(is_within).collect();
    Expr::new(Form::Logical(Connective::And, tests), Type::INT, span)
}

/// `expr` with its unsigned subtractions going below 0, for a use that respects congruence.
/// In `int d = a - b;` on unsigned operands, the difference is negative as it is in C.
pub fn unsaturated(mut expr: Expr) -> Expr {
    let Some(ty) = expr.ty.integer().filter(|_| expr.saturates) else { return expr };
    expr.form = match expr.form {
        Form::Chain(mut first, mut links) => {
            let is_modular = |operation: &Operation| matches!(operation, Operation::Numbers(operator, _) if operator.respects_congruence());
            let start =
                links.iter().rposition(|link| !is_modular(&link.operation)).map_or(0, |last| last + 1);
            for mut link in links.split_off(start) {
                if let Operation::Numbers(operator, numeric) = &mut link.operation {
                    *numeric = Numeric::Integer;
                    if *operator != Operator::ShiftLeft {
                        link.right = unsaturated(link.right);
                    }
                }
                links.push(link);
            }
            if start == 0 {
                *first = unsaturated(*first);
            }
            Form::Chain(first, links)
        }
        Form::Conditional(parts) => {
            let [test, then, otherwise] = *parts;
            Form::Conditional(Box::new([test, unsaturated(then), unsaturated(otherwise)]))
        }
        other => other,
    };
    Expr {
        ty: Type::Integer(Integer { sign: Sign::Modular, ..ty }),
        bounds: Bounds::ANY,
        saturates: false,
        ..expr
    }
}
